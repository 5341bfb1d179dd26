package workspace

import (
	"cmp"
	"context"

	"github.com/triglot/triglot/plurnk"
)

// A Command is an EXEC statement, for the handler of [WithExec]. Its runtime and
// script come from the model unchecked.
type Command struct {
	Dir     string // an existing folder, relative to the root; "." is the root
	Runtime string // "sh" unless the model named another
	Script  string
}

// runCommand lands the pending changes, which the command must see, and hands it over.
func (t *turn) runCommand(s *plurnk.Exec, later []plurnk.Item) error {
	if err := t.land(); err != nil {
		return err
	}
	if !t.allows(plurnk.OpExec) {
		return refuse(plurnk.StatusForbidden, "this workspace runs no commands")
	}
	dir, err := t.commandFolder(s.Path)
	if err != nil {
		return err
	}
	if !t.ranExec {
		t.ranExec = true
		t.loadMarkedFiles(later)
	}
	defer t.reloadFiles()
	return t.makeCall(call{s, func(ctx context.Context, _ plurnk.Statement) (Response, error) {
		return t.exec(ctx, Command{Dir: dir, Runtime: cmp.Or(s.Runtime, "sh"), Script: s.Body})
	}})
}

func (t *turn) commandFolder(written plurnk.Path) (string, error) {
	if schemeOf(written) != "" {
		return "", refuse(plurnk.StatusNotImplemented, "a command runs in a folder, not at a URL")
	}
	to, err := t.resolve(written, false)
	if err != nil {
		return "", err
	}
	if kind, _ := t.kindOf(to.name); kind != folder {
		return "", refuse(plurnk.StatusNotFound, "there is no such folder: the path says where the command runs, as in (.)")
	}
	return to.name, nil
}

// loadMarkedFiles loads the files whose lines later statements name, so that
// reloadFiles can tell whether a command has moved those lines.
func (t *turn) loadMarkedFiles(items []plurnk.Item) {
	for _, item := range items {
		s := item.Statement
		if s == nil || onlyReads(s) || s.Head().LineMarker == nil || schemeOf(s.Head().Path) != "" {
			continue
		}
		if to, err := t.resolve(s.Head().Path, false); err == nil {
			_, _ = t.load(to.name) // the statement meets the same error in its turn
		}
	}
}

// reloadFiles takes in what a command has done to the loaded files.
func (t *turn) reloadFiles() {
	for name, f := range t.files {
		switch found, err := t.readDisk(name); {
		case err != nil:
			delete(t.files, name)
		case sameContent(found, f.saved):
			f.saved.info, f.info = found.info, found.info
		default:
			t.files[name] = &file{name: name, saved: found, version: found, outdated: f.saved.exists}
		}
	}
}
