package eval

import (
	"context"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/unquery/internal/gen"
	"github.com/triglot/triglot/unquery/internal/jsonread"
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func compileText(text string) (*Program, error) {
	tree, err := syntax.Parse([]byte(text))
	if err != nil {
		return nil, err
	}
	return Compile(tree, nil, time.Second)
}

func start(p *Program, keepNulls bool) *Run {
	return p.Start(Settings{
		Limits:    Limits{MaxDataDepth: 100, MaxCallDepth: 50, MaxSteps: 100_000, MaxResultSize: 1 << 20, MaxRegexTime: time.Second},
		KeepNulls: keepNulls, Pages: new(value.PageCache), Clock: time.Now,
		NewFault: func(_ syntax.Pos, err error) error { return err },
	})
}

func TestWhichTemplatesTakeRows(t *testing.T) {
	check := func(want bool, templates string) {
		for template := range strings.Lines(templates) {
			if p, err := compileText(template); err != nil || p.TakesRows() != want {
				t.Errorf("%s: takes rows is not %v, or %v", template, want, err)
			}
		}
	}
	check(true, `{"#return:[]":["a"]}
{"n:[]":"$count","big:[]?a>1":["$index"],"file":"$filename","documents":"$count","in":{"m:[]":"$max(a)"}}
[{"$filename:[]":"$count"}]
{"#var t->$file('t.json')":".","#return:[]":["%t.$(k)"]}
{"#var s:[]":"$sum(a)","#var n:[]":"$count","mean":"%s/%n"}
{"#if:[]":"a>1","r:[]":"a>0"}
{"#return:[]:items[]":["../id"],"#then":"/[0]"}
{"#return:[]":{"$(k)->$csv('t.csv'):[]?k = <<k":"/[0].$(k)"}}
{"#func f":{"#returnif:{}":{"$key":"$f"},"#return":"."},"#return:[]":["$f"]}`)
	check(false, `"$count"
{"n:[]":"$count","size":"$size(.)"}
{"#return:[]":["/[0].a"]}
{"#return:[]":["../a"]}
{"#return:[]:a:**":["../../a"]}
{"#return:[]":["$(path)"]}
{"#func f":"/a","#return:[]":["$f"]}
{"#return:[]->%v":["<<(/a)"]}
{"#var s:[]":"$sum(a)","#return:[]":["a/%s"]}
{"#var n":0,"each:[]":{"#assign n":"%n+1"},"n":"%n"}
{"r:[]":["a"],"r:[]":["b"]}
{"r:[]||[]":"$count"}`)
}

// The limit on memory is only as good as this count, and must not depend on how
// the documents were divided.
func TestHeldIsTheSizeOfTheStates(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var docs []value.Value
		for _, text := range rapid.SliceOfN(rapid.OneOf(gen.Document(), gen.Record()), 2, 6).Draw(t, "documents") {
			doc, err := jsonread.Parse([]byte(text), 100)
			if err != nil {
				t.Fatal(err)
			}
			docs = append(docs, doc)
		}
		for _, template := range rapid.SliceOfN(rapid.OneOf(gen.Template(), gen.Report()), 10, 10).Draw(t, "templates") {
			if p, err := compileText(template); err == nil {
				checkHeld(t, template, start(p, false), docs)
				checkHeld(t, template, start(p, true), docs)
			}
		}
	})
}

func checkHeld(t *rapid.T, template string, r *Run, docs []value.Value) {
	ctx := context.Background()
	for i, doc := range docs {
		if r.Visit(ctx, Document{Value: doc}) != nil {
			return
		}
		if part := r.Prepare(ctx, docs[i:], ""); part != nil && r.program.CanPrepare() {
			r.Absorb(part)
		}
		if r.machine.held != sizeOf(r.root) || r.err != nil {
			t.Fatalf("%s holds %d, and its states take %d; %v", template, r.machine.held, sizeOf(r.root), r.err)
		}
	}
}
