package langchain

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
	"github.com/pkoukk/tiktoken-go"
	loader "github.com/pkoukk/tiktoken-go-loader"
	"github.com/tmc/langchaingo/schema"
	"github.com/tmc/langchaingo/textsplitter"

	"github.com/triglot/triglot/avapchunk"
)

func split(pages []schema.Document) ([]schema.Document, error) {
	chunker, err := avapchunk.New(avapchunk.WithMaxSize(1000))
	if err != nil {
		return nil, err
	}
	return textsplitter.SplitDocuments(chunker, pages)
}

func load(ctx context.Context, chunker *avapchunk.Chunker, folder fs.FS) (docs []schema.Document, err error) {
	for chunk, err := range chunker.ChunkFS(ctx, folder) {
		if err != nil {
			return nil, err
		}
		metadata := map[string]any{
			"chunk_id": chunk.ID, "source": chunk.SourceFile, "section": chunk.Section,
			"start_line": chunk.StartLine, "end_line": chunk.EndLine, "block_type": chunk.BlockType,
		}
		for _, tag := range chunk.Tags {
			metadata[tag] = true
		}
		docs = append(docs, schema.Document{PageContent: chunk.Content, Metadata: metadata})
	}
	return docs, nil
}

func tokenChunker(maxTokens int) (*avapchunk.Chunker, error) {
	tiktoken.SetBpeLoader(loader.NewOfflineLoader())
	encoding, err := tiktoken.GetEncoding("cl100k_base")
	if err != nil {
		return nil, err
	}
	count := func(text string) int { return len(encoding.EncodeOrdinary(text)) }
	return avapchunk.New(avapchunk.WithMaxSize(maxTokens), avapchunk.WithCounter(count))
}

func TestSplit(t *testing.T) {
	page := map[string]any{"page": 7}
	got, err := split([]schema.Document{{PageContent: "# One\nFirst.\n# Two\nSecond.", Metadata: page}})
	want := []schema.Document{{PageContent: "# One\nFirst.", Metadata: page}, {PageContent: "# Two\nSecond.", Metadata: page}}
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Errorf("%v (-want +got):\n%s", err, diff)
	}
}

func TestLoad(t *testing.T) {
	got, err := load(t.Context(), new(avapchunk.Chunker), fstest.MapFS{"ping.avap": {Data: []byte("// Always.\naddResult(pong)")}})
	want := []schema.Document{{PageContent: "addResult(pong)", Metadata: map[string]any{
		"chunk_id": "3392c3bed4e05eae432cc8bfce29afe3", "source": "ping.avap", "section": "",
		"start_line": 2, "end_line": 2, "block_type": "io_command", "returns_result": true,
	}}}
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Errorf("%v (-want +got):\n%s", err, diff)
	}
}

func TestChunksFitInTokens(t *testing.T) {
	const limit = 64
	chunker, err := tokenChunker(limit)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	for i := range 40 {
		fmt.Fprintf(&text, "Pedido %d: añade 注文 and <|endoftext|> to the list. ", i)
	}
	chunks, err := chunker.SplitText(text.String())
	if err != nil {
		t.Fatal(err)
	}
	encoding, err := tiktoken.GetEncoding("cl100k_base")
	if err != nil {
		t.Fatal(err)
	}
	for _, chunk := range chunks[:len(chunks)-1] {
		if tokens := len(encoding.EncodeOrdinary(chunk)); tokens > limit || tokens < limit/2 {
			t.Errorf("%q has %d tokens", chunk, tokens)
		}
	}
	if diff := cmp.Diff(strings.Fields(text.String()), strings.Fields(strings.Join(chunks, " "))); diff != "" {
		t.Errorf("(-text +chunks):\n%s", diff)
	}
}

func TestTheManualShowsTheseLines(t *testing.T) {
	read := func(path string) string {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	tested := read("langchain_test.go")
	blocks := regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(read("../../../docs/avapchunk/langchaingo.md"), -1)
	if len(blocks) == 0 {
		t.Error("the manual has no Go code")
	}
	for _, block := range blocks {
		if !strings.Contains(tested, block[1]) {
			t.Errorf("this is not the tested code:\n%s", block[1])
		}
	}
}
