package syntax_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/unquery/internal/gen"
	"github.com/triglot/triglot/unquery/syntax"
)

func TestMain(m *testing.M) { testkit.Main(m) }

type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func mustParse(t failer, template string, opts ...syntax.Option) syntax.Template {
	t.Helper()
	tree, err := syntax.Parse([]byte(template), opts...)
	if err != nil {
		t.Fatalf("%s: %v", template, err)
	}
	return tree
}

func diffTrees(want, got syntax.Node) string {
	return cmp.Diff(want, got, cmpopts.IgnoreTypes(syntax.Pos{}))
}

func checkRoundTrip(t failer, tree syntax.Template, opts ...syntax.Option) {
	t.Helper()
	text := syntax.Format(tree)
	if !json.Valid([]byte(text)) {
		t.Fatalf("not JSON: %s", text)
	}
	if diff := diffTrees(tree, mustParse(t, text, opts...)); diff != "" {
		t.Fatalf("%s parses to another tree:\n%s", text, diff)
	}
}

func jsonString(text string) string {
	quoted, _ := json.Marshal(text)
	return string(quoted)
}

// dataLines returns the lines of a data file, less blank lines and comments.
func dataLines(tb testing.TB, name string) []string {
	var lines []string
	for line := range strings.Lines(string(testkit.ReadFile(tb, "testdata/"+name))) {
		if line = strings.TrimSuffix(line, "\n"); line != "" && !strings.HasPrefix(line, "# ") {
			lines = append(lines, line)
		}
	}
	return lines
}

func TestCanonicalForms(t *testing.T) {
	for _, line := range dataLines(t, "canonical.txt") {
		written, want, differs := strings.Cut(line, "  ⇒  ")
		if !differs {
			want = written
		}
		t.Run(written, func(t *testing.T) {
			tree := mustParse(t, written, syntax.WithFunc("host", 1))
			if got := strings.NewReplacer("\n", " ").Replace(syntax.Format(tree)); squeeze(got) != want {
				t.Errorf("got  %s\nwant %s", squeeze(got), want)
			}
			checkRoundTrip(t, tree, syntax.WithFunc("host", 1))
		})
	}
}

func squeeze(text string) string {
	return strings.NewReplacer("{ ", "{", " }", "}").Replace(strings.Join(strings.Fields(text), " "))
}

func TestGeneratedTemplatesRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 2 {
			checkRoundTrip(t, mustParse(t, gen.StoreTemplate().Draw(t, "template")))
		}
	})
}

// soup holds the tokens whose neighbours decide what they mean.
var soup = []string{
	"a", "a", "0", "1.5", "true", "mod", "in", "'q'", "'`'", "`b`", "%v", "$key", "$(a)", "$(", "$parent", "$each(", "$var(v",
	".", ".", "..", "../", "/", "<<", "[", "]", "[]", "[0]", "{}", "(", ")", "**", "-", "+", "*", "=", "!", "<", "&", "|", "||", "||",
	":", "->", "?", "?a!", "?(a=1)", "@ascending", " ",
}

func TestWhateverParsesRoundTrips(t *testing.T) {
	tokens := rapid.SliceOfN(rapid.SampledFrom(soup), 1, 8)
	rapid.Check(t, func(t *rapid.T) {
		for range 50 {
			checkTextInEachPlace(t, strings.Join(tokens.Draw(t, "tokens"), ""))
		}
	})
}

func checkTextInEachPlace(t failer, text string) {
	for _, template := range []string{
		jsonString(text),
		`{"#if":` + jsonString(text) + `}`,
		`{` + jsonString(text) + `:1}`,
		`{` + jsonString("k:"+text) + `:1}`,
		`{` + jsonString("k:"+text+"||z") + `:1}`,
		`{` + jsonString("k->"+text) + `:1}`,
	} {
		checkParse(t, []byte(template))
	}
}

func TestFormatIndentsObjects(t *testing.T) {
	got := syntax.Format(mustParse(t, `[{"a":{"b":[1,2],"c":{}}}]`))
	want := "[{\n  \"a\": {\n    \"b\": [1, 2],\n    \"c\": {}\n  }\n}]"
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestFormatOfADeepTemplateStaysSmall(t *testing.T) {
	template := strings.Repeat(`{"a":`, 900) + "1" + strings.Repeat("}", 900)
	if size := len(syntax.Format(mustParse(t, template))); size > 2*len(template) {
		t.Errorf("%d bytes print as %d", len(template), size)
	}
}

func TestFormatOfEachKindOfNode(t *testing.T) {
	var got []string
	syntax.Walk(mustParse(t, `{"k->/a?b!": "c@descending"}`), func(node syntax.Node) bool {
		got = append(got, squeeze(syntax.Format(node)))
		return true
	})
	want := []string{
		`{"k->/a?b!": "c@descending"}`, `"k->/a?b!": "c@descending"`,
		"k", "->/a", "a", "'a'", "?b!", "b!", "b", `"c@descending"`, "c", "@descending",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
