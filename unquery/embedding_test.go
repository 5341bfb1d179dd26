package unquery_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"testing/iotest"
	"time"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/unquery"
)

func checkError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want one with %q", err, want)
	}
}

func TestVariablesAreDataAndStartAfreshInEachDocument(t *testing.T) {
	const hostile = `x' | 1=1`
	checkResult(t, `["n?n=%who"]`, `{"n":"a"}{"n":"x' | 1=1"}`, `["x' | 1=1"]`, unquery.WithVariable("who", hostile))
	checkResult(t, `[{"#assign n":"%n+.","#return":"%n"}]`, `1 2`, `[11,12]`, unquery.WithVariable("n", 10))
	checkResult(t, `["%n","%t","%i","%bytes"]`, `0`, `[true,9007199254740993,"\ufffd"]`, unquery.WithVariable("n", nil),
		unquery.WithVariable("t", true), unquery.WithVariable("i", int64(1<<53+1)), unquery.WithVariable("bytes", "\xff"))
	checkResult(t, `["%f","%s.Tags[1]"]`, `0`, `[2.0,"b"]`,
		unquery.WithVariable("f", 2.0), unquery.WithVariable("s", struct{ Tags []string }{[]string{"a", "b"}}))
}

func TestWithLeavesTheOriginalAlone(t *testing.T) {
	base := compileQuery(t, `["%a","%b"]`, unquery.WithVariable("a", 1))
	derived, err := base.With(unquery.WithVariable("a", 2), unquery.WithVariable("b", 3))
	if err != nil {
		t.Fatal(err)
	}
	for query, want := range map[*unquery.Query]string{base: "[1]", derived: "[2,3]"} {
		if got, err := query.Run(t.Context(), unquery.Values("in", nil)); string(got) != want {
			t.Errorf("got %s, %v, want %s", got, err, want)
		}
	}
	_, err = base.With(unquery.WithLimits(unquery.Limits{}))
	checkError(t, err, "must be given to Compile")
	_, err = base.With(unquery.WithFunction("f", 0, nothing))
	checkError(t, err, "must be given to Compile")
}

func nothing(context.Context, []any) (any, error) { return nil, nil }

func TestBadOptions(t *testing.T) {
	for want, option := range map[string]unquery.Option{
		"an option is nil":     nil,
		"file system is nil":   unquery.WithFS(nil),
		"clock is nil":         unquery.WithClock(nil),
		"environment function": unquery.WithEnv(nil),
		"number of workers":    unquery.WithWorkers(-1),
		"klingon":              unquery.WithCodePage("klingon"),
		"variable name":        unquery.WithVariable("%x", 1),
		"unsupported type":     unquery.WithVariable("x", make(chan int)),
		"panic: marshalling":   unquery.WithVariable("x", panicky{}),
		`"f" is nil`:           unquery.WithFunction("f", 0, nil),
		"is built in":          unquery.WithFunction("sum", 1, nothing),
		"negative arity":       unquery.WithFunction("f", -1, nothing),
		"limit is negative":    unquery.WithLimits(unquery.Limits{MaxSteps: -1}),
		"depth is over":        unquery.WithLimits(unquery.Limits{MaxCallDepth: 1 << 30}),
	} {
		_, err := unquery.Compile([]byte(`1`), option)
		checkError(t, err, want)
	}
}

func TestGoFunctions(t *testing.T) {
	describe := unquery.WithFunction("describe", 1, func(_ context.Context, args []any) (any, error) {
		return map[string]string{"go": fmt.Sprintf("%T %[1]v", args[0])}, nil
	})
	checkResult(t, `["$describe(.).go"]`, `null true 1 1.5 "s" [1] {"a":2}`,
		`["<nil> <nil>","bool true","int64 1","float64 1.5","string s","[]interface {} [1]","map[string]interface {} map[a:2]"]`, describe)
	checkResult(t, `"$describe(.).go"`, `1 2`, `"int64 1"`, describe)
	_, err := unquery.Compile([]byte(`"$describe(1,2)"`), describe)
	checkError(t, err, "takes 1 argument")

	refused := errors.New("refused")
	_, err = runQuery(t, `{"r": "1+$f"}`, `1`, unquery.WithFunction("f", 0, func(context.Context, []any) (any, error) { return nil, refused }))
	if checkError(t, err, "template:1:10: $f: refused"); !errors.Is(err, refused) {
		t.Errorf("%v does not wrap the function's error", err)
	}
}

// panicky panics in each role that a caller's value can have.
type panicky struct{}

func (panicky) MarshalJSON() ([]byte, error) { panic("marshalling") }
func (*panicky) UnmarshalJSON([]byte) error  { panic("decoding") }
func (panicky) Read([]byte) (int, error)     { panic("reading") }
func (panicky) Open(string) (fs.File, error) { panic("opening") }

func TestPanicsComeBackAsErrors(t *testing.T) {
	for template, option := range map[string]unquery.Option{
		`"$f"`:         unquery.WithFunction("f", 0, func(context.Context, []any) (any, error) { panic("calling") }),
		`"$env('x')"`:  unquery.WithEnv(func(string) (string, bool) { panic("looking up") }),
		`"$file('x')"`: unquery.WithFS(panicky{}),
		`"$now"`:       unquery.WithClock(func() time.Time { panic("ticking") }),
	} {
		_, err := runQuery(t, template, `1`, option)
		checkError(t, err, "panic: ")
	}
	query := compileQuery(t, `"."`)
	_, err := query.Run(t.Context(), unquery.JSON("in", panicky{}))
	checkError(t, err, "panic: reading")
	_, err = query.Run(t.Context(), unquery.Values("in", panicky{}))
	checkError(t, err, "panic: marshalling")
	checkError(t, query.RunInto(t.Context(), new(panicky), unquery.Values("in", 1)), "panic: decoding")
}

func TestClockIsReadOnceARun(t *testing.T) {
	var ticks int64
	checkResult(t, `["$now"]`, `1 2`, `[1,1]`, unquery.WithClock(func() time.Time {
		ticks++
		return time.Unix(ticks, 0)
	}))
}

func TestHostAccessNeedsAGrant(t *testing.T) {
	for template, option := range map[string]string{`"$file('x')"`: "WithFS", `"$csv('x')"`: "WithFS", `"$env('x')"`: "WithEnv"} {
		_, err := runQuery(t, template, `1`)
		checkError(t, err, option)
	}
	env := unquery.WithEnv(func(name string) (string, bool) { return "set", name == "A" })
	checkResult(t, `{"a":"$env('A')","b":"$env('B')"}`, `1`, `{"a":"set"}`, env)
}

func TestFilesStayInsideTheGrant(t *testing.T) {
	outside := t.TempDir()
	secret, granted := filepath.Join(outside, "secret.json"), filepath.Join(outside, "granted")
	if err := errors.Join(os.WriteFile(secret, []byte("1"), 0o600), os.Mkdir(granted, 0o700)); err != nil {
		t.Fatal(err)
	}
	for _, function := range []string{"$file", "$csv"} {
		for _, name := range []string{"../secret.json", "a/../../secret.json", "/secret.json", ".."} {
			_, err := runQuery(t, `"`+function+`(%name)"`, `1`, unquery.WithFS(os.DirFS(granted)), unquery.WithVariable("name", name))
			if !errors.Is(err, fs.ErrPermission) {
				t.Errorf("%s(%q): %v", function, name, err)
			}
		}
	}
	root, err := os.OpenRoot(granted)
	if err != nil {
		t.Fatal(err)
	}
	defer root.Close()
	if err := os.Symlink(secret, filepath.Join(granted, "link.json")); err != nil {
		t.Skip(err)
	}
	_, err = runQuery(t, `"$file('link.json')"`, `1`, unquery.WithFS(root.FS()))
	checkError(t, err, "link.json")
}

type countingFS struct {
	fs.FS
	opened map[string]int
}

func (c countingFS) Open(name string) (fs.File, error) {
	c.opened[name]++
	return c.FS.Open(name)
}

func TestEachFileIsReadOnceARun(t *testing.T) {
	fsys := countingFS{loadCases(t).fsys(), map[string]int{}}
	template := `{"#return:[]":"$sum($file('./teams.json').red.floor+$size($file('teams.json')+$file('absent'))+$size($csv('t.csv'))+$size($csv('t.csv',',',false)))"}`
	checkResult(t, template, `[1,2] [3]`, `18`, unquery.WithFS(fsys))
	if got := fmt.Sprint(fsys.opened); got != "map[absent:1 t.csv:1 teams.json:1]" {
		t.Errorf("opened %s", got)
	}
}

func TestMalformedFiles(t *testing.T) {
	for content, want := range map[string]string{
		"{\n\"a\":}": `template:1:2: $file: f.json:2:5: unexpected '}', want a value`,
		"1 2":        "more than one JSON document",
		"// empty":   "no JSON document",
	} {
		_, err := runQuery(t, `"$file('f.json')"`, `1`, unquery.WithFS(fstest.MapFS{"f.json": {Data: []byte(content)}}))
		if checkError(t, err, want); !errors.As(err, new(*unquery.InputError)) {
			t.Errorf("%v is no InputError", err)
		}
	}
}

func TestBadInputs(t *testing.T) {
	query := compileQuery(t, `"$count"`)
	for want, input := range map[string]unquery.Input{
		"zero Input":                          {},
		"in: the reader is nil":               unquery.JSON("in", nil),
		"in: timeout":                         unquery.JSON("in", iotest.ErrReader(iotest.ErrTimeout)),
		"in: value 1: json: unsupported type": unquery.Values("in", 1, func() {}),
		"in:2:10: input is not UTF-8":         unquery.JSON("in", strings.NewReader("{}\n{\"a\":\"caf\xe9\"}")),
	} {
		_, err := query.Run(t.Context(), input)
		checkError(t, err, want)
	}
}

func TestSavedForms(t *testing.T) {
	const template, input = "// sums\n{\"$(k)\":\n\"$sum(n)+$file('f').n\"}\n", "{\"k\":\"é\",\"n\":1} // one\n{\"k\":\"é\",\n\"n\":2}\n"
	templates, files := testkit.SavedForms([]byte(template)), testkit.SavedForms([]byte("{\n\"n\":10}\n"))
	for form, saved := range testkit.SavedForms([]byte(input)) {
		t.Run(form, func(t *testing.T) {
			checkResult(t, string(templates[form]), string(saved), `{"é":13}`, unquery.WithFS(fstest.MapFS{"f": {Data: files[form]}}))
			_, err := runQuery(t, `1`, string(testkit.SavedForms([]byte("1\n[\"é\",\n é]\n"))[form]))
			checkError(t, err, "in:3:2: unexpected 'é'")
		})
	}
}

func TestSessionSurvivesBadInputButNotHalfAVisit(t *testing.T) {
	session := compileQuery(t, `{"n":"$count","f":"$file(file)?file!"}`).Open()
	add := func(ctx context.Context, text string) error {
		return session.Add(ctx, unquery.JSON("in", strings.NewReader(text)))
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	checkError(t, add(t.Context(), `{} {} {`), "in:1:8")
	checkError(t, add(cancelled, `{}`), "context canceled")
	var result struct{ N int }
	if err := errors.Join(add(t.Context(), `{}`), session.ResultInto(t.Context(), &result)); err != nil || result.N != 3 {
		t.Fatalf("got %d, %v, want 3", result.N, err)
	}
	checkError(t, add(t.Context(), `{"file":"x"}`), "WithFS")
	checkError(t, add(t.Context(), `{}`), "WithFS")
	checkError(t, session.ResultInto(t.Context(), &result), "WithFS")
}

func TestConcurrentUse(t *testing.T) {
	const goroutines, documents = 4, 10_000 // enough for workers to start
	input := strings.Repeat(`{"team":"red","n":1,"note":"`+strings.Repeat("x", 60)+`"}`+"\n", documents)
	query := compileQuery(t, `{"$(team)":"$sum(n*%factor*$file('teams.json').red.floor)?team matches 'r.d'"}`,
		unquery.WithFS(loadCases(t).fsys()), unquery.WithVariable("factor", 1), unquery.WithWorkers(3))
	shared := query.Open()
	var group sync.WaitGroup
	for factor := range goroutines {
		group.Go(func() {
			var got struct{ Red int }
			own, err := query.With(unquery.WithVariable("factor", factor))
			if err == nil {
				err = own.RunInto(t.Context(), &got, unquery.JSON("in", strings.NewReader(input)))
			}
			_, resultErr := shared.Result(t.Context())
			err = errors.Join(err, resultErr, shared.Add(t.Context(), unquery.JSON("in", strings.NewReader(input))))
			if err != nil || got.Red != factor*documents {
				t.Errorf("got %d, %v, want %d", got.Red, err, factor*documents)
			}
		})
	}
	group.Wait()
	if got, err := shared.Result(t.Context()); string(got) != fmt.Sprintf(`{"red":%d}`, goroutines*documents) {
		t.Errorf("the shared session has %s, %v", got, err)
	}
}
