// Agent replays a scripted model transcript against an in-memory workspace. The
// text arrives in small deltas, and each statement runs as soon as it is complete.
package main

import (
	_ "embed"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/triglot/triglot/plurnk"
)

//go:embed transcript.txt
var transcript string

func main() {
	if err := run(os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(out io.Writer) error {
	space := workspace{
		"config/server.json": {content: "{\n  \"port\": 8080,\n  \"timeouts\": {\"read-seconds\": 5}\n}\n"},
		"log://server/1":     {content: "started\n"},
		"log://server/2":     {content: "GET /report\nread timeout after 5s\n"},
		"known://todo":       {content: "fix the timeout\nwrite the release notes\n"},
	}
	for turn := range strings.SplitSeq(transcript, "=== next turn ===\n") {
		if done, err := playTurn(out, space, turn); done || err != nil {
			return err
		}
	}
	return errors.New("the model gave no final answer")
}

// playTurn runs one turn's statements, and reports whether one was the final
// answer. A real runtime would also put each reply in the model's next prompt.
func playTurn(out io.Writer, space workspace, turn string) (done bool, err error) {
	for item, err := range plurnk.Items(&model{text: turn}) {
		switch {
		case err != nil:
			return false, err
		case item.Statement == nil && item.Err == nil:
			if text := strings.TrimSpace(item.Text); text != "" {
				fmt.Fprintf(out, "model    %s\n", text)
			}
			continue
		}
		fmt.Fprintf(out, "model    %s\n", turn[item.Start:item.End])
		if item.Err != nil {
			// What follows may rely on the broken statement, so the turn ends here.
			return false, reply(out, item.Err.Report())
		}
		if send, ok := item.Statement.(*plurnk.Send); ok {
			return send.Class() == plurnk.ClassSuccess, nil
		}
		if err := reply(out, space.answer(item.Statement)); err != nil {
			return false, err
		}
	}
	return false, nil
}

func reply(out io.Writer, send *plurnk.Send) error {
	text, err := plurnk.Format(send)
	if err == nil {
		_, err = fmt.Fprint(out, "runtime  ", text)
	}
	return err
}

// A model delivers its text a few bytes at a time, as a streaming API does.
type model struct {
	text string
}

func (m *model) Read(p []byte) (int, error) {
	const deltaSize = 5
	if m.text == "" {
		return 0, io.EOF
	}
	n := copy(p, m.text[:min(deltaSize, len(m.text))])
	m.text = m.text[n:]
	return n, nil
}
