package markdown

import (
	"context"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/yuin/goldmark/text"
	"pgregory.net/rapid"

	"github.com/triglot/triglot/avapchunk/internal/source"
	"github.com/triglot/triglot/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// skimmingDiff compares the outline of src with that from goldmark alone.
func skimmingDiff(src string) string {
	t, limits := source.NewText(src), Limits{MaxDepth: 20, MaxLines: 100_000}
	want, wantErr := parse(context.Background(), t, []byte(src), limits, func(r text.Reader, _ *outliner) text.Reader { return r })
	got, gotErr := Parse(context.Background(), t, []byte(src), limits)
	if wantErr != nil || gotErr != nil {
		return cmp.Diff(wantErr != nil, gotErr != nil)
	}
	return cmp.Diff(want, got, cmp.AllowUnexported(Document{}, heading{}, source.Text{}))
}

var sampleLines = []string{
	"", "", " ", "text", "`code`", "[a]: /url", "a | b", "-|-", ":-:", "===", "---", "# head", "- item", "-", "1. item", "> quote", "    code",
	"```", "```", "````", "``` ", " ```", "    ```", "```go", "``` a`b", "~~~", "> ```", "- ```", "<div>", "<!--", "-->", "key: value",
	"text:", "$$", "!!! note", ":::", ":::tip", ":   meaning", "<Tab>", "</Tab>", "{{< highlight sh >}}", "{{< /highlight >}}", "\t```", "\ttext",
	"## head #", "# ", "####### a", "- item:", "* item", "10) item", "1.  item", "-     item", "  text", "    text", "      text", "  - item", "**bold**", "***", "_ _ _", "\u00a0",
	"<table><tr><td>", "</table>", "text</summary>", "\\[", "\\]", "<Tab>```sh", "```</Tab>", "{{< highlight sh", ">}}", "export const a = `", "`;",
}

func TestSkimmingListsChangesNothing(t *testing.T) {
	lines := rapid.SampledFrom([]string{"", "", "- a", "- b:", "-  c", "1. d", "22. e", "f", " g", "  h", "    i", "      j", "# k", "```", "- - l"})
	rapid.Check(t, func(t *rapid.T) {
		for _, lines := range rapid.SliceOfN(rapid.SliceOfN(lines, 1, 7), 20, 20).Draw(t, "documents") {
			if diff := skimmingDiff(strings.Join(lines, "\n")); diff != "" {
				t.Fatalf("%q:\n%s", lines, diff)
			}
		}
	})
}

func TestSkimmingChangesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for _, lines := range rapid.SliceOfN(rapid.SliceOf(rapid.SampledFrom(sampleLines)), 20, 20).Draw(t, "documents") {
			if diff := skimmingDiff(strings.Join(lines, "\n")); diff != "" {
				t.Fatalf("%q:\n%s", lines, diff)
			}
		}
	})
}

// A spy is a reader that notes the lines at which goldmark looks.
type spy struct {
	text.Reader
	seen *strings.Builder
}

func (s spy) PeekLine() ([]byte, text.Segment) {
	line, segment := s.Reader.PeekLine()
	s.seen.Write(line)
	return line, segment
}

// If a new goldmark stops calling SkipBlankLines between top-level blocks, the
// chunks stay right but take twice as long. This test then fails.
func TestGoldmarkLetsTheSkimmerAct(t *testing.T) {
	const src = "skimmed\n\n# skimmed\n\n> parsed\n\n```\nskimmed\n```\n> parsed\n\n- skimmed\n- skimmed\n\nskimmed\n"
	var seen strings.Builder
	_, err := parse(t.Context(), source.NewText(src), []byte(src), Limits{MaxDepth: 20, MaxLines: 100},
		func(r text.Reader, o *outliner) text.Reader { return spy{skimmer{r, o}, &seen} })
	if err != nil || strings.Contains(seen.String(), "skimmed") || !strings.Contains(seen.String(), "parsed") {
		t.Errorf("goldmark looked at %q, with the error %v", seen.String(), err)
	}
}

func TestSkimmingTheSpecification(t *testing.T) {
	spec := string(testkit.ReadFile(t, testkit.Corpus(t, "markdown", "commonmark-spec.md")))
	documents := []string{spec}
	for _, example := range strings.Split(spec, "` example\n")[1:] {
		input, _, _ := strings.Cut(example, "\n.\n")
		documents = append(documents, strings.ReplaceAll(input, "→", "\t"))
	}
	for _, document := range documents {
		if diff := skimmingDiff(document); diff != "" {
			t.Errorf("%.200q:\n%s", document, diff)
		}
	}
}

func FuzzSkimming(f *testing.F) {
	f.Add(strings.Join(sampleLines, "\n"))
	f.Add("---\na: 1\n---\ntext\n\n```go\ncode\n```\n- a\n\nmore")
	f.Fuzz(func(t *testing.T, src string) {
		if diff := skimmingDiff(strings.ReplaceAll(strings.ToValidUTF8(src, ""), "\r", "")); diff != "" {
			t.Fatal(diff)
		}
	})
}
