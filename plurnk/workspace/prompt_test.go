package workspace_test

import (
	"context"
	"strings"
	"testing"

	"github.com/triglot/triglot/plurnk"
	"github.com/triglot/triglot/plurnk/workspace"
)

// The prompt is run as a turn, which runs each of its examples.
func TestEveryExampleInThePromptWorks(t *testing.T) {
	exec := workspace.WithExec(func(context.Context, workspace.Command) (workspace.Response, error) { return workspace.Response{}, nil })
	for want, opts := range map[string][]workspace.Option{
		"FIND READ EDIT COPY MOVE SHOW HIDE EXEC SEND": {exec},
		"FIND READ SHOW HIDE SEND":                     {workspace.ReadOnly()},
		"READ EDIT":                                    {exec, workspace.WithOperations(plurnk.OpEdit, plurnk.OpRead)},
	} {
		f := setUp(t, files{
			"src/main.go": "package main\n\nconst retries = 3 // TODO\n\nfunc main() {}\n", "package.json": `{"scripts": {"test": "make"}}`,
			"old.txt": "x", "logs/1": "x",
		}, opts...)
		prompt := f.Prompt()
		for _, send := range answers(t, f.run(prompt)) {
			if send.Class() != plurnk.ClassSuccess || *send.Status == plurnk.StatusNoContent {
				t.Errorf("%d %s: %s", *send.Status, send.Path, send.Body)
			}
		}
		for op := range strings.FieldsSeq("FIND READ EDIT COPY MOVE SHOW HIDE EXEC SEND") {
			equal(t, want+": "+op, strings.Contains(want, op), strings.Contains(prompt, "<<"+op))
		}
	}
}
