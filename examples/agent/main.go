// Agent runs an agent's loop on a temporary folder. A scripted transcript stands
// in for the model.
package main

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"strings"

	"github.com/triglot/triglot/plurnk/workspace"
)

//go:embed transcript.txt
var transcript string

//go:embed project
var embedded embed.FS

func main() {
	if err := run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, out io.Writer) error {
	dir, err := os.MkdirTemp("", "agent")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	project, _ := fs.Sub(embedded, "project") // the name is valid
	if err := os.CopyFS(dir, project); err != nil {
		return err
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer root.Close()
	space, err := workspace.New(root)
	if err != nil {
		return err
	}

	// A real agent gives its model space.Prompt() and the task, and then each reply.
	for turn := range strings.SplitSeq(transcript, "=== next turn ===\n") {
		outcome, err := space.Run(ctx, turn)
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "--- model\n%s--- workspace\n%s", turn, outcome.Reply)
		for _, change := range outcome.Changes {
			fmt.Fprintf(out, "--- %s %s\n%s", change.Kind, change.Path, change.After)
		}
		if outcome.Final != nil {
			return nil
		}
	}
	return errors.New("the model gave no final answer")
}
