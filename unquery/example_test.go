package unquery_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"strings"
	"testing/fstest"

	"github.com/triglot/triglot/unquery"
	"github.com/triglot/triglot/unquery/syntax"
)

const staff = `
{"name": "Ana", "team": "red",  "age": 31}
{"name": "Bo",  "team": "blue", "age": 25}
{"name": "Cy",  "team": "red",  "age": 47}`

func Example() {
	query, err := unquery.Compile([]byte(`{"$(team)": {"names": ["name"], "age": "$avg(age)"}}`))
	if err != nil {
		log.Fatal(err)
	}
	result, err := query.Run(context.Background(), unquery.JSON("staff.jsonl", strings.NewReader(staff)))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(result))
	// Output: {"blue":{"names":["Bo"],"age":25.0},"red":{"names":["Ana","Cy"],"age":39.0}}
}

func ExampleCompile_error() {
	_, err := unquery.Compile([]byte(`{"total": "$sum(price *)"}`))
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		fmt.Printf("line %d, column %d, in %q\n%s\n", fault.Line, fault.Column, fault.Member, fault.Caret())
	}
	// Output:
	// line 1, column 24, in "total"
	// $sum(price *)
	//             ^
}

func ExampleQuery_With() {
	query, err := unquery.Compile([]byte(`["name?team=%team"]`))
	if err != nil {
		log.Fatal(err)
	}
	red, err := query.With(unquery.WithVariable("team", "red"))
	if err != nil {
		log.Fatal(err)
	}
	var names []string
	if err := red.RunInto(context.Background(), &names, unquery.JSON("staff.jsonl", strings.NewReader(staff))); err != nil {
		log.Fatal(err)
	}
	fmt.Println(names)
	// Output: [Ana Cy]
}

func ExampleQuery_Open() {
	type request struct {
		Path   string `json:"path"`
		Millis int    `json:"ms"`
	}
	query, err := unquery.Compile([]byte(`{"$(path)": "$max(ms)"}`))
	if err != nil {
		log.Fatal(err)
	}
	ctx, session := context.Background(), query.Open()
	for _, r := range []request{{"/a", 12}, {"/b", 7}, {"/a", 30}} {
		if err := session.Add(ctx, unquery.Values("requests", r)); err != nil {
			log.Fatal(err)
		}
		slowest, err := session.Result(ctx)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(string(slowest))
	}
	// Output:
	// {"/a":12}
	// {"/a":12,"/b":7}
	// {"/a":30,"/b":7}
}

func ExampleWithFunction() {
	sqrt := unquery.WithFunction("sqrt", 1, func(_ context.Context, args []any) (any, error) {
		if f, ok := args[0].(float64); ok {
			return math.Sqrt(f), nil
		}
		return nil, nil
	})
	query, err := unquery.Compile([]byte(`"$round($sqrt($avg(age)),2)"`), sqrt)
	if err != nil {
		log.Fatal(err)
	}
	result, err := query.Run(context.Background(), unquery.JSON("staff.jsonl", strings.NewReader(staff)))
	fmt.Println(string(result), err)
	// Output: 5.86 <nil>
}

func ExampleWithFS() {
	files := fstest.MapFS{"floors.json": {Data: []byte(`{"red": 1, "blue": 2}`)}}
	query, err := unquery.Compile([]byte(`{"$(name)": "$file('floors.json').$(team)"}`), unquery.WithFS(files))
	if err != nil {
		log.Fatal(err)
	}
	result, err := query.Run(context.Background(), unquery.JSON("staff.jsonl", strings.NewReader(staff)))
	fmt.Println(string(result), err)
	// Output: {"Ana":1,"Bo":2,"Cy":1} <nil>
}

func ExampleWithLimits() {
	query, err := unquery.Compile([]byte(`{"#func f": "$f", "r": "$f"}`), unquery.WithLimits(unquery.Limits{MaxCallDepth: 100}))
	if err != nil {
		log.Fatal(err)
	}
	_, err = query.Run(context.Background(), unquery.Values("one", 1))
	fmt.Println(errors.Is(err, unquery.ErrLimit), err)
	// Output: true template:1:14: limit exceeded: calls of $f are nested too deeply (Limits.MaxCallDepth is 100)
}
