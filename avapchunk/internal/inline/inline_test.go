package inline

import (
	"slices"
	"testing"

	"github.com/triglot/triglot/avapchunk/internal/source"
)

func TestPlain(t *testing.T) {
	for heading, want := range map[string]string{
		"[`1.2`](https://example.com/a_(b)) *notes* {#v12}": "1.2 notes",
		`Limits\(new\)<a name="x"></a>`:                     "Limits(new)",
		"![logo](a.png) [![CI](b.svg)](c) [ref][1] [1.0]":   "logo CI ref [1.0]",
		"Setup { #id .class }":                              "Setup",
		"Setup {: data-toc-label='a' }":                     "Setup",
		"Setup {/* #id */}":                                 "Setup",
		`Setup \{#id}`:                                      "Setup",
		`Setup <Badge text="new" /> {{< icon a >}}`:         "Setup",
		"**Bold _and_ more** ~~old~~ __Strong words__":      "Bold and more old Strong words",
		"GET /users/{id}":                                   "GET /users/{id}",
		"Vec<T> and git clone <url>":                        "Vec<T> and git clone <url>",
		"<small>a</small> &amp; <https://example.com>":      "a & https://example.com",
		"snake_case_name, __init__ and 2 * 3 * 4":           "snake_case_name, __init__ and 2 * 3 * 4",
		"`*args*` and `<b>&amp;\\.`":                        "*args* and <b>&amp;\\.",
	} {
		if got := Plain(heading); got != want {
			t.Errorf("%s: got %q, want %q", heading, got, want)
		}
	}
}

func TestSpansAndTargets(t *testing.T) {
	const text = "a < b, [![c](d)](e) `[f](g)` \\[h](i) [j](k \"l\") <M n={1 > 0} o='>'> [p\n\nq](r) <a id=\"s\"></a>"
	check := func(spans []source.Span, want ...string) {
		t.Helper()
		var got []string
		for _, span := range spans {
			got = append(got, span.In(text))
		}
		if !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	check(Spans(text), "[![c](d)](e)", "`[f](g)`", `[j](k "l")`, "<M n={1 > 0} o='>'>", `<a id="s">`, "</a>")
	check(Targets(text), "(d)", "(e)", `<a id="s"></a>`)
}
