package pattern

import (
	"cmp"
	"flag"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/triglot/triglot/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

var pythonFile = flag.String("python", "", "a file like testdata/python.json to check instead")

// A pythonCase holds the answers of Python 3.11's re.search, in byte offsets.
type pythonCase struct {
	Pattern string
	Invalid bool
	Texts   map[string][]int
}

func pythonCases(tb testing.TB) []pythonCase {
	tb.Helper()
	return testkit.ReadJSON[[]pythonCase](tb, cmp.Or(*pythonFile, "testdata/python.json"))
}

func TestAgreesWithPython(t *testing.T) {
	for _, c := range pythonCases(t) {
		p, err := Compile(c.Pattern)
		if (err != nil) != c.Invalid {
			t.Errorf("%#q: error %v, want invalid = %v", c.Pattern, err, c.Invalid)
			continue
		}
		for text, want := range c.Texts {
			if got := NewMatcher(time.Minute).Groups(p, text); !slices.Equal(got, want) {
				t.Errorf("%#q on %q: got %v, want %v", c.Pattern, text, got, want)
			}
			checkPrefilters(t, []*Pattern{p}, text)
		}
	}
}

type reporter interface {
	Fatalf(format string, args ...any)
}

// checkPrefilters holds both prefiltered searches against the plain one.
func checkPrefilters(t reporter, patterns []*Pattern, text string) {
	m := NewMatcher(100 * time.Millisecond)
	var want []int
	for i, p := range patterns {
		plain, filtered := m.search(p, text), m.Match(p, text)
		if plain != filtered && m.Err() == nil {
			t.Fatalf("%#q on %q: Match gives %v, the plain search %v", p.source, text, filtered, plain)
		}
		if plain {
			want = append(want, i)
		}
	}
	if got := m.MatchAll(nil, NewSet(patterns), text); !slices.Equal(got, want) && m.Err() == nil {
		t.Fatalf("on %q: MatchAll gives %v, the plain search %v", text, got, want)
	}
}

func TestPrefiltersChangeNoAnswer(t *testing.T) {
	pieces := []string{
		"a", "b", "ab", "go", "ñ", " ", `\(`, `\b`, `\B`, "^", "$", `^\s*`, `\s*`, `\s+`, `\d+`, ".", ".*", "|", "[ab]", "b?",
		"(a|go)", "(ab|)", "(?:a+|b)", "(?i:go)", "(?=a)", "(?<!b)", "(?m:^)", "(?:go)+",
	}
	join := func(parts []string) string { return strings.Join(parts, "") }
	sources := rapid.Map(rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 5), join)
	texts := rapid.Map(rapid.SliceOf(rapid.SampledFrom([]string{"a", "b", "go", "GO", "ñ", " ", "\u00a0", "(", "1", "\n"})), join)
	rapid.Check(t, func(t *rapid.T) {
		var patterns []*Pattern
		for _, source := range rapid.SliceOfN(sources, 5, 30).Draw(t, "patterns") {
			patterns = append(patterns, mustCompile(t, source))
		}
		for _, text := range rapid.SliceOfN(texts, 10, 10).Draw(t, "texts") {
			checkPrefilters(t, patterns, text)
		}
	})
}

func mustCompile(t reporter, source string) *Pattern {
	p, err := Compile(source)
	if err != nil {
		t.Fatalf("%#q: %v", source, err)
	}
	return p
}

func TestClues(t *testing.T) {
	for source, want := range map[string][]string{
		`^\s*(import|include)\s+`:        {"import", "include"},
		`\bgo\s+\w+\(|\bgather\s*\(`:     {"go", "gather"},
		`^\s*\w+\s*=\s*connect\(`:        {"connect("},
		`^\s*(\w+\s*=\s*go\s+|gather\b)`: {"go", "gather"},
		`colou?r`:                        {"colour", "color"},
		`(?i)do`:                         {"DO", "Do", "dO", "do"},
		`\w+|end`:                        nil,
	} {
		var got []string
		for _, c := range mustCompile(t, source).clues {
			got = append(got, c.words...)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%#q: got the words %q, want %q", source, got, want)
		}
	}
}

func TestIsAnchored(t *testing.T) {
	for source, want := range map[string]bool{
		`^a`: true, `(?i)^a`: true, `\Aa`: true, `^a|^b`: true, `(^a|^b)c`: true, `^(a|b)`: true,
		`a`: false, `^a|b`: false, `\^a`: false, `[^a]`: false, `(^a)?`: false, ``: false,
	} {
		if got := mustCompile(t, source).IsAnchored(); got != want {
			t.Errorf("%#q: got %v, want %v", source, got, want)
		}
	}
}

func TestConfirmationsStayLinear(t *testing.T) {
	text := strings.Repeat("ab ", 10_000)
	m := NewMatcher(time.Minute)
	if found := m.MatchAll(nil, NewSet([]*Pattern{mustCompile(t, `\bab.*;`)}), text); found != nil {
		t.Errorf("found %v", found)
	}
	if m.reader.read > 6*len(text) {
		t.Errorf("read %d bytes of a text of %d", m.reader.read, len(text))
	}
}

func TestAllowanceEndsBacktracking(t *testing.T) {
	m := NewMatcher(10 * time.Millisecond)
	m.Match(mustCompile(t, `^(?=a)(a|aa)+$`), strings.Repeat("a", 200)+"b")
	if err := m.Err(); err == nil || !strings.Contains(err.Error(), "(a|aa)+") {
		t.Errorf("got %v, want an error that names the pattern", err)
	}
}

func TestRefusesHugePatterns(t *testing.T) {
	for _, source := range []string{strings.Repeat("(", 5000), strings.Repeat(`\w`, 1000), strings.Repeat("a", maxLength+1)} {
		if _, err := Compile(source); err == nil {
			t.Errorf("%.20s… compiles", source)
		}
	}
}

func FuzzPattern(f *testing.F) {
	for _, c := range pythonCases(f) {
		f.Add(c.Pattern, "año = go f(x)\n")
	}
	f.Fuzz(func(t *testing.T, source, text string) {
		p, err := Compile(strings.ToValidUTF8(source, ""))
		if err != nil {
			return
		}
		text = strings.ToValidUTF8(text, "")
		checkPrefilters(t, []*Pattern{p}, text)
		m := NewMatcher(100 * time.Millisecond)
		if chosen, backtracked := m.search(p, text), m.backtrack(p, text) != nil; chosen != backtracked && m.Err() == nil {
			t.Fatalf("%#q on %q: regexp gives %v, regexp2 %v", source, text, chosen, backtracked)
		}
	})
}
