// Quickstart shows each of the three packages at its main job.
package main

import (
	"bytes"
	"context"
	_ "embed"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/triglot/triglot/avapchunk"
	"github.com/triglot/triglot/plurnk"
	"github.com/triglot/triglot/unquery"
)

var (
	//go:embed data/turn.txt
	turn string
	//go:embed data/login.avap
	source []byte
	//go:embed data/orders.jsonl
	orders []byte
)

func main() {
	if err := run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, out io.Writer) error {
	parseTurn(out)
	if err := chunkSource(out); err != nil {
		return err
	}
	return queryOrders(ctx, out)
}

func parseTurn(out io.Writer) {
	fmt.Fprintln(out, "plurnk: the operations in a model's turn")
	for _, item := range plurnk.Parse(turn).Items {
		switch s := item.Statement.(type) {
		case *plurnk.Edit:
			fmt.Fprintf(out, "  write %q to %s\n", s.Body, s.Path)
		case *plurnk.Find:
			fmt.Fprintf(out, "  search %s for the %s %s\n", s.Path, s.Matcher.Dialect(), s.Matcher)
		}
		if item.Err != nil {
			fmt.Fprintf(out, "  %v\n", item.Err)
		}
	}
}

func chunkSource(out io.Writer) error {
	segments, err := avapchunk.Chunk("login.avap", source)
	if err != nil {
		return err
	}
	fmt.Fprintln(out, "avapchunk: the chunks of login.avap")
	for _, s := range segments {
		fmt.Fprintf(out, "  lines %d-%d: %s %v\n", s.StartLine, s.EndLine, s.BlockType, s.Tags)
	}
	return nil
}

func queryOrders(ctx context.Context, out io.Writer) error {
	query, err := unquery.Compile([]byte(`{"$(region)": {"orders": "$count", "total": "$sum(total)"}}`))
	if err != nil {
		return err
	}
	result, err := query.Run(ctx, unquery.JSON("orders.jsonl", bytes.NewReader(orders)))
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "unquery: orders by region\n  %s\n", result)
	return nil
}
