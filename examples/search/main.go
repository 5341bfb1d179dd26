// Search answers a question from a folder of Markdown and AVAP, with nothing
// installed: it chunks the folder, indexes the chunks in memory with Bleve, and
// prints the best ones.
//
//	go -C examples/search run . [-tag TAG] [-n COUNT] [FOLDER "QUESTION"]
//
// With no folder it asks a question of a small sample.
package main

import (
	"context"
	"embed"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"strings"

	"github.com/triglot/triglot/avapchunk"
)

//go:embed sample
var sample embed.FS

const sampleQuestion = "How many days does a refund take?"

func main() {
	tag := flag.String("tag", "", "show only chunks with this tag, such as uses_orm")
	count := flag.Int("n", 3, "the number of chunks to show")
	flag.Parse()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, flag.Args(), *tag, *count, os.Stdout, os.Stderr)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "search:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, tag string, count int, stdout, stderr io.Writer) error {
	if len(args) != 0 && len(args) != 2 || count < 1 {
		return errors.New(`usage: search [-tag TAG] [-n COUNT] [FOLDER "QUESTION"]`)
	}
	if len(args) == 0 {
		folder, err := fs.Sub(sample, "sample")
		if err != nil {
			return err
		}
		fmt.Fprintf(stdout, "%s\n\n", sampleQuestion)
		return answer(ctx, folder, question{sampleQuestion, tag, count}, stdout, stderr)
	}
	root, err := openFolder(args[0])
	if err != nil {
		return err
	}
	defer root.Close()
	return answer(ctx, root.FS(), question{args[1], tag, count}, stdout, stderr)
}

// openFolder looks for a relative path where the command was typed. "go -C"
// runs the program in another folder, but leaves PWD as the shell set it.
func openFolder(path string) (*os.Root, error) {
	if !filepath.IsAbs(path) {
		if root, err := os.OpenRoot(filepath.Join(os.Getenv("PWD"), path)); err == nil {
			return root, nil
		}
	}
	return os.OpenRoot(path)
}

func answer(ctx context.Context, folder fs.FS, q question, stdout, stderr io.Writer) error {
	chunks, err := chunkFolder(ctx, folder, stderr)
	if err != nil {
		return err
	}
	index, err := newIndex(ctx, chunks)
	if err != nil {
		return err
	}
	defer index.close()
	best, err := index.search(ctx, q)
	if err != nil {
		return err
	}
	if len(best) == 0 {
		fmt.Fprintln(stdout, "No chunk matches the question.")
	}
	for i, chunk := range best {
		title := fmt.Sprintf("%d. %s:%d-%d  %s", i+1, chunk.SourceFile, chunk.StartLine, chunk.EndLine, chunk.Section)
		fmt.Fprintln(stdout, strings.TrimSpace(title))
		for line := range strings.Lines(chunk.Content) {
			fmt.Fprintln(stdout, strings.TrimRight("   | "+line, " \n"))
		}
		fmt.Fprintln(stdout)
	}
	return nil
}

func chunkFolder(ctx context.Context, folder fs.FS, stderr io.Writer) (chunks []avapchunk.Segment, err error) {
	chunker, err := avapchunk.New(avapchunk.ForRetrieval(), avapchunk.WithMaxSize(1000), avapchunk.WithExclude("node_modules", "vendor"))
	if err != nil {
		return nil, err
	}
	for chunk, err := range chunker.ChunkFS(ctx, folder) {
		switch _, oneFile := errors.AsType[*avapchunk.FileError](err); {
		case oneFile:
			fmt.Fprintln(stderr, "skipped", err)
		case err != nil:
			return nil, err
		default:
			chunks = append(chunks, chunk)
		}
	}
	if len(chunks) == 0 {
		return nil, errors.New("the folder has no Markdown, text or AVAP to search")
	}
	return chunks, nil
}
