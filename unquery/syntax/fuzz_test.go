package syntax_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/triglot/triglot/internal/textenc"
	"github.com/triglot/triglot/unquery/syntax"
)

// checkParse holds for any input: it is refused with errors that lie inside
// it, or its tree survives printing.
func checkParse(t failer, src []byte) {
	t.Helper()
	lines := strings.Split(string(textenc.NormalizeNewlines(textenc.Unicode(src))), "\n")
	inside := func(pos syntax.Pos) bool {
		return pos.Line >= 1 && pos.Line <= len(lines) && pos.Column >= 1 && pos.Column <= len(lines[pos.Line-1])+1
	}
	// Printing can add parentheses, so the first parse has the lower limit.
	tree, err := syntax.Parse(src, syntax.WithLimits(syntax.Limits{MaxTemplateDepth: 100}))
	if tree != nil {
		syntax.Walk(tree, func(node syntax.Node) bool {
			if !inside(node.Position()) {
				t.Fatalf("%q: a %T is at %v", src, node, node.Position())
			}
			return true
		})
	}
	if err == nil {
		checkRoundTrip(t, tree)
		return
	}
	faults, _ := errors.AsType[syntax.ErrorList](err)
	if len(faults) == 0 {
		t.Fatalf("%q: not an ErrorList: %v", src, err)
	}
	for _, fault := range faults {
		if !inside(fault.Pos) || fault.Offset > len(fault.Text) || fault.Message == "" || strings.Count(fault.Caret(), "\n") != 1 {
			t.Fatalf("%q: malformed error %#v", src, fault)
		}
	}
}

func FuzzTemplate(f *testing.F) {
	for _, line := range append(dataLines(f, "canonical.txt"), dataLines(f, "errors.txt")...) {
		if template, _, _ := strings.Cut(line, "  ⇒  "); !strings.HasPrefix(line, "\t") {
			f.Add([]byte(template))
		}
	}
	f.Add([]byte("\xff\xfe[\x00\r\x00]\x00"))
	f.Fuzz(func(t *testing.T, src []byte) { checkParse(t, src) })
}

// FuzzString spares the fuzzer the JSON around a key or string.
func FuzzString(f *testing.F) {
	for _, seed := range append([]string{
		"$if(a=1|!b!,/a.b[0]*-2,../$key)?(x)<2 >1@unique_ascending(1)",
		"a[]{'x'}?a in b||->$var(v.a).b:$key",
		"../a/'b'/$(c)/%d[]**->$each(x)->$date('2024-01-01')",
		"#func f(a,b)", `$csv("a\"b",;,false).$('x')`, "$xpath('//a[1]')+$D'2024-01-01'",
	}, soup...) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) { checkTextInEachPlace(t, text) })
}
