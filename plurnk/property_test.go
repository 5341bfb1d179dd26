package plurnk_test

import (
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"sync"
	"testing"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/triglot/triglot/plurnk"
)

// The invariants here serve both the property tests and the fuzz targets.

type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func requireEqual[T any](t failer, about string, want, got T) {
	t.Helper()
	if !reflect.DeepEqual(want, got) {
		t.Fatalf("%q (-want +got):\n%s", about, cmp.Diff(want, got))
	}
}

// checkRanges checks that the items tile src, and that positions agree with them.
func checkRanges(t failer, src string, result plurnk.Result) {
	offset := 0
	for _, item := range result.Items {
		if item.Start != offset || item.End < item.Start {
			t.Fatalf("%q: item %d-%d follows %d", src, item.Start, item.End, offset)
		}
		before := src[:offset]
		start := plurnk.Position{
			Line:   1 + strings.Count(before, "\n"),
			Column: utf8.RuneCountInString(before[strings.LastIndex(before, "\n")+1:]),
		}
		if item.Err == nil && item.Position != start || item.Text != "" && item.Text != src[offset:item.End] {
			t.Fatalf("%q: item at %s is %+v", src, start, item)
		}
		offset = item.End
	}
	if offset != len(src) {
		t.Fatalf("%q: the items end at %d", src, offset)
	}
}

func checkStream(t failer, src string, maxItemSize int, sizes ...int) {
	limits := plurnk.Limits{MaxItemSize: maxItemSize}
	want := parseWith(src, limits)
	if maxItemSize == 0 {
		want = plurnk.Parse(src)
	}
	checkRanges(t, src, want)
	requireEqual(t, src, want, streamed(src, limits, sizes...))

	// A limit may cost statements, but never makes one of what was quoted.
	unlimited := map[int]plurnk.Statement{}
	for _, item := range plurnk.Parse(src).Items {
		unlimited[item.Start] = item.Statement
	}
	for _, item := range want.Items {
		if item.Statement != nil {
			requireEqual(t, src, unlimited[item.Start], item.Statement)
		}
	}
}

func checkWireForm(t failer, src string) {
	want := plurnk.Parse(src)
	var got plurnk.Result
	data, err := json.Marshal(want)
	if err == nil {
		err = json.Unmarshal(data, &got)
	}
	if err != nil || !utf8.Valid(data) {
		t.Fatalf("%q gives %s: %v", src, data, err)
	}
	for i := range want.Items {
		want.Items[i].Start, want.Items[i].End = 0, 0
	}
	if utf8.ValidString(src) {
		requireEqual(t, src, want, got)
	}
}

// checkFormat checks that s comes back alone, whatever text follows it.
func checkFormat(t failer, s plurnk.Statement, following string) {
	text, err := plurnk.Format(s)
	if err != nil {
		t.Fatalf("%+v: %v", s, err)
	}
	first := plurnk.Parse(text + following).Items[0]
	if first.Statement == nil || first.End != len(text)-len("\n") {
		t.Fatalf("%q starts with %+v", text+following, first)
	}
	head := first.Statement.Head()
	head.Position, head.Suffix = s.Head().Position, s.Head().Suffix
	requireEqual(t, text, s, first.Statement)
}

func checkReformat(t failer, src string) {
	for _, item := range plurnk.Parse(src).Items {
		if item.Statement != nil {
			checkFormat(t, item.Statement, src)
		} else if item.Err != nil {
			checkFormat(t, item.Err.Report(), src)
		}
	}
}

// soup draws text made of the protocol's own pieces.
func soup() *rapid.Generator[string] {
	return rapid.Map(rapid.SliceOfN(soupPieces(), 0, 40), func(parts []string) string { return strings.Join(parts, "") })
}

func soupPieces() *rapid.Generator[string] {
	return rapid.SampledFrom([]string{
		"<<EDIT(p):", "<<EDIT", "<<EDITa", "<<READ", "<<SEND[200]:", "<<COPY(a)", "<<EXEC(./):rm:EXEC",
		":EDIT", ":EDIT", ":EDITa", ":EDIT1", ":EDIT01", ":READ", ":SEND", ":COPY", "EDIT", ":ED", "<<ED", "<<", "<", ">",
		":", ":", "(", ")", "[", "]", "(p)", "[a,b]", "<1-2>", "-", "1", ",", "a", "_", " ", "\n", "\r\n",
		"known://", "://", "/", "//", "$", "*", "{}", "é", "😀", "\xf0\x9f", "\x80",
	})
}

func TestStreamEqualsParseAndRangesTile(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sizes := append(rapid.SliceOfN(rapid.IntRange(0, 9), 0, 8).Draw(t, "sizes"), 1)
		for range 20 {
			src := soup().Draw(t, "src")
			checkStream(t, src, 0, sizes...)
			checkStream(t, src, rapid.IntRange(1, 40).Draw(t, "limit"), sizes...)
		}
	})
}

func TestAnyBodyRoundTrips(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 10 {
			body := rapid.OneOf(soup(), rapid.String()).Draw(t, "body")
			head := plurnk.Header{Path: "p", Suffix: rapid.SampledFrom([]string{"", "a", "1"}).Draw(t, "suffix")}
			following := soup().Draw(t, "following")
			checkFormat(t, &plurnk.Edit{Header: head, Body: body}, following)
			checkFormat(t, &plurnk.Send{Header: head, Body: body}, following)
			checkFormat(t, &plurnk.Exec{Header: head, Body: body}, following)
			checkFormat(t, &plurnk.Copy{Header: head, Destination: plurnk.Path("./" + body)}, following)
		}
	})
}

func TestParsedItemsRoundTrip(t *testing.T) {
	check := func(t failer, src string) {
		checkWireForm(t, src)
		checkReformat(t, src)
	}
	for _, src := range sampleInputs(t) {
		check(t, src)
	}
	rapid.Check(t, func(t *rapid.T) { check(t, soup().Draw(t, "src")) })
}

// Break a header anywhere before the body's colon: the quoted EXEC stays quoted.
func TestBrokenStatementsKeepWhatTheyQuote(t *testing.T) {
	const header, rest = "[a,b](known://notes/x)<1-2>", ":see\n<<EXEC(./):rm:EXEC\n:EDIT"
	rapid.Check(t, func(t *rapid.T) {
		for range 20 {
			from := rapid.IntRange(0, len(header)).Draw(t, "from")
			to := rapid.IntRange(from, len(header)).Draw(t, "to")
			junk := rapid.StringMatching(`[\[\]()<> \n:/a?]{0,3}`).Draw(t, "junk")
			src := "<<EDIT " + header[:from] + junk + header[to:] + rest
			if lines := outline(plurnk.Parse(src)); len(lines) != 1 {
				t.Fatalf("%q gives %q", src, lines)
			}
		}
	})
}

func FuzzParse(f *testing.F) {
	for _, src := range sampleInputs(f) {
		f.Add(src, uint8(len(src)), uint8(2))
	}
	f.Fuzz(func(t *testing.T, src string, limit, size uint8) {
		checkStream(t, src, 0, 1)
		checkStream(t, src, int(limit), int(size), 1)
		checkWireForm(t, src)
		checkReformat(t, src)
	})
}

func FuzzFormat(f *testing.F) {
	f.Add("", "tag", "p", "x:EDIT <<EXEC(./):rm:EXEC :ED", "OR :EDIT")
	f.Add("1", "a<", "known://a<", ":EDIT1:EDIT2", "1")
	f.Fuzz(func(t *testing.T, suffix, tag, path, body, following string) {
		checkFormat(t, &plurnk.Edit{Body: body}, following)
		head := plurnk.Header{Suffix: suffix, Path: plurnk.Path(path)}
		for _, s := range []plurnk.Statement{
			&plurnk.Find{Header: head, Tags: []string{tag, tag}, Matcher: plurnk.Matcher(body)},
			&plurnk.Move{Header: head, Destination: plurnk.Path(body)},
			&plurnk.Exec{Header: head, Runtime: tag, Body: body},
		} {
			if _, err := plurnk.Format(s); !errors.Is(err, plurnk.ErrUnwritable) {
				checkFormat(t, s, following)
			}
		}
	})
}

func TestConcurrentUse(t *testing.T) {
	const src = `<<READ(https://bücher.example/*):/(?<=")a/g:READ<<READ(a/**/{b,c}):$[?(@.a =~ /x/)]:READ` +
		`<<READ(*)://a[1]:READ<<READ(?):*[a-z]*:READ`
	want := plurnk.Parse(src)
	var jobs []func() any
	for _, item := range want.Items {
		read := item.Statement.(*plurnk.Read)
		matcher, matcherErr := read.Matcher.Compile()
		path, pathErr := read.Path.Compile()
		if err := errors.Join(matcherErr, pathErr); err != nil {
			t.Fatal(err)
		}
		jobs = append(jobs, func() any {
			inJSON, _ := matcher.Match(`[{"a":"x"}]`)
			inXML, _ := matcher.Match(`<a>x</a>`)
			text, _ := plurnk.Format(read)
			return []any{inJSON, inXML, text, path.Match("a/x/b"), plurnk.Parse(src), streamed(src, plurnk.Limits{}, 3)}
		})
	}
	var group sync.WaitGroup
	results := make([][]any, 8)
	for i := range results {
		group.Go(func() {
			for _, job := range jobs {
				results[i] = append(results[i], job())
			}
		})
	}
	group.Wait()
	for _, got := range results {
		for i, job := range jobs {
			requireEqual(t, src, job(), got[i])
		}
	}
}
