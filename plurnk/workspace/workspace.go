package workspace

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync/atomic"

	"github.com/triglot/triglot/plurnk"
)

// A Workspace carries out turns on one folder. It is safe for concurrent use,
// and runs one turn at a time.
type Workspace struct {
	settings
	root   *os.Root
	writer writer
	home   string // the root's absolute path, with slashes

	busy    chan struct{} // holds a value while a turn runs
	catalog atomic.Pointer[catalog]
}

// New returns a Workspace on root, which the caller closes when it has done.
func New(root *os.Root, opts ...Option) (*Workspace, error) {
	if root == nil {
		return nil, errors.New("workspace: root is nil")
	}
	if _, err := root.Stat("."); err != nil {
		return nil, fmt.Errorf("workspace: %w", err)
	}
	s, err := settingsOf(opts)
	if err != nil {
		return nil, fmt.Errorf("workspace: %w", err)
	}
	w := &Workspace{settings: s, root: root, writer: rootWriter{root}, busy: make(chan struct{}, 1)}
	if filepath.IsAbs(root.Name()) {
		w.home = filepath.ToSlash(filepath.Clean(root.Name()))
	}
	return w, nil
}

// An Outcome is what came of a turn.
type Outcome struct {
	// Reply is the text for the model, as SEND statements. It is empty if the
	// turn had no statement.
	Reply string

	// Changes are those that landed, in the order in which they did.
	Changes []Change

	// Messages are the turn's SEND statements that were delivered. A SEND waits
	// for the changes to land and is dropped with them.
	Messages []*plurnk.Send

	// Final is the model's final answer: the last of Messages that has a 2xx
	// status and no path. It is nil if there is none, or if Refused is set,
	// since the model then wrote it without knowing what had failed.
	Final *plurnk.Send

	// Refused reports whether anything was answered with a status of 400 or more.
	Refused bool
}

// A Change is what a turn does to one file. A MOVE is two changes.
type Change struct {
	Kind   ChangeKind
	Path   string // relative to the root, with slashes and with links resolved
	From   string // the source, if a COPY or a MOVE made the file
	Before string // the file's bytes; empty if it is created
	After  string // empty if it is removed
}

// A ChangeKind says whether a file is there before and after a [Change].
type ChangeKind string

// The kinds of change.
const (
	Created  ChangeKind = "created"
	Modified ChangeKind = "modified"
	Removed  ChangeKind = "removed"
)

// Run carries out a turn, which is all that the model wrote. A handler or an
// approver must not call it.
//
// The model's mistakes, and failures of the disk or of a handler, are told in the
// reply. The error is only ever the context's. Pending changes are then dropped,
// and the Outcome holds what had been done before.
func (w *Workspace) Run(ctx context.Context, turn string) (Outcome, error) {
	select {
	case w.busy <- struct{}{}:
		defer func() { <-w.busy }()
	case <-ctx.Done():
		return Outcome{}, ctx.Err()
	}
	return newTurn(ctx, w).run(turn)
}
