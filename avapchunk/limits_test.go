package avapchunk_test

import (
	"errors"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/triglot/triglot/avapchunk"
)

func TestLimits(t *testing.T) {
	tests := []struct {
		limits           avapchunk.Limits
		file, within, by string // within+by is beyond the limit
		place, field     string
	}{
		{avapchunk.Limits{MaxFileSize: 5}, "a.avap", "x = 1", "0", "a.avap: ", "MaxFileSize is 5"},
		{avapchunk.Limits{MaxLines: 2}, "a.avap", "a\nb\n", "c", "a.avap: ", "MaxLines is 2"},
		{avapchunk.Limits{MaxLines: 4}, "a.md", "> > a\n> > b\n", "> > c", "a.md:3: ", "MaxLines is 4"},
		{avapchunk.Limits{MaxBlockDepth: 2}, "a.avap", "try()\ntry()\n", "try()", "a.avap:3: ", "MaxBlockDepth is 2"},
		{avapchunk.Limits{MaxMarkdownDepth: 2}, "a.md", "a\n\n> - ", "> b", "a.md:3: ", "MaxMarkdownDepth is 2"},
		{avapchunk.Limits{MaxOutputSize: 300}, "a.avap", "x = 1\n", "f()", "a.avap:2: ", "MaxOutputSize is 300"},
	}
	for _, test := range tests {
		mustChunk(t, test.file, test.within, avapchunk.WithLimits(test.limits))
		_, err := avapchunk.Chunk(test.file, []byte(test.within+test.by), avapchunk.WithLimits(test.limits))
		checkLimitError(t, err, test.place, test.field)
	}
}

func checkLimitError(t *testing.T, err error, place, field string) {
	t.Helper()
	if !errors.Is(err, avapchunk.ErrLimit) || !strings.HasPrefix(err.Error(), place) || !strings.Contains(err.Error(), "Limits."+field) {
		t.Errorf("got %v, want ErrLimit at %q for %s", err, place, field)
	}
}

func TestRegexTime(t *testing.T) {
	const slow = `"pattern": "(?=a)(a|aa)+$"}]`
	for _, members := range []string{`"statements": [{"name": "n", ` + slow, `"semantic_tags": [{"tag": "t", ` + slow} {
		_, err := avapchunk.Chunk("a.x", []byte("\n"+strings.Repeat("a", 100)+"b"),
			avapchunk.WithConfigs(mustParseConfig(t, configWith(members))),
			avapchunk.WithLimits(avapchunk.Limits{MaxRegexTime: 20 * time.Millisecond}))
		checkLimitError(t, err, "a.x:2: ", "MaxRegexTime is 20ms")
	}
}

func TestHostileNesting(t *testing.T) {
	for _, test := range []struct{ file, unit, field string }{
		{"a.avap", "function f() {\n", "MaxBlockDepth"},
		{"a.avap", "function f(\n", "MaxBlockDepth"},
		{"a.md", ">", "MaxMarkdownDepth"},
		{"a.md", "1. ", "MaxMarkdownDepth"},
	} {
		_, err := avapchunk.Chunk(test.file, []byte(strings.Repeat(test.unit, 100_000)))
		checkLimitError(t, err, test.file, test.field)
	}
}

// Quadratic work on any of these would take minutes, and quadratic output gigabytes.
func TestHostileSizes(t *testing.T) {
	const n, limit = 300_000, 200
	r := strings.Repeat
	for name, src := range map[string]string{
		"brackets.avap":  r("(", n),
		"calls.avap":     r("addVar(a,\n", n/10),
		"quotes.avap":    r(`"\`, n/2),
		"paths.avap":     r("/*)", n/3),
		"spaces.avap":    r(" ", n) + r("a", n) + r(" ", n) + r("\n", n) + "b",
		"signature.avap": "function f(" + r("a,", n/2) + ") {\n}\n" + r("a=1\nb\n", 2000),
		"brackets.md":    r("[", n),
		"heading.md":     "# " + r("a ", n/2) + "\n" + r("## b\nc\n", 2000),
		"info.md":        "```" + r("a ", n/2) + "\n" + r("b\n", n/10),
		"spaces.md":      "a." + r(" ", 10*n) + "b",
		"links.md":       r("[a](", n/4) + "\n\n" + r("[a](b) ", n/7),
		"tags.md":        r("<a b=\"{", n/7),
		"tables.md":      r("<table>\n", n/8),
		"rows.md":        "<table><tr><th>a</th></tr>" + r("<tr><td>b</td></tr>", n/19) + "</table>",
		"closers.md":     "a\n" + r("</p>\n", n/5),
		"labels.md":      r(":::a\n", n/5) + ":::\n# b",
		"math.md":        r("\\begin{a}\n\\[\n$$\n{/*\n", n/20),
		"definitions.md": r("[a]: b\n", n/7) + "c\n---",
		"table.md":       "|" + r("a|", n/2) + "\n|" + r("-|", n/2) + "\n" + r("|b|\n", n/10),
	} {
		segments := mustChunk(t, name, src, avapchunk.WithMaxSize(limit))
		checkSize(t, segments, limit, utf8.RuneCountInString)
		if size := len(marshal(t, segments)); size > 20*len(src) {
			t.Errorf("%s: %d bytes give %d", name, len(src), size)
		}
	}
}

func TestWarningsOfOneChunkAreCapped(t *testing.T) {
	warnings := mustChunk(t, "a.avap", strings.Repeat("end()\n", 100))[0].Warnings
	if len(warnings) != 21 || warnings[20] != "line 21: 80 more warnings from here on" {
		t.Errorf("got %q", warnings)
	}
}
