package plurnk_test

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/internal/textenc"
	"github.com/triglot/triglot/plurnk"
)

// matchCases names some contents. Each case wants "line:text" for every match.
type matchCases struct {
	Contents map[string]string
	Cases    []struct {
		Content string
		Matcher string
		Want    []string
	}
}

func matchOutline(t *testing.T, matcher, content string) []string {
	t.Helper()
	matches, err := plurnk.Matcher(matcher).Match(content)
	if err != nil {
		t.Fatalf("%s: %v", matcher, err)
	}
	lines := []string{}
	for _, match := range matches {
		lines = append(lines, fmt.Sprintf("%d:%s", match.Line, match.Text))
	}
	return lines
}

func TestMatch(t *testing.T) {
	file := testkit.ReadJSON[matchCases](t, "testdata/match.json")
	for _, c := range file.Cases {
		t.Run(c.Matcher, func(t *testing.T) {
			requireEqual(t, c.Matcher, c.Want, matchOutline(t, c.Matcher, file.Contents[c.Content]))
		})
	}
}

// Each case wants the texts of the matches, or null for an error.
func TestMatchRealContent(t *testing.T) {
	for _, c := range testkit.ReadJSON[[]struct {
		Name, Matcher, Content string
		Want                   []string
	}](t, "testdata/matching.json") {
		matches, err := plurnk.Matcher(c.Matcher).Match(c.Content)
		if (err != nil) != (c.Want == nil) {
			t.Errorf("%s: error %v", c.Name, err)
		}
		var texts []string
		for _, match := range matches {
			texts = append(texts, match.Text)
		}
		requireEqual(t, c.Name, c.Want, texts)
	}
}

func TestTheLargestTimeLimitDoesNotExpire(t *testing.T) {
	for _, limit := range []time.Duration{math.MaxInt64, math.MaxInt64 - 1} {
		for matcher, content := range map[plurnk.Matcher]string{
			`/(a)\1/g`: "aa", `$[?search(@, '(a)\\1')]`: `["aa"]`, "//a": "<a/>", "a*": "aa",
		} {
			if matches, err := matcher.Match(content, plurnk.WithLimits(plurnk.Limits{MaxMatchTime: limit})); len(matches) != 1 {
				t.Errorf("%s: %v, %v", matcher, matches, err)
			}
		}
	}
}

func TestMatchContentAsPeopleSaveIt(t *testing.T) {
	contents := testkit.ReadJSON[matchCases](t, "testdata/match.json").Contents
	for matcher, name := range map[string]string{"$..title": "json", "//user/text()": "xml", "E*t": "text", "main": "text", "//li | //@href": "html", "$..strict": "jsonc", "/^e\\w+/gim": "text"} {
		want := matchOutline(t, matcher, contents[name])
		for form, saved := range testkit.SavedForms([]byte(contents[name])) {
			requireEqual(t, matcher+" in "+form, want, matchOutline(t, matcher, string(saved)))
		}
	}
}

func TestContentOfTheWrongKind(t *testing.T) {
	for _, test := range []struct {
		matcher       plurnk.Matcher
		content, want string
	}{
		{"$.a", "", "not JSON: 1:1: "},
		{"$.a", "{\n\"a\": x}", "not JSON: 2:6: invalid character 'x'"},
		{"$.a", "{} {}", "not JSON: 1:4: "},
		{"$.a", "[\"caf\xe9\"]", "not JSON: 1:6: text is not UTF-8"},
		{"$.a", "/* é */ [,]", "not JSON: 1:10: invalid character ','"},
		{"$.a", "[1,,]", "not JSON: 1:4: "},
		{"$.a", `{"a":,}`, "not JSON: 1:6: "},
		{"$.a", "[1 /* 2]", "not JSON: 1:4: invalid character '/'"},
		{"$.a", "[1/**/2]", "not JSON: 1:7: "},
		{"//a", "<p>a fragment<br></p>", "not XML: 1:18: "},
		{"//a", "<htmlish><br></htmlish>", "not XML: 1:14: "},
		{"//a", "", "not XML: 1:1: "},
		{"//a", "plain words", "not XML: 1:"},
		{"//a", "<a>\n</b>", "not XML: 2:"},
		{"//a", `<!DOCTYPE a [<!ENTITY e SYSTEM "testdata/match.json">]><a>&e;</a>`, "not XML: 1:"},
	} {
		_, err := test.matcher.Match(test.content)
		if !errors.Is(err, plurnk.ErrContent) || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s on %q: got %v, want %s", test.matcher, test.content, err, test.want)
		}
	}
}

func TestHTMLEncodings(t *testing.T) {
	for page, want := range map[string]string{
		"<html><p>thé à \xeb":                                            "thé à \uFFFD",
		"<html><p>caf\xe9":                                               "café",
		"<html><meta charset=windows-1250><p>\xf1":                       "ń",
		"<html><meta charset=windows-1250><p>ń":                          "ń",
		"<html><meta charset='utf-8'><p>é\xff":                           "é\uFFFD",
		"<html><meta content='text/html; charset=Shift_JIS'><p>\x93\xfa": "日",
	} {
		requireEqual(t, page, []string{"1:" + want}, matchOutline(t, "//p/text()", page))
	}
}

func TestHTMLLimits(t *testing.T) {
	// As XML this nests 600 deep.
	requireEqual(t, "many <br>", []string{"1:<br>"}, matchOutline(t, "//br[600]", "<html>"+strings.Repeat("<br>", 600)))

	for _, test := range []struct {
		page   string
		limits plurnk.Limits
		want   string
	}{
		{strings.Repeat("<div>", 600), plurnk.Limits{}, "MaxDataDepth (512)"},
		{strings.Repeat("<div>", 20), plurnk.Limits{MaxDataDepth: 10}, "MaxDataDepth (10)"},
		{strings.Repeat("<div>", 600), plurnk.Limits{MaxDataDepth: 1000}, "HTML nests more than 512 deep"},
		{"<p><a href=" + strings.Repeat("x", 10_000) + ">" + strings.Repeat("<p>x", 500), plurnk.Limits{}, "many times its size"},
		{"<p class=a>" + strings.Repeat("<p>x", 100_000), plurnk.Limits{MaxMatchTime: time.Microsecond}, "MaxMatchTime"},
	} {
		test.limits.MaxMatchTime = cmp.Or(test.limits.MaxMatchTime, time.Minute)
		_, err := plurnk.Matcher("//p").Match("<html>"+test.page, plurnk.WithLimits(test.limits))
		requireLimit(t, test.page, err, test.want)
	}
}

func TestPathMatch(t *testing.T) {
	for _, test := range []struct {
		glob plurnk.Path
		path string
		want bool
	}{
		{"known://lang/??.json", "known://lang/fr.json", true},
		{"known://lang/??.json", "known://lang/f/.json", false},
		{"known://*", "known://a/b", false},
		{"known://**", "known://a/b", true},
		{"log://**/error", "log://error", true},
		{"config/**/*.xml", "config/a.xml", true},
		{"src/*.{js,ts}", "src/a.ts", true},
		{"[^a-c0-9]", "d", true},
		{`C:\work\{a}`, `C:\work\{a}`, true},
		{"{a,b}", "a", false},
		{"pages/[id].tsx", "pages/[id].tsx", true},
		{"pages/[user-id].tsx", "pages/[user-id].tsx", true},
		{"pages/[user-id].tsx", "pages/u.tsx", false},
		{"app/[[...user-id]]/[a-z]*.tsx", "app/[[...user-id]]/page.tsx", true},
		{"notes [draft", "notes [draft", true},
		{"", "", false},
	} {
		if got, err := test.glob.Match(test.path); got != test.want || err != nil {
			t.Errorf("%s on %s = %t, %v", test.glob, test.path, got, err)
		}
	}
	if compiled, err := plurnk.Path("[user-id].tsx").Compile(); err != nil || !compiled.Match("[user-id].tsx") {
		t.Errorf("a compiled path does not match itself: %v", err)
	}
	_, err := plurnk.Path("a[").Match("a")
	requireEqual(t, "a[", "invalid path glob: unclosed '['", fmt.Sprint(err))
}

// FuzzMatch checks that a matcher that parses also compiles, and that matches
// lie within the content.
func FuzzMatch(f *testing.F) {
	file := testkit.ReadJSON[matchCases](f, "testdata/match.json")
	for _, c := range file.Cases {
		f.Add(c.Matcher, file.Contents[c.Content])
	}
	f.Fuzz(func(t *testing.T, body, content string) {
		matcher := plurnk.Matcher(body)
		_, parseErr := plurnk.Format(&plurnk.Find{Matcher: matcher})
		compiled, err := matcher.Compile(plurnk.WithLimits(plurnk.Limits{MaxMatchTime: 50 * time.Millisecond}))
		if (err == nil) != (parseErr == nil) {
			t.Fatalf("parsing says %v, compiling says %v", parseErr, err)
		}
		if err != nil {
			return
		}
		matches, err := compiled.Match(content)
		if err != nil && strings.Contains(err.Error(), "runtime error") {
			t.Fatal(err)
		}
		verbatim := matcher.Dialect() == plurnk.DialectGlob || matcher.Dialect() == plurnk.DialectRegex
		if body != "" {
			content = string(textenc.Unicode([]byte(content)))
		}
		for _, match := range matches {
			if match.Line > 1+strings.Count(content, "\n")+strings.Count(content, "\r") ||
				verbatim && (match.Line < 1 || !strings.Contains(content, match.Text)) {
				t.Fatalf("%+v is not in the content", match)
			}
		}
	})
}
