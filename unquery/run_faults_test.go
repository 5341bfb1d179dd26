package unquery_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/triglot/triglot/unquery"
)

func TestFaultsOfTheTemplateHaveOneType(t *testing.T) {
	files := unquery.WithFS(fstest.MapFS{"bad.json": {Data: []byte("{")}})
	store := unquery.WithStore(new(unquery.MemoryStore))
	failing := unquery.WithFunction("f", 0, func(context.Context, []any) (any, error) { return nil, errors.New("down") })
	for _, c := range []struct {
		template string
		option   unquery.Option
		column   int // of the fault, or 0 if the template is not to blame
	}{
		{`"$env('HOME')"`, files, 2},
		{`"1+$file('a.json')"`, store, 4},
		{`"$csv('../a.csv')"`, files, 2},
		{`"1?. matches ."`, files, 6},
		{`{"r->/a":1}`, files, 4},
		{`{"r->$branch('nope')->/a":1}`, store, 21},
		{`{"r->$date(.)":1}`, store, 4},
		{`"$file('bad.json')"`, files, 0},
		{`"$f"`, failing, 0},
	} {
		_, err := runQuery(t, c.template, `"("`, c.option)
		column := 0
		if fault, ok := errors.AsType[*unquery.RunError](err); ok {
			column = fault.Column
		}
		if err == nil || column != c.column {
			t.Errorf("%s: got %v with a RunError at column %d, want %d", c.template, err, column, c.column)
		}
	}
}

func TestTrapsInTheDataWarnOnce(t *testing.T) {
	const template = `{"a":"$sum(items.qty)","b":["$length(tags)"],"c":["1?tags contains 'x'"],"d":"$sum(price)",
"fine":"$sum(blank)+$sum(missing)+$length(price)+$max(price)"}`
	input := strings.Repeat(`{"items":[{"qty":1}],"tags":["x"],"price":"7","blank":""}`, 3)
	var got []string
	_, err := runQuery(t, template, input, unquery.WithWarnings(func(w unquery.Warning) {
		got = append(got, fmt.Sprintf("%.32s", w))
	}))
	want := []string{
		"template:1:7: $sum skips an arra", "template:1:30: $length counts ch",
		"template:1:59: contains reads te", "template:1:79: $sum skips text; ",
	}
	if diff := cmp.Diff(want, got); diff != "" || err != nil {
		t.Error(diff, err)
	}
}
