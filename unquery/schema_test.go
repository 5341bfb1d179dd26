package unquery_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"pgregory.net/rapid"

	"github.com/triglot/triglot/unquery"
	"github.com/triglot/triglot/unquery/internal/gen"
)

func schemaValidator(t rapid.TB, query *unquery.Query) func(result []byte) error {
	t.Helper()
	decode := func(text []byte) any {
		decoded, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		return decoded
	}
	const location = "urn:result"
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource(location, decode(query.Schema())); err != nil {
		t.Fatal(err)
	}
	schema, err := compiler.Compile(location)
	if err != nil {
		t.Fatalf("%s: %v", query.Schema(), err)
	}
	return func(result []byte) error { return schema.Validate(decode(result)) }
}

func compileForSchema(t rapid.TB, template string, keepNulls bool, opts ...unquery.Option) *unquery.Query {
	t.Helper()
	opts = append(opts, unquery.WithLimits(unquery.Limits{MaxSteps: 100_000, MaxCallDepth: 20}))
	if keepNulls {
		opts = append(opts, unquery.WithNulls())
	}
	query, err := unquery.Compile([]byte(template), opts...)
	if err != nil {
		t.Fatalf("%s: %v", template, err)
	}
	return query
}

// checkResultsFitSchema runs a template over no document, each one, and all.
func checkResultsFitSchema(t *rapid.T, template string, document *rapid.Generator[string]) {
	documents := rapid.SliceOfN(document, 3, 3).Draw(t, "documents")
	for _, keepNulls := range []bool{false, true} {
		query := compileForSchema(t, template, keepNulls)
		validate := schemaValidator(t, query)
		for _, input := range append([]string{"", strings.Join(documents, "\n")}, documents...) {
			result, err := query.Run(t.Context(), unquery.JSON("in", strings.NewReader(input)))
			if errors.Is(err, unquery.ErrLimit) {
				continue
			}
			if err == nil {
				err = validate(result)
			}
			if err != nil {
				t.Fatalf("template %s\nnulls %v\ninput %s\nresult %s\nschema %s\n%v", template, keepNulls, input, result, query.Schema(), err)
			}
		}
	}
}

func TestResultsFitTheirSchema(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 3 {
			checkResultsFitSchema(t, gen.Template().Draw(t, "template"), gen.Document())
		}
		checkResultsFitSchema(t, gen.Report().Draw(t, "report"), gen.Record())
	})
}

// generatedStore has nodes, dates, XML and a filter under the names that gen uses.
func generatedStore(t *rapid.T) unquery.Store {
	store := new(unquery.MemoryStore)
	store.SetFilter("f", "a")
	for i, id := range []string{"/a", "/a", "/a/a", "/a/2024", "/a-b", "/b/a"} {
		data := json.RawMessage(gen.Document().Draw(t, "data"))
		if err := store.Put(viewAt("", int64(i)), id, data); err != nil {
			t.Fatal(err)
		}
	}
	if err := store.PutXML(unquery.View{}, "/a", `<a a="1"><a b="2">text</a></a>`); err != nil {
		t.Fatal(err)
	}
	return anyBranch{store}
}

// anyBranch shows the default branch under every name.
type anyBranch struct{ unquery.Store }

func (s anyBranch) Node(ctx context.Context, view unquery.View, id string) (*unquery.Node, error) {
	return s.Store.Node(ctx, unquery.View{Date: view.Date}, id)
}

func (s anyBranch) Children(ctx context.Context, view unquery.View, id string) ([]string, error) {
	return s.Store.Children(ctx, unquery.View{Date: view.Date}, id)
}

func (s anyBranch) InFilter(ctx context.Context, _ unquery.View, filter, name string) (bool, error) {
	return s.Store.InFilter(ctx, unquery.View{}, filter, name)
}

func TestResultsOverAStoreFitTheirSchema(t *testing.T) {
	files := unquery.WithFS(fstest.MapFS{"t.csv": {Data: []byte("a,b\n1,x\n")}, "x": {Data: []byte(`[{"a":1}]`)}})
	env := unquery.WithEnv(func(string) (string, bool) { return "a", true })
	rapid.Check(t, func(t *rapid.T) {
		store, keepNulls := generatedStore(t), rapid.Bool().Draw(t, "nulls")
		for _, template := range rapid.SliceOfN(gen.StoreTemplate(), 3, 3).Draw(t, "templates") {
			query := compileForSchema(t, template, keepNulls, unquery.WithStore(store), files, env)
			validate := schemaValidator(t, query)
			for _, input := range []unquery.Input{unquery.Nodes(store, unquery.View{}, "/"), unquery.JSON("in", strings.NewReader(`{"a":"/a"}`))} {
				result, err := query.Run(t.Context(), input)
				if errors.Is(err, unquery.ErrLimit) || errors.Is(err, fs.ErrPermission) || strings.Contains(fmt.Sprint(err), "$branch needs a name") {
					continue
				}
				if err == nil {
					err = validate(result)
				}
				if err != nil {
					t.Fatalf("template %s\nresult %s\nschema %s\n%v", template, result, query.Schema(), err)
				}
			}
		}
	})
}

func TestResultsOfRecursiveFunctionsFitTheirSchema(t *testing.T) {
	templates := []string{
		`{"#func m":{"#returnif:{}":{"$key":"$m"},"#returnif:[]":["$m"],"#return":"$string(.)"},"#return":"$m"}`,
		`{"#func f":{"#returnif:[]":"$f","#return":"$size(.)"},"r:a":["$f"]}`,
		`{"#func f":{"#returnif:{}":["$call(g)"],"#return:[]":"$call(g)"},"#func g":{"#returnif":"$int(.)","#return":"$f"},"#return":"$g"}`,
		`{"#func f":{"n":"$count","a":"a","below:{}":["$if(. is_object,$f,0)"]},"#return":"$f"}`,
	}
	rapid.Check(t, func(t *rapid.T) {
		checkResultsFitSchema(t, rapid.SampledFrom(templates).Draw(t, "template"), gen.Document())
	})
}

func TestSchemasAreTight(t *testing.T) {
	for _, c := range []struct {
		template  string
		keepNulls bool
		allowed   []string
		refused   []string
	}{
		{`"a"`, false, []string{`null`, `[{}]`}, nil},
		{`"$count"`, false, []string{`null`, `3`}, []string{`-1`, `1.5`, `"3"`}},
		{`["a"]`, false, []string{`[]`, `[1,[null]]`}, []string{`[null]`, `null`, `{}`}},
		{`["a"]`, true, []string{`[null]`}, []string{`null`}},
		{`["a+'x'"]`, true, []string{`["x"]`}, []string{`[null]`, `[1]`}},
		{`["a+b"]`, false, []string{`["x",1.5]`}, []string{`[true]`, `[[]]`}},
		{`["a*b"]`, false, []string{`[1.5]`}, []string{`["x"]`}},
		{`["$size(a)/2"]`, false, []string{`[1]`}, []string{`[1.5]`}},
		{`["$if(a>1,'big','small')"]`, false, []string{`["big","small"]`}, []string{`["other"]`}},
		{`["a is_string", "b?b is_int | b is_bool"]`, true, []string{`["x",1,true]`}, []string{`[1.5]`, `[null]`}},
		{`["$key@unique_ascending"]`, false, []string{`["a","b"]`}, []string{`["a","a"]`}},
		{`["$split(a,',')"]`, false, []string{`[[],["a"]]`}, []string{`[[1]]`}},
		{`{"r":["a"]}`, false, []string{`{}`, `{"r":[1]}`}, []string{`{"r":[]}`, `{"x":1}`}},
		{`{"n":"$count","a":"a"}`, false, []string{`{}`, `{"n":1}`}, []string{`{"a":1}`}},
		{`[{"a":"a","b":"b"}]`, false, []string{`[{"a":1}]`}, []string{`[{}]`, `[{"a":null}]`}},
		{`[{"a":"a","b":"b"}]`, true, []string{`[{"a":1,"b":null}]`}, []string{`[{"a":1}]`}},
		{`[{"a":"a!","b":"b"}]`, false, []string{`[{"a":1}]`}, []string{`[{"b":1}]`}},
		{`{"$(a)":{"n":"$count","s":"$sum($size(b))"}}`, false, []string{`{"x":{"n":1,"s":5}}`}, []string{`{"x":{"n":1}}`, `{"x":1}`}},
		{`[{"k":1,"$(a)":"$path"}]`, false, []string{`[{"k":1,"x":""}]`}, []string{`[{"k":""}]`, `[{"k":1,"x":1}]`}},
		{`[{"$(a)":["$path"],"k":1}]`, false, []string{`[{"k":[""]}]`, `[{"k":1}]`}, []string{`[{"k":2}]`, `[{"x":[""]}]`}},
		{`[{"n":"$count?$count>1"}]`, false, []string{`[{}]`}, []string{`[1]`}},
		{`[{"#returnif":"$int(a)","#return":"'none'","x":1}]`, false, []string{`[1,"none"]`}, []string{`[{"x":1}]`, `["x"]`}},
		{`{"#func t":{"k":"$key","in:{}":["$t"]},"r":"$t"}`, false, []string{`{"r":{"k":"","in":[{"k":"a"}]}}`}, []string{`{"r":{"k":"","in":[{"k":1}]}}`}},
		{`{"n":"$count","s":"$sum(b)"}`, false, []string{`{"n":2,"s":0.5}`, `{"n":2}`}, []string{`{"n":2,"s":"x"}`}},
		{`[{"r":"$count/($count-2)"}]`, false, []string{`[{"r":1}]`, `[{}]`}, []string{`[{"r":"x"}]`}},
		{`{"#func f(x)":"$size(%x)","#return":[{"n":"$f(a)+1"}]}`, false, []string{`[{"n":1}]`}, []string{`[{}]`}},
		{`[18446744073709551615]`, false, []string{`[18446744073709551615]`}, []string{`[18446744073709551614]`}},
		{`[{"#return":["a"],"#then":"$size(.)"}]`, false, []string{`[2]`}, []string{`[[1]]`, `["x"]`}},
		{`{"$(a)":"$count","#then:{}":["$key"],"#then":{"top":"$string([0])"}}`, false, []string{`{}`, `{"top":"x"}`}, []string{`{"x":1}`}},
		{`[{"p":{"k":{"m":"$min(a)"},"k":1},"q":1}]`, false, []string{`[{"q":1}]`}, []string{`[{"p":{"k":1}}]`}},
		{`[{"p":{"k":{"x":1,"#then":"y"}},"q":1}]`, false, []string{`[{"q":1}]`}, []string{`[{"p":{"k":1}}]`}},
		{`{"#func f":"$f","r":"$f"}`, false, []string{`{}`}, []string{`{"r":1}`}},
	} {
		query := compileForSchema(t, c.template, c.keepNulls)
		validate := schemaValidator(t, query)
		for _, result := range c.allowed {
			if err := validate([]byte(result)); err != nil {
				t.Errorf("%s refuses %s: %v", c.template, result, err)
			}
		}
		for _, result := range c.refused {
			if validate([]byte(result)) == nil {
				t.Errorf("%s allows %s: %s", c.template, result, query.Schema())
			}
		}
	}
}

// Every named key may be filled by the computed one, whose schema must not be
// copied for each, level upon level.
func TestSchemaStaysInProportion(t *testing.T) {
	template := strings.Repeat(`{"a":"a?b!","b":"$int(b)","c":"$int(c)","$(k)":`, 200) + "1" + strings.Repeat("}", 200)
	schema := compileForSchema(t, template, false).Schema()
	if !json.Valid(schema) || len(schema) > 20*len(template) {
		t.Errorf("a template of %d bytes has a schema of %d", len(template), len(schema))
	}
}

func TestNestedReturnsDoNotCopyTheirSchema(t *testing.T) {
	allocated := func(depth int) uint64 {
		alternatives := "{" + strings.Repeat(`"#returnif":{"a":1},`, 1000) + `"a":1}`
		query := compileQuery(t, strings.Repeat(`{"#returnif":1,"#returnif":`, depth)+alternatives+strings.Repeat("}", depth))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		query.Schema()
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	if flat, nested := allocated(1), allocated(900); nested > 3*flat {
		t.Errorf("the schema takes %d bytes under 900 returns, and %d under one", nested, flat)
	}
}
