package jsonread

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/triglot/triglot/unquery/internal/value"
)

// checkBuilder holds a builder to the parser, on a text that starts with a
// container. It may give up on a sound one only for a comment or a long number.
func checkBuilder(t rapid.TB, text string, shape *Shape) {
	t.Helper()
	const maxDepth = 4
	var b builder
	if b.start(new(parser), text); strings.IndexAny(strings.TrimLeft(text, " "), "[{") != 0 {
		return
	}
	got, k := b.value(0, 0, shape, maxDepth)
	p := parser{scanner: scanner{text: text, final: true, maxDepth: maxDepth}}
	var want value.Value
	var end int
	fault := p.attempt(func() { want, end = p.value(0, shape) })
	switch {
	case k != gaveUp && (fault != nil || got.String() != want.String() || got.Size() != want.Size() || b.after(k-1) != end):
		t.Fatalf("%q: got %s, want %s, %v", text, got, want, fault)
	case k == gaveUp && fault == nil && end == len(text) && !strings.Contains(text, "/") && !hasLongNumber(text):
		t.Fatalf("%q: the builder gave up", text)
	}
}

func hasLongNumber(text string) bool {
	for digits := range strings.FieldsFuncSeq(text, func(r rune) bool { return r < '0' || r > '9' }) {
		if len(digits) >= 64 {
			return true
		}
	}
	return false
}

func TestBuilderAgreesWithParser(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := strings.NewReplacer("/*\n{*/", "\t", "//}{", "").Replace("[" + drawJSON(t, 4) + "]")
		shape := shapeFromBits(new(Shape), rapid.Uint16().Draw(t, "shape"), 3)
		for _, text := range []string{text, damage(t, text)} {
			for padding := range 64 {
				checkBuilder(t, strings.Repeat(" ", padding)+text, shape)
			}
		}
	})
}

// everyText calls check with each text of up to length parts.
func everyText(start string, parts []string, length int, check func(string)) {
	if check(start); length > 0 {
		for _, part := range parts {
			everyText(start+part, parts, length-1, check)
		}
	}
}

func TestBuilderAgreesOnEveryShortText(t *testing.T) {
	for _, c := range []struct {
		before, after string
		parts         []string
	}{
		{"[", "]", []string{"{ ", " }", "[", "]", ",", ":", `"a"`, "1 "}},
		{`{"a"`, "}", []string{"{", "}", "[ ", " ]", ",", ":", `"a"`, "null"}},
		{"[", "]", []string{"0", "1", "-", ".", "e", "+", " ", "true"}},
		{`["`, `"]`, []string{`\`, `"`, "u", "00e9", ",", "\t", "é", "\xC3"}},
	} {
		count := 0
		everyText("", c.parts, 5, func(middle string) {
			// The end of a chunk of 64 bytes falls at each place in turn.
			count++
			text := strings.Repeat(" ", 54+count%11) + c.before + middle + c.after
			checkBuilder(t, text, Whole())
			checkBuilder(t, text, new(Shape))
		})
	}
}

func TestBuilderRefusesANumberTooLargeForAFloat(t *testing.T) {
	for _, number := range []string{"1e308", "1e309", "-1E+309", strings.Repeat("9", 308), strings.Repeat("9", 309), strings.Repeat("9", 60) + "e250"} {
		checkBuilder(t, `{"a":`+number+"}", new(Shape))
		checkBuilder(t, "["+number+"]", Whole())
	}
}
