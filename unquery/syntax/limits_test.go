package syntax_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/triglot/triglot/unquery/syntax"
)

// shapes gives each way to make a tree n levels tall.
func shapes(n int) map[string]string {
	times := func(text string) string { return strings.Repeat(text, n) }
	key := func(text string) string { return `{"k` + text + `":1}` }
	return map[string]string{
		"arrays":               times("[") + times("]"),
		"objects":              times(`{"a":`) + "1" + times("}"),
		"parentheses":          `"` + times("(") + "1" + times(")") + `"`,
		"condition in parens":  `"1?` + times("(") + "a=1" + times(")") + `"`,
		"operand in parens":    `"1?` + times("(") + "a" + times(")") + `=1"`,
		"sums":                 `"1` + times("+1") + `"`,
		"products":             `"1` + times("*1") + `"`,
		"fields":               `"a` + times(".a") + `"`,
		"fields of a variable": `"%v` + times(".a") + `"`,
		"indexes":              `"a` + times("[0]") + `"`,
		"nested indexes":       `"` + times("[") + times("]") + `"`,
		"roots":                `"` + times("/") + `a"`,
		"parents":              `"` + times("../") + `a"`,
		"calls":                `"` + times("$int(") + "1" + times(")") + `"`,
		"conditionals":         `"` + times("$if(") + "1" + times("!,1,1)") + `"`,
		"negations":            `"1?` + times("!") + `a!"`,
		"ors":                  `"1?a!` + times("|a!") + `"`,
		"ands":                 `"1?a!` + times("&a!") + `"`,
		"modifiers":            key(times(":a")),
		"bare colons":          key(times(":")),
		"brackets":             key(":" + times("[]")),
		"alternatives":         key(":a" + times("||a")),
		"arrows":               key(times("->a")),
		"segments":             key("->" + times("/a")),
		"steps up":             key("->" + times("../")),
	}
}

func TestDepthLimit(t *testing.T) {
	for name, template := range shapes(50_000) {
		err := faultsOf(t, template)
		if !errors.Is(err, syntax.ErrLimit) || !strings.Contains(err.Error(), "Limits.MaxTemplateDepth (1000)") || len(err.Error()) > 300 {
			t.Errorf("%s: got %.400v", name, err)
		}
	}
}

// A parser that tried again at each parenthesis would never finish this.
func TestDeepTemplatesWithinTheLimit(t *testing.T) {
	for name, template := range shapes(400) {
		if _, err := syntax.Parse([]byte(template)); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	for name, template := range shapes(2000) {
		if _, err := syntax.Parse([]byte(template), syntax.WithLimits(syntax.Limits{MaxTemplateDepth: 5000})); err != nil {
			t.Errorf("%s, with a higher limit: %v", name, err)
		}
	}
}

func TestShortChainsAddUp(t *testing.T) {
	chain := strings.Repeat("+1", 100)
	for name, template := range map[string]string{
		"in a string":    `"` + strings.Repeat("(", 100) + "1" + strings.Repeat(chain+")", 100) + `"`,
		"across members": strings.Repeat(`{"k`+strings.Repeat(":a", 100)+`":`, 100) + "1" + strings.Repeat("}", 100),
	} {
		if err := faultsOf(t, template); !errors.Is(err, syntax.ErrLimit) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestWidthIsNotDepth(t *testing.T) {
	mustParse(t, "{"+strings.Repeat(`"k:a:b[]":["a.b+1"],`, 20_000)+`"k":1}`)
}

func TestSizeLimit(t *testing.T) {
	err := faultsOf(t, `"abcd"`, syntax.WithLimits(syntax.Limits{MaxTemplateSize: 5}))
	if !errors.Is(err, syntax.ErrLimit) || !strings.Contains(err.Error(), "Limits.MaxTemplateSize (5 bytes)") {
		t.Errorf("got %v", err)
	}
	if err := faultsOf(t, `"`+strings.Repeat("a", 10<<20)+`"`); !errors.Is(err, syntax.ErrLimit) {
		t.Errorf("a 10 MB line: got %v", err)
	}
}

func TestAnOrdinaryFaultIsNotALimit(t *testing.T) {
	if err := faultsOf(t, `"a+"`); errors.Is(err, syntax.ErrLimit) {
		t.Errorf("got %v", err)
	}
}

func TestFaultsAreCapped(t *testing.T) {
	for _, fault := range []string{"$int(", "$nope", "$call(nope)"} {
		faults := faultsOf(t, "["+strings.Repeat(fmt.Sprintf("%q,", fault), 50_000)+"1]")
		if last := faults[len(faults)-1]; len(faults) != 101 || last.Message != "too many errors" {
			t.Errorf("%s: %d faults, the last being %v", fault, len(faults), last)
		}
	}
}
