package syntax_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/unquery/syntax"
)

func faultsOf(t *testing.T, template string, opts ...syntax.Option) syntax.ErrorList {
	t.Helper()
	_, err := syntax.Parse([]byte(template), opts...)
	faults, ok := errors.AsType[syntax.ErrorList](err)
	if !ok {
		t.Fatalf("%.100s: got %v, want an ErrorList", template, err)
	}
	return faults
}

func TestMessages(t *testing.T) {
	want := dataLines(t, "errors.txt")
	var got []string
	for _, template := range want {
		if strings.HasPrefix(template, "\t") {
			continue
		}
		got = append(got, template)
		for _, fault := range faultsOf(t, template) {
			got = append(got, fmt.Sprintf("\t%d: %s", fault.Column, fault.Message))
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

const faulty = `// é
{
  "people": [{
    "name:pets[]": "\"é\\\"\" + $uper(kind)"
  }]
}
`

func TestErrorSaysWhereHoweverTheFileIsSaved(t *testing.T) {
	forms := testkit.SavedForms([]byte(faulty))
	forms["plain"] = []byte(faulty)
	for name, src := range forms {
		t.Run(name, func(t *testing.T) {
			_, err := syntax.Parse(src)
			fault, ok := errors.AsType[*syntax.Error](err)
			if !ok {
				t.Fatalf("got %v", err)
			}
			want := `template:4:33: unknown function $uper; did you mean $upper? (in member "name:pets[]")`
			if err.Error() != want {
				t.Errorf("got  %v\nwant %s", err, want)
			}
			if got, want := fault.Caret(), `"é\"" + $uper(kind)`+"\n        ^"; got != want {
				t.Errorf("got\n%s\nwant\n%s", got, want)
			}
		})
	}
}

func TestSavedFormsGiveTheSameTree(t *testing.T) {
	clean := strings.Replace(faulty, "$uper", "$upper", 1)
	for name, src := range testkit.SavedForms([]byte(clean)) {
		if diff := cmp.Diff(mustParse(t, clean), mustParse(t, string(src))); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestFaultsThatNoLineOfTextCanHold(t *testing.T) {
	for template, want := range map[string]string{
		"":                   "template:1:1: expected a JSON value, found the end of the template",
		"[\n \"'caf\xe9'\"]": "template:2:7: the template is not UTF-8: byte 0xE9; save it as UTF-8",
		"\"a\tb\"":           `template:1:3: a JSON string cannot hold the character U+0009; write \u0009`,
		"[\"a\n\"]":          "template:1:2: the string has no closing quote on its line",
		`["a+","b+"]`:        "template:1:5: expected an expression, found the end of the string, and 1 more",
	} {
		if got := faultsOf(t, template).Error(); got != want {
			t.Errorf("%q:\ngot  %s\nwant %s", template, got, want)
		}
	}
}

func TestCaretShowsOnlyTheNeighbourhood(t *testing.T) {
	long := strings.Repeat("x", 500)
	got := faultsOf(t, `"`+long+`\t) `+long+`"`)[0].Caret()
	want := "..." + long[:59] + " ) " + long[:58] + "...\n" + strings.Repeat(" ", 63) + "^"
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestAFaultyTemplateKeepsItsSoundParts(t *testing.T) {
	tree, err := syntax.Parse([]byte(`{"#var x:a b": "1+", "y": "%x"}`))
	if err == nil {
		t.Fatal("no error")
	}
	if got, want := squeeze(syntax.Format(tree)), `{"#var x:a": null, "y": "%x"}`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestBadOptions(t *testing.T) {
	for want, option := range map[string]syntax.Option{
		"built in":         syntax.WithFunc("sum", 1),
		"ASCII letters":    syntax.WithFunc("$f", 1),
		"negative arity":   syntax.WithFunc("f", -1),
		"MaxTemplateSize":  syntax.WithLimits(syntax.Limits{MaxTemplateSize: -1}),
		"MaxTemplateDepth": syntax.WithLimits(syntax.Limits{MaxTemplateDepth: 1 << 30}),
	} {
		if _, err := syntax.Parse([]byte("1"), option); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
