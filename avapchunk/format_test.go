package avapchunk_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/triglot/triglot/avapchunk"
)

func TestFormatIsChosenByExtension(t *testing.T) {
	retrieval, listsMDX := avapchunk.ForRetrieval(), mustParseConfig(t, []byte(`{"language": "x", "file_extensions": [".mdx", ".txt"]}`))
	const markdown, text, code, python = "section A", "section ", "statement ", "import "
	for _, test := range []struct {
		name string
		opts []avapchunk.Option
		want string
	}{
		{"a.MDX", nil, markdown},
		{"a.qmd", []avapchunk.Option{avapchunk.WithMarkdown(".QMD")}, markdown},
		{"a.md", []avapchunk.Option{avapchunk.WithPlainText(".md")}, text},
		{"a.txt", []avapchunk.Option{retrieval}, text},
		{"a.txt", []avapchunk.Option{avapchunk.WithMarkdown(".txt"), retrieval}, markdown},
		{"a.txt", []avapchunk.Option{avapchunk.WithMarkdown(".txt"), avapchunk.WithPlainText(".txt")}, text},
		{"a.md.txt", []avapchunk.Option{avapchunk.WithMarkdown(".md.txt"), avapchunk.WithPlainText(".txt")}, markdown},
		{"a.bzl", []avapchunk.Option{avapchunk.WithCode(avapchunk.PythonConfig(), ".bzl")}, python},
		{"a.py", []avapchunk.Option{avapchunk.WithCode(avapchunk.PythonConfig(), ".bzl")}, python},
		{"a.mdx", []avapchunk.Option{avapchunk.WithConfigs(listsMDX)}, code},
		{"a.txt", []avapchunk.Option{avapchunk.WithConfigs(listsMDX), retrieval}, code},
	} {
		s := mustChunk(t, test.name, "# A\nimport b", test.opts...)[0]
		if got := s.BlockType + " " + s.Section; got != test.want || s.Warnings != nil {
			t.Errorf("%s with %d options: got %q and %q, want %q", test.name, len(test.opts), got, s.Warnings, test.want)
		}
	}
}

func TestUnlistedExtensionWarns(t *testing.T) {
	for name, want := range map[string]string{
		"book.txt":   `line 1: no config lists the extension ".txt", so the file was read as avap code`,
		"a.b/README": "line 1: the name has no extension, so the file was read as avap code",
	} {
		segments := mustChunk(t, name, "x = 1\nf()")
		if len(segments[0].Warnings) != 1 || !strings.HasPrefix(segments[0].Warnings[0], want) || segments[1].Warnings != nil {
			t.Errorf("got %s", marshal(t, segments))
		}
	}
}

func TestEachPieceOfForRetrievalWorksAlone(t *testing.T) {
	const page, program = "# *A*\n[b](c.md)", "// why\nx = 1\nf()"
	for _, test := range []struct {
		option    avapchunk.Option
		name, src string
		want      []string // the section and content of each chunk
	}{
		{avapchunk.WithPlainTitles(), "a.md", page, []string{"A", page}},
		{avapchunk.WithTrailInContent(), "a.md", page, []string{"*A*", "*A*\n" + page}},
		{avapchunk.WithoutLinkTargets(), "a.md", page, []string{"*A*", "# *A*\n[b]"}},
		{avapchunk.WithEvenParts(), "a.md", "A a. B b. C c. D d. E e. F f.", []string{"", "A a. B b. C c.", "", " D d. E e. F f."}},
		{avapchunk.WithCommentsInContent(), "a.avap", program, []string{"", "// why\nx = 1", "", "f()"}},
		{avapchunk.WithScrapsJoined(), "a.avap", program, []string{"", "x = 1\nf()"}},
	} {
		var got []string
		for _, s := range mustChunk(t, test.name, test.src, test.option, avapchunk.WithMaxSize(25)) {
			got = append(got, s.Section, s.Content)
		}
		if diff := cmp.Diff(test.want, got); diff != "" {
			t.Errorf("(-want +got):\n%s", diff)
		}
	}
}

func TestDefaultsOfForRetrievalGiveWay(t *testing.T) {
	size := func(name, src string, opts ...avapchunk.Option) (total, largest int) {
		for _, s := range mustChunk(t, name, src, slices.Concat(opts, []avapchunk.Option{avapchunk.ForRetrieval()})...) {
			total, largest = total+len(s.Content), max(largest, len(s.Content))
		}
		return total, largest
	}
	program, prose := strings.Repeat("x = 1\n", 1000), strings.Repeat("A sentence. ", 1000)+"End."
	if _, largest := size("a.avap", program); largest > 2000 {
		t.Errorf("a chunk of code has %d characters", largest)
	}
	if _, largest := size("a.avap", program, avapchunk.WithMaxSize(7000)); largest != len(program)-1 {
		t.Errorf("under a larger limit, the largest has %d", largest)
	}
	if total, _ := size("a.txt", prose); total <= len(prose) {
		t.Error("running text has no overlap")
	}
	if total, _ := size("a.txt", prose, avapchunk.WithOverlap(0)); total != len(prose) {
		t.Errorf("with no overlap, %d characters give %d", len(prose), total)
	}
}
