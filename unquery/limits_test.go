package unquery_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/triglot/triglot/unquery"
	"github.com/triglot/triglot/unquery/syntax"
)

func TestLimitsNameTheirField(t *testing.T) {
	limits := unquery.Limits{
		MaxTemplateSize: 5000, MaxTemplateDepth: 100, MaxDataDepth: 20, MaxDocumentSize: 10_000, MaxCSVColumns: 2,
		MaxCallDepth: 200, MaxSteps: 2_000_000, MaxResultSize: 1 << 20, MaxRegexTime: 10 * time.Millisecond,
	}
	list := "[" + strings.Repeat("1,", 499) + "1]"
	for _, c := range []struct{ field, template, input string }{
		{"MaxTemplateSize", strings.Repeat(" ", 5000) + "1", "1"},
		{"MaxTemplateDepth", strings.Repeat("[", 200), "1"},
		{"MaxDataDepth is 20", `"$count"`, `{"skipped":` + strings.Repeat("[", 20)},
		{"MaxDataDepth is 20", `{"#var x":1,"r:[]":{"#assign x":["%x"]}}`, list},
		{"MaxDocumentSize is 10000", `"$count"`, `"` + strings.Repeat("x", 9999) + `"`},
		{"MaxCSVColumns is 2", `"$csv('t.csv')"`, "1"},
		{"MaxCallDepth is 200", `{"#func f":"$f","#return":"$f"}`, "1"},
		{"MaxCallDepth is 200", `{"#func f":{"#if":"$f=1"},"#return":"1+$f"}`, "1"},
		{"MaxSteps is 2000000", `{"#func f(n)":{"#if":"%n>0","#var a":"$f(%n-1)","#var b":"$f(%n-1)"},"#return":"$f(60)"}`, "1"},
		{"MaxSteps is 2000000", `{"r:[]:$('/'):[]:$('/'):[]":"$count"}`, list},
		{"MaxResultSize is 1048576", `{"#func f(n)":["$f(%n-1)?%n>0","$f(%n-1)?%n>0",1],"#return":"$f(60)"}`, "1"},
		{"MaxResultSize is 1048576", `{"#func f(n)":{"#if":"%n>0","a":"$f(%n-1)","b":"$f(%n-1)","v":1},"#return":"$f(60)"}`, "1"},
		{"MaxResultSize is 1048576", `{"#var x":1,"r:[]":{"#assign x":["%x","%x"]}}`, list},
		{"MaxResultSize is 1048576", `{"#var x":"'x'","r:[]":{"#assign x":"%x+%x"}}`, list},
		{"MaxResultSize is 1048576", `{"r:[]":"$replace($prev('x'),'x','xxx')"}`, list},
		{"MaxResultSize is 1048576", `{"r:[]":"$join(/.,$prev('x'))"}`, list},
		{"MaxResultSize is 1048576", `["."]`, strings.Repeat(list, 1100)},
		{"MaxResultSize is 1048576", `{"#return":["."],"#then":1}`, strings.Repeat(list, 100)},
		{"MaxSteps is 2000000", `{"#func f(n)":"$if(%n=0,0,$f(%n-1)+$f(%n-1))","#return":"$f($count+60)"}`, "1"},
		{"MaxSteps is 2000000", `{"#func f(n)":"$if(%n=0,0,$f(%n-1)+$f(%n-1))","r:[]":{"$index":"$f($count+10)"}}`, list},
		{"MaxSteps is 2000000", `{"r:[]":{"$index":{"#return":"$slice(/.,0,30)","#then:[]:$('/'):[]:$('/'):[]":"$count"}}}`, list},
		{"MaxResultSize is 1048576", `{"#func f(s,n)":"$if(%n=0,%s,$f(%s+%s,%n-1))","r:[]":{"$index":"$f('x',$count+17)"}}`, list},
		{"MaxSteps is 2000000", `{"#return":".","#then:[]:$('/'):[]:$('/'):[]":"$count"}`, list},
		{"MaxResultSize is 1048576", `["."]`, strings.Repeat(`"`+strings.Repeat(`\u0001`, 1000)+`"`, 200)},
		{"MaxRegexTime is 10ms", `"1?. matches '(?=a)(a|aa)+\\1b'"`, `"` + strings.Repeat("a", 90) + `"`},
	} {
		query, err := unquery.Compile([]byte(c.template), unquery.WithLimits(limits), unquery.WithFS(loadCases(t).fsys()))
		if err == nil {
			_, err = query.Run(t.Context(), unquery.JSON("in", strings.NewReader(c.input)))
		}
		if !errors.Is(err, unquery.ErrLimit) || !strings.Contains(err.Error(), c.field) {
			t.Errorf("%.100s: got %v, want %s", c.template, err, c.field)
		}
	}
}

// A part of the template that cost no steps could be repeated until a step took a millisecond.
func TestEveryPartOfATemplateCostsSteps(t *testing.T) {
	const n = 800
	var params, sorted []string
	for i := range n {
		params, sorted = append(params, fmt.Sprint("p", i)), append(sorted, fmt.Sprintf(`"k%d":"a@ascending"`, i))
	}
	for name, member := range map[string]string{
		"elements":  `"r":[` + strings.Repeat(`null,`, n) + `null]`,
		"arguments": `"#func f(` + strings.Join(params, ",") + `)":"","r":"$f(` + strings.Repeat("1,", n-1) + `1)"`,
		"modifiers": `"r` + strings.Repeat("->%v", n) + `":""`,
		"roots":     `"r":"` + strings.Repeat("<<", n) + `$count"`,
		"#then":     `"r":[{"a":1` + strings.Repeat(`,"#then":1`, n) + `}]`,
		"sort keys": `"r":[{"o":{"#if":"a!","o":{` + strings.Join(sorted, ",") + `}}}]`,
		"long key":  `"` + strings.Repeat("k", 32*n) + `":""`,
	} {
		_, err := runQuery(t, `{"#return:[]":{`+member+`}}`, "["+strings.Repeat("1,", 999)+"1]", unquery.WithLimits(unquery.Limits{MaxSteps: 100_000}))
		if !errors.Is(err, unquery.ErrLimit) || !strings.Contains(err.Error(), "MaxSteps") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestALargeStateDoesNotBuyTheResultManyTimesItsMemory(t *testing.T) {
	const template = `{"#func f(s,n)":"$if(%%n=0,1,$f(%%s+1,%%n-1))","#return":["."],"#then":"$f([0],%d)"}`
	input := strings.Repeat(`"`+strings.Repeat("x", 1000)+`"`, 100)
	limits := unquery.WithLimits(unquery.Limits{MaxSteps: 1000})
	checkResult(t, fmt.Sprintf(template, 200), input, "1", limits)
	if _, err := runQuery(t, fmt.Sprintf(template, 800), input, limits); !errors.Is(err, unquery.ErrLimit) {
		t.Errorf("got %v", err)
	}
}

func TestDeepCallsOfADeepTemplateCannotOverflowTheStack(t *testing.T) {
	body := strings.Repeat("[", 900) + `"$f"` + strings.Repeat("]", 900)
	if _, err := runQuery(t, `{"#func f":`+body+`,"r":"$f"}`, "1"); !errors.Is(err, unquery.ErrLimit) {
		t.Errorf("got %v", err)
	}
}

func TestCallsMadeWhileTheResultIsReadCannotOverflowTheStack(t *testing.T) {
	inner := strings.Repeat("$abs(", 30) + "$f(%n-1)" + strings.Repeat(")", 30)
	_, err := runQuery(t, `{"#func f(n)":"$if(%n>0,`+inner+`,$call(g))","#func g":{"x":1,"#then":"$f(2000)"},"r":"$f(2000)"}`, "1")
	if !errors.Is(err, unquery.ErrLimit) {
		t.Errorf("got %v", err)
	}
}

func TestRegexesCannotTakeAllMemory(t *testing.T) {
	pattern := strings.Repeat("(a{30}){30}", 20)
	_, err := unquery.Compile([]byte(`[` + strings.Repeat(`"a matches '`+pattern+`'",`, 3000) + `1]`))
	if !errors.Is(err, unquery.ErrLimit) || !errors.As(err, new(*syntax.Error)) {
		t.Errorf("literal regexes: %v", err)
	}
	_, err = runQuery(t, `{"r:[]":"$count?. matches '`+pattern+`'+$index"}`, "["+strings.Repeat("1,", 3000)+"1]",
		unquery.WithLimits(unquery.Limits{MaxSteps: 1_000_000}))
	if !errors.Is(err, unquery.ErrLimit) {
		t.Errorf("computed regexes: %v", err)
	}
	_, err = runQuery(t, `"1?. matches ."`, `"("`)
	checkError(t, err, `template:1:6: computed regex "("`)
}

func TestWorkAndMemoryFollowTheResult(t *testing.T) {
	const documents = 20_000
	small := unquery.WithLimits(unquery.Limits{MaxSteps: 20_000, MaxResultSize: 300_000})
	input := strings.Repeat(`{"a":"x","b":[1,2]}`, documents)
	for template, want := range map[string]string{
		`["a@unique_ascending"]`:                                `["x"]`,
		`{"#var v":["b"],"#exists":["a"],"n":"$count"}`:         `{"n":20000}`,
		`{"#func f(x)":"$sum(%x)","r":{"m":"c"},"n":"$f(1)+1"}`: `{"n":20001}`,
		`[{"a":"a","#returnif":["c"],"#if:b[]":"$count>2"}]`:    `[]`,
	} {
		checkResult(t, template, input, want, small)
	}
	// Building the call's result on each visit would take more steps than one document may.
	checkResult(t, `{"#func all":["a@ascending"],"n":"$size($all)","m":"$if(a!,$size($all)+1,b)"}`, input, `{"n":20000,"m":20001}`,
		unquery.WithLimits(unquery.Limits{MaxSteps: 100}))
}

// endless repeats a text for ever, and calls onRead with the bytes read so far.
type endless struct {
	text   string
	read   int
	onRead func(read int)
}

func (e *endless) Read(p []byte) (int, error) {
	e.onRead(e.read)
	n := copy(p, e.text[e.read%len(e.text):])
	e.read += n
	return n, nil
}

func TestCancellationEndsTheRunAndItsGoroutines(t *testing.T) {
	for _, start := range []string{"", "[", `"`, "/*"} {
		// synctest fails the test if a goroutine is left behind.
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			unit := map[string]string{"": "{}\n", "[": "{},", `"`: "x", "/*": "x"}[start]
			input := &endless{text: strings.Repeat(strings.Repeat(" ", 100)+unit, 100), onRead: func(read int) {
				if read > 2<<20 {
					cancel()
				}
			}}
			_, err := compileQuery(t, `"$count"`, unquery.WithWorkers(2)).Run(ctx, unquery.JSON("in", io.MultiReader(strings.NewReader(start), input)))
			if !errors.Is(err, context.Canceled) || input.read > 4<<20 {
				t.Errorf("after %q: %v, with %d bytes read", start, err, input.read)
			}
		})
	}
}

func TestCancellationInterruptsADocument(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	env := unquery.WithEnv(func(string) (string, bool) {
		cancel()
		return "", false
	})
	query := compileQuery(t, `{"e":"$env('x')","r`+strings.Repeat(":[]:$('/')", 60)+`":"$count"}`, env)
	if _, err := query.Run(ctx, unquery.Values("in", []int{1, 2})); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestSmallInputStartsNoGoroutine(t *testing.T) {
	before := runtime.NumGoroutine()
	count := unquery.WithFunction("goroutines", 0, func(context.Context, []any) (any, error) { return runtime.NumGoroutine(), nil })
	template := fmt.Sprintf(`"$count?$goroutines>%d"`, before)
	checkResult(t, template, strings.Repeat("{}"+strings.Repeat(" ", 1000)+"\n", 400), `null`, count, unquery.WithWorkers(8))
}

func TestKeysAboveAReturnTakeNoRoom(t *testing.T) {
	limits := unquery.WithLimits(unquery.Limits{MaxResultSize: 1000})
	checkResult(t, `{"unread":["."],"#return":"$count"}`, strings.Repeat("12345 ", 1000), "1000", limits)
}
