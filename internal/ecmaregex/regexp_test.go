package ecmaregex

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/triglot/triglot/internal/testkit"
)

// A nodeCase is a generated pattern with the answer that Node 20 gave.
type nodeCase struct {
	Pattern, Flags, Text string
	Invalid              bool
	Spans                [][2]int
}

func TestAgreesWithNode(t *testing.T) {
	for _, c := range testkit.ReadJSON[[]nodeCase](t, "testdata/node.json") {
		re, err := Compile(c.Pattern, c.Flags, time.Minute)
		if (err != nil) != c.Invalid || (Check(c.Pattern, c.Flags) != nil) != c.Invalid {
			t.Errorf("/%s/%s: error %v, want invalid = %v", c.Pattern, c.Flags, err, c.Invalid)
		}
		if err != nil || c.Invalid {
			continue
		}
		spans, err := re.Find(c.Text)
		if err != nil || !slices.EqualFunc(spans, c.Spans, func(s Span, w [2]int) bool { return s == Span{w[0], w[1]} }) {
			t.Errorf("/%s/%s on %q: got %v, %v; want %v", c.Pattern, c.Flags, c.Text, spans, err, c.Spans)
		}
		if found, err := re.Match(c.Text); err != nil || found != (len(c.Spans) > 0) {
			t.Errorf("/%s/%s on %q: Match = %v, %v", c.Pattern, c.Flags, c.Text, found, err)
		}
	}
}

func TestSyntaxErrors(t *testing.T) {
	for _, test := range []struct{ pattern, flags, reason string }{
		{"a", "x", "unknown flag 'x'"},
		{"a", "ii", "repeated flag 'i'"},
		{"a", "uv", "flags 'u' and 'v' together"},
		{"(?i)a", "", "invalid group"},
		{"[abc", "", "unterminated character class"},
		{"a)", "", "unmatched ')'"},
		{"a**", "", "nothing to repeat"},
		{"[😀-😎]", "", "range out of order in character class"},
		{`\p{RGI_Emoji}`, "v", "unknown or unsupported Unicode property"},
		{strings.Repeat("(", 1_000_000), "", "pattern is nested too deeply"},
		{strings.Repeat("[", 1_000_000), "v", "pattern is nested too deeply"},
	} {
		var syntaxErr *SyntaxError
		if err := Check(test.pattern, test.flags); !errors.As(err, &syntaxErr) || syntaxErr.Reason != test.reason {
			t.Errorf("/%.20s/%s: got %v, want %s", test.pattern, test.flags, err, test.reason)
		}
	}
}

func TestCompileWhole(t *testing.T) {
	for _, test := range []struct {
		pattern, text string
		want          bool
	}{
		{"a|ab", "ab", true},
		{"ell", "hello", false},
		{"a", "a\n", false},
		{"a(?!b)", "a\n", false},
		{`(a)\1`, "aa", true},
		{`.`, "😀", true},
		{`\uD83D\uDE00`, "😀", true},
		{`[\u0080-\uFFFF]+`, "é😀", true},
		{"a{1001}", strings.Repeat("a", 1001), true},
		{"(?=a)(?:a|bc)*", strings.Repeat("abc", 100_000), true},
	} {
		re, err := CompileWhole(test.pattern, time.Minute)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := re.Match(test.text); got != test.want || err != nil {
			t.Errorf("%s on %.20q: got %v, %v; want %v", test.pattern, test.text, got, err, test.want)
		}
	}
	if _, err := CompileWhole("a)(b", 0); err == nil {
		t.Error("a)(b compiled")
	}
}

func TestTimeLimit(t *testing.T) {
	for _, test := range []struct {
		name, pattern string
		length        int
	}{
		{"exponential", `^(a+)+\1b`, 60},
		{"large program", `[ab]{1000}[cd]`, 10_000_000},
		{"quadratic over all matches", `a*b|a`, 1_000_000},
	} {
		re, err := Compile(test.pattern, "g", 10*time.Millisecond)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := re.Find(strings.Repeat("a", test.length) + "!b"); !errors.Is(err, ErrTimeout) {
			t.Errorf("%s: got %v, want ErrTimeout", test.name, err)
		}
	}
}

func TestTheLargestTimeLimitsDoNotExpire(t *testing.T) {
	for _, timeout := range []time.Duration{math.MaxInt64, math.MaxInt64 - 1, math.MaxInt64 - time.Millisecond} {
		for _, pattern := range []string{`(a)\1`, `aa`} {
			re, err := Compile(pattern, "", timeout)
			if err != nil {
				t.Fatal(err)
			}
			if found, err := re.Match("baa"); !found || err != nil {
				t.Errorf("%s within %d: %t, %v", pattern, timeout, found, err)
			}
		}
	}
}

func TestManyWideClassesUnderIgnoreCase(t *testing.T) {
	if _, err := Compile(strings.Repeat(`[\S--a]`, 500)+`\b`, "iv", 0); err != nil {
		t.Errorf("classes with a short complement: %v", err)
	}
	var syntaxErr *SyntaxError
	for _, class := range []string{`[\S\p{L}]`, `\p{Any}`} {
		if _, err := Compile(strings.Repeat(class, 500), "iu", 0); !errors.As(err, &syntaxErr) {
			t.Errorf("%s: got %v, want a refusal", class, err)
		}
	}
}

func TestSizeCountsUnrolledRepeats(t *testing.T) {
	for pattern, least := range map[string]int{"abc": 3, "(a{30}){30}": 900, `\p{L}`: propertySize} {
		re, err := Compile(pattern, "u", 0)
		if err != nil {
			t.Fatal(err)
		}
		if size := re.Size(); size < least || size > 3*least {
			t.Errorf("%s: size %d, want about %d", pattern, size, least)
		}
	}
}

func TestNestedRepeatsDoNotBacktrack(t *testing.T) {
	for _, pattern := range []string{`^(a+)+$`, `^(a*)*$`} {
		re, err := Compile(pattern, "", time.Minute)
		if err != nil {
			t.Fatal(err)
		}
		if spans, err := re.Find(strings.Repeat("a", 100) + "!"); spans != nil || err != nil {
			t.Errorf("%s: got %v, %v; want no match", pattern, spans, err)
		}
	}
}

// FuzzEnginesAgree holds the two translations against each other.
func FuzzEnginesAgree(f *testing.F) {
	f.Add(`^(?<w>\w+)[^\d-]{1,2}?$`, "gm", "ab c\nd!")
	f.Add(`\bk|[^\W]s`, "gi", "K \u212a sſ")
	f.Add(`[\p{L}[^a]\q{ab|}]\u{61}`, "gv", "aba")
	f.Fuzz(func(t *testing.T, pattern, flagLetters, text string) {
		if Check(pattern, flagLetters) != nil {
			return
		}
		re, err := Compile(pattern, flagLetters, time.Second)
		if err != nil {
			t.Fatalf("checked, but does not compile: %v", err)
		}
		backtracking := *re
		backtracking.linear = nil
		got, err := re.Find(text)
		want, wantErr := backtracking.Find(text)
		if errors.Is(err, ErrTimeout) || errors.Is(wantErr, ErrTimeout) {
			return
		}
		if err != nil || wantErr != nil || !slices.Equal(got, want) {
			t.Errorf("got %v, %v; backtracking gives %v, %v", got, err, want, wantErr)
		}
	})
}
