package avapchunk

import (
	"io/fs"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/tmc/langchaingo/textsplitter"

	"github.com/triglot/triglot/avapchunk"
	"github.com/triglot/triglot/internal/bench/measure"
	"github.com/triglot/triglot/internal/testkit"
)

func chunk(tb testing.TB, name string, src []byte) []avapchunk.Segment {
	segments, err := avapchunk.Chunk(name, src)
	if err != nil {
		tb.Fatal(err)
	}
	return segments
}

func TestPlainChunkerAgrees(t *testing.T) {
	src := program(1, 200)
	if diff := cmp.Diff(newPlainChunker(t).chunk("a.avap", src), chunk(t, "a.avap", src)); diff != "" {
		t.Errorf("(-plain +ours):\n%s", diff)
	}
}

// BenchmarkCode has a target of 10 x-plain.
func BenchmarkCode(b *testing.B) {
	measure.Cores(b, 1)
	src, plain := program(1, 200), newPlainChunker(b)
	measure.Ratio(b, "x-plain", func() { chunk(b, "a.avap", src) }, func() { plain.chunk("a.avap", src) })
}

func splitWithLangChain(tb testing.TB, text string) []string {
	splitter := textsplitter.NewMarkdownTextSplitter(
		textsplitter.WithCodeBlocks(true), textsplitter.WithChunkSize(2000), textsplitter.WithChunkOverlap(0))
	chunks, err := splitter.SplitText(text)
	if err != nil {
		tb.Fatal(err)
	}
	return chunks
}

// The two splitters cut in different places, but must keep the same words.
func TestLangChainKeepsTheSameText(t *testing.T) {
	src := manual(1, 20)
	var ours []string
	for _, s := range chunk(t, "a.md", src) {
		ours = append(ours, strings.Fields(s.Content)...)
	}
	if diff := cmp.Diff(strings.Fields(strings.Join(splitWithLangChain(t, string(src)), " ")), ours); diff != "" {
		t.Errorf("(-langchaingo +ours):\n%s", diff)
	}
}

// BenchmarkMarkdown has a target of 6 x-langchaingo.
func BenchmarkMarkdown(b *testing.B) {
	measure.Cores(b, 1)
	src := testkit.ReadFile(b, testkit.Corpus(b, "markdown", "commonmark-spec.md"))
	text := string(src)
	measure.Ratio(b, "x-langchaingo", func() { chunk(b, "spec.md", src) }, func() { splitWithLangChain(b, text) })
}

// BenchmarkTree has a target of at most 12 x-time for ten times the files.
func BenchmarkTree(b *testing.B) {
	measure.Cores(b, 1)
	chunker, err := avapchunk.New(avapchunk.WithNearDuplicates(0.85))
	if err != nil {
		b.Fatal(err)
	}
	walk := func(fsys fs.FS) func() {
		return func() {
			for _, err := range chunker.ChunkFS(b.Context(), fsys) {
				if err != nil {
					b.Fatal(err)
				}
			}
		}
	}
	measure.Ratio(b, "x-time", walk(onDisk(b, tree(50))), walk(onDisk(b, tree(500))))
}

// onDisk copies a tree, because a MapFS reads all its keys to list one folder.
func onDisk(b *testing.B, fsys fs.FS) fs.FS {
	dir := b.TempDir()
	if err := os.CopyFS(dir, fsys); err != nil {
		b.Fatal(err)
	}
	return os.DirFS(dir)
}
