package unquery_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/triglot/triglot/unquery"
)

func diagnose(t *testing.T, template string, opts ...unquery.Option) []unquery.Diagnostic {
	t.Helper()
	diagnostics, err := unquery.Check([]byte(template), opts...)
	if err != nil {
		t.Fatal(err)
	}
	return diagnostics
}

func TestCheckWarnings(t *testing.T) {
	const (
		unbound   = "is not bound here"
		unreached = "never reached"
		noEffect  = "sort has no effect"
	)
	for template, want := range map[string]string{
		`{"#var total":1,"r":"%totl"}`:                        "22: variable %totl is never declared; did you mean %total?",
		`{"r->$var(x)":1}`:                                    "6: variable %x is never declared",
		`{"#func f(a)":"%b"}`:                                 "16: variable %b is never declared",
		`{"r":"%x","#var x":1}`:                               unbound,
		`{"#var x":"%x"}`:                                     unbound,
		`{"a":{"#var x":1},"b":"%x"}`:                         unbound,
		`{"#func f(a)":1,"r":"%a"}`:                           unbound,
		`{"r->link":1}`:                                       "4: this arrow is a legacy form",
		`{"r:a||->$(b)":1}`:                                   "legacy",
		`{"#return":1,"a":2}`:                                 "14: this member is " + unreached,
		`{"#return:a[]":1,"#if":"a!"}`:                        unreached,
		`"a@ascending"`:                                       "3: this " + noEffect,
		`{"r:a[]":"b@descending"}`:                            noEffect,
		`[{"#var x":"a@ascending"}]`:                          noEffect,
		`[{"#func f":"a@ascending"}]`:                         noEffect,
		`{"#func count":1}`:                                   "$count is built in",
		`"a?b!=null"`:                                         "null is read as the name of a field",
		`{"#assign x":1,"a":{"b:c?d=%x":["%x"]}}`:             "",
		`{"#func f":"%x","a":{"#var x":1,"b":"$f"}}`:          "",
		`{"#returnif":"a","b":1}`:                             "",
		`{"a":{"#return":1,"#func f":2},"b":"$f"}`:            "",
		`[{"a":{"#return":"b@ascending"}}]`:                   "",
		`{"#var x":1,"a":1,"#then":"%x"}`:                     "a #then runs after the visits",
		`{"#func f(x)":{"a":1,"#then:[]?.=%x":1}}`:            "a #then runs after the visits",
		`{"#if":"a!","#then":1}`:                              "this #then never runs",
		`{"#return":["a"],"#then":{"#var x":".","n":"%x"}}`:   "",
		`{"#var x":1,"#then":".","a":"%x"}`:                   "",
		`"user-agent"`:                                        "2: user-agent is read as a subtraction; write `user-agent` in backticks",
		`"'by '+h.x-forwarded-for[0]"`:                        "10: x-forwarded-for is read as a subtraction",
		`{"$(a)":"$sum(/content-length/8)"}`:                  "content-length is read",
		`["a - b","n-1","(a)-b","a-(b)","$size(a)-b","a-/b"]`: "",
		`"a?c in ['Oslo']"`:                                   "9: ['Oslo'] is not a list: brackets pick an element of the context; write c = 'Oslo', or",
		`"a?c not_in 'Oslo'"`:                                 "'Oslo' is not an array; write c != 'Oslo'",
		`"a?c in [] | c in [n] | c in b[0]"`:                  "",
		`"h['user agent']"`:                                   "not a key; write h.`user agent`",
		`[{"a":"a","#then":"a@ascending"}]`:                   "",
		`{"r->$each(link)":1}`:                                "",
	} {
		got := diagnose(t, template)
		switch {
		case want == "" && len(got) == 0:
		case want == "" || len(got) != 1 || got[0].Severity != unquery.SeverityWarning,
			!strings.Contains(fmt.Sprintf("%d: %s", got[0].Column, got[0].Message), want):
			t.Errorf("%s: got %v, want %q", template, got, want)
		}
		if _, err := unquery.Compile([]byte(template)); err != nil {
			t.Errorf("%s: %v", template, err)
		}
	}
}

func TestCheckReportsEverythingAtOnce(t *testing.T) {
	got := diagnose(t, `{
  "#var low": "1+",
  "full name": "$uper(name)+%low",
  "#fi": 1,
  "n:pets[]": "$count?kg==%high&&a=1"
}`)
	const e, w = unquery.SeverityError, unquery.SeverityWarning
	want := []unquery.Diagnostic{
		{Severity: e, Line: 2, Column: 18, Member: "#var low", Message: "expected an expression, found the end of the string"},
		{Severity: e, Line: 3, Column: 9, Member: "full name", Message: "unexpected \"name\"; a key that is not one plain word goes in backticks: `full name`"},
		{Severity: e, Line: 3, Column: 17, Member: "full name", Message: "unknown function $uper; did you mean $upper?"},
		{Severity: e, Line: 4, Column: 4, Member: "#fi", Message: "unknown directive #fi; did you mean #if?"},
		{Severity: e, Line: 5, Column: 25, Member: "n:pets[]", Message: "write =, not =="},
		{Severity: w, Line: 5, Column: 27, Member: "n:pets[]", Message: "variable %high is never declared"},
		{Severity: e, Line: 5, Column: 32, Member: "n:pets[]", Message: "write & for and, not &&"},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestCheckKnowsTheOptions(t *testing.T) {
	identity := func(_ context.Context, args []any) (any, error) { return args[0], nil }
	if got := diagnose(t, `{"a":"$same(%x)","#then":"%x"}`, unquery.WithFunction("same", 1, identity), unquery.WithVariable("x", 1)); len(got) > 0 {
		t.Errorf("got %v", got)
	}
	if got, err := unquery.Check([]byte(`1`), unquery.WithFunction("sum", 1, identity)); err == nil {
		t.Errorf("a bad option gave %v and no error", got)
	}
}

func TestCheckOfHostileTemplatesIsShort(t *testing.T) {
	for template, want := range map[string]int{
		strings.Repeat("[", 1_000_000): 1,
		`{"` + strings.Repeat("k", 100_000) + `":[` + strings.Repeat(`"%x",`, 10_000) + `1]}`: 101,
	} {
		if got := diagnose(t, template); len(got) != want || len(got[0].Member) > 200 {
			t.Errorf("%.20s: %d diagnostics, want %d", template, len(got), want)
		}
	}
}

func FuzzCheck(f *testing.F) {
	for _, seed := range []string{
		`{"#var x:a b":"1+","#if":1,"y->z":["%x@ascending"],"#return":"$nope(1)","#func f(a":"$f"}`,
		`{"#func f(a)":{"#returnif:[]":["$f(.)"],"$(k)":"$min(%a)>1"},"r:a||b?$count>1":"$if(a matches 'x',$f(1),2.5)"}`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, template string) {
		refused := false
		for _, d := range diagnose(t, template, unquery.WithLimits(unquery.Limits{MaxTemplateDepth: 50})) {
			refused = refused || d.Severity == unquery.SeverityError
		}
		query, err := unquery.Compile([]byte(template), unquery.WithLimits(unquery.Limits{MaxTemplateDepth: 50}))
		if refused != (err != nil) {
			t.Fatalf("Check refuses: %v, but Compile returns %v", refused, err)
		}
		if err != nil {
			return
		}
		if result, err := query.Run(t.Context()); err == nil {
			if err := schemaValidator(t, query)(result); err != nil {
				t.Fatalf("%s does not fit %s: %v", result, query.Schema(), err)
			}
		}
	})
}
