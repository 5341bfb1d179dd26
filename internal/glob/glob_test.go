package glob

import (
	"errors"
	"strings"
	"testing"
	"time"
	"unicode/utf8"
)

func TestMatch(t *testing.T) {
	tests := []struct {
		pattern, text  string
		asText, asPath bool
	}{
		{"", "", true, true},
		{"*.go", "a.go", true, true},
		{"*.go", "x/a.go", true, false},
		{"a?b", "a/b", true, false},
		{"a?b", "aéb", true, true},
		{"a/**", "a/b/c", true, true},
		{"a/**/b", "a/b", false, true},
		{"a/**/b", "a/x/y/b", true, true},
		{"a/**/b", "a/xb", false, false},
		{"a**/b", "ab", false, false},
		{"**/*.md", "a.md", false, true},
		{"**/**/x", "x", false, true},
		{"{a,b}/**/*.{js,ts}", "b/c.ts", false, true},
		{"{**/x,y}", "x", false, true},
		{"[a-zA-Z0-9]*", "Q!", true, true},
		{"[a-zA-Z0-9]*", "-", false, false},
		{"[^a]", "a", false, false},
		{"[^a]", "^", true, true},
		{"[!a-c0-9]", "5", false, false},
		{"a[!x]b", "a/b", true, false},
		{`[\]a-]`, "-", true, true},
		{`[\]a-]`, "]", true, true},
		{"[[:digit:]x]", "7", true, true},
		{"{[,}],b}", "}", true, true},
		{`\*\[a]`, "*[a]", true, true},
		{"[a].+", "ab+", false, false},
		{"*a*[b]", "x\na\nb", true, true},
	}
	for _, test := range tests {
		for paths, want := range map[bool]bool{false: test.asText, true: test.asPath} {
			g, err := compile(test.pattern, paths)
			if err != nil {
				t.Fatalf("%q: %v", test.pattern, err)
			}
			if got := g.Match(test.text); got != want {
				t.Errorf("%q on %q (paths: %t) = %t", test.pattern, test.text, paths, got)
			}
		}
	}
}

func TestSyntaxErrors(t *testing.T) {
	for pattern, want := range map[string]string{
		"a*[":                        "unclosed '['",
		"[a-":                        "unclosed '['",
		"[]":                         "empty '[]'",
		"[z-a]":                      "range 'z-a' is out of order",
		"*{a,b":                      "unclosed '{'",
		`*\`:                         "trailing backslash",
		"*\xff":                      "pattern is not UTF-8",
		strings.Repeat("{", 100_000): "braces nest more than 200 deep",
	} {
		if err, ok := errors.AsType[*SyntaxError](Check(pattern)); !ok || err.Reason != want {
			t.Errorf("Check(%.20q) = %v, want %s", pattern, err, want)
		}
	}
}

// A backtracking matcher would not finish any of these.
func TestNoPatternIsExponential(t *testing.T) {
	text := strings.Repeat("a", 200) + "/" + strings.Repeat("a/", 100)
	for _, piece := range []string{"{a,a}", "{a,}", "*a", "**a", "*a**", "*?", "{*,a}", "**/", "*[a]"} {
		for _, paths := range []bool{false, true} {
			g, err := compile(strings.Repeat(piece, 60)+"b*", paths)
			if err != nil || g.Match(text) {
				t.Errorf("%q repeated: matched, or failed with %v", piece, err)
			}
		}
	}
}

func TestMatchBefore(t *testing.T) {
	g, err := Compile("*" + strings.Repeat("?", 100) + "b")
	if err != nil {
		t.Fatal(err)
	}
	text := strings.Repeat("a", 170_000) + "b"
	if _, err := g.MatchBefore(text, time.Now()); !errors.Is(err, ErrTimeout) {
		t.Errorf("past the deadline: %v", err)
	}
	if matched, err := g.MatchBefore(text, time.Now().Add(time.Hour)); !matched || err != nil {
		t.Errorf("in time: %t, %v", matched, err)
	}
}

// FuzzGlob holds the translation to the library's answer.
func FuzzGlob(f *testing.F) {
	f.Add("a/**/*.g?", "a/b.go", true)
	f.Add("*a*b", "xaab", false)
	f.Add(`{a,b*}\*[^x-z]`, "bb*a", true)
	f.Fuzz(func(t *testing.T, pattern, text string, paths bool) {
		if len(pattern) > 24 || len(text) > 24 {
			t.Skip()
		}
		g, err := compile(pattern, paths)
		if checkErr := Check(pattern); (err == nil) != (checkErr == nil) {
			t.Fatalf("compile says %v, Check says %v", err, checkErr)
		}
		if err != nil {
			return
		}
		re, err := g.linear()
		if err != nil {
			t.Fatal(err)
		}
		// The library dissolves one-way braces first, which can join "**" to a "/".
		o, library, _ := parse(pattern, paths)
		if len(o.classes) == 0 && (!paths || !o.braces) && utf8.ValidString(text) && re.MatchString(text) != library.Match(text) {
			t.Errorf("%v says %t, the library the opposite", re, re.MatchString(text))
		}
	})
}
