// Rag chunks a folder of Markdown, text and code to JSON Lines, ready to embed.
// It knows AVAP, Go and Python, and Lua from a config of its own.
//
//	go run ./examples/rag [FOLDER] > chunks.jsonl
//
// Without a folder it chunks a small sample project. Progress and a summary go
// to standard error.
package main

import (
	"bufio"
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"

	"github.com/triglot/triglot/avapchunk"
)

var (
	//go:embed sample
	sample embed.FS
	//go:embed lua.jsonc
	luaConfig []byte
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "rag:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	switch len(args) {
	case 0:
		project, err := fs.Sub(sample, "sample")
		if err != nil {
			return err
		}
		return chunkProject(ctx, project, stdout, stderr)
	case 1:
		// Unlike os.DirFS, a root follows no link out of the folder.
		root, err := os.OpenRoot(args[0])
		if err != nil {
			return err
		}
		defer root.Close()
		return chunkProject(ctx, root.FS(), stdout, stderr)
	}
	return errors.New("usage: rag [FOLDER]")
}

func chunkProject(ctx context.Context, project fs.FS, stdout, stderr io.Writer) error {
	var total avapchunk.Progress
	chunker, err := newChunker(stderr, &total)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(stdout)
	for segment, err := range chunker.ChunkFS(ctx, project) {
		if _, oneFile := errors.AsType[*avapchunk.FileError](err); oneFile {
			fmt.Fprintln(stderr, "failed", err)
			continue
		}
		if err == nil {
			err = avapchunk.WriteJSONLines(out, segment)
		}
		if err != nil {
			return errors.Join(err, out.Flush())
		}
		for _, warning := range segment.Warnings {
			fmt.Fprintf(stderr, "warning: %s, %s\n", segment.SourceFile, warning)
		}
	}
	fmt.Fprintf(stderr, "files: %d, failed: %d, of other types: %d, chunks: %d, duplicates dropped: %d\n",
		total.Files, total.Failed, total.Skipped, total.Segments, total.Duplicates)
	return out.Flush()
}

func newChunker(stderr io.Writer, total *avapchunk.Progress) (*avapchunk.Chunker, error) {
	lua, err := avapchunk.ParseConfig("lua.jsonc", luaConfig)
	if err != nil {
		return nil, err
	}
	return avapchunk.New(
		avapchunk.ForRetrieval(),
		avapchunk.WithConfigs(avapchunk.DefaultConfig(), avapchunk.GoConfig(), avapchunk.PythonConfig(), lua),
		avapchunk.WithExclude("node_modules", "vendor"),
		avapchunk.WithNearDuplicates(0.9),
		avapchunk.WithDuplicateReport(func(d avapchunk.Duplicate) {
			fmt.Fprintf(stderr, "dropped %s:%d in favour of %s:%d\n", d.Dropped.SourceFile, d.Dropped.StartLine, d.KeptFile, d.KeptLine)
		}),
		avapchunk.WithProgress(func(p avapchunk.Progress) {
			if p.File != "" {
				fmt.Fprintf(stderr, "%s (%s): %d chunks\n", p.File, p.Language, p.Segments-total.Segments)
			}
			*total = p
		}),
	)
}
