package workspace_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/triglot/triglot/plurnk/workspace"
)

func Example() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Panic(err)
	}
	defer os.RemoveAll(dir)
	root, err := os.OpenRoot(dir)
	if err != nil {
		log.Panic(err)
	}
	defer root.Close()
	space, err := workspace.New(root)
	if err != nil {
		log.Panic(err)
	}

	outcome, err := space.Run(context.Background(), "Here it is.\n<<EDIT(bin/run.sh):\n#!/bin/sh\necho hi\n:EDIT")
	if err != nil {
		log.Panic(err)
	}
	fmt.Print(outcome.Reply, outcome.Changes[0].After)
	// Output:
	// <<SEND[201](bin/run.sh):Created; it has 2 lines.:SEND
	// #!/bin/sh
	// echo hi
}
