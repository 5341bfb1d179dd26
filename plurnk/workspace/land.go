package workspace

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io/fs"
	"path"
	"slices"

	"github.com/triglot/triglot/plurnk"
	"github.com/triglot/triglot/plurnk/internal/lines"
)

// A step is one file's part in a landing.
type step struct {
	*file
	after     version
	temporary string // the name of the new content until it is renamed
}

func (s *step) change() Change {
	c := Change{Kind: Modified, Path: s.name, From: s.from, Before: s.saved.data, After: s.after.data}
	if !s.saved.exists {
		c.Kind = Created
	} else if !s.after.exists {
		c.Kind, c.From = Removed, ""
	}
	return c
}

// rank orders the steps so that moved content reaches its new place before it
// leaves the old, in case the process dies between the two.
func (s *step) rank() int {
	switch {
	case !s.saved.exists:
		return 0
	case !s.after.exists:
		return 3
	case s.from != "":
		return 1
	}
	return 2
}

// land writes the pending changes to the folder, and then makes the calls that
// were waiting for them.
func (t *turn) land() error {
	steps, unchanged, err := t.plan()
	if err != nil {
		return err
	}
	landed, err := t.write(steps)
	t.reply.sawPending = false
	for _, s := range landed {
		t.report(s)
		s.saved, s.pending, s.from = s.after, false, ""
	}
	if err != nil {
		return err
	}
	for _, f := range unchanged {
		if f.pending = false; f.exists {
			t.reply.say(plurnk.StatusOK, escape(f.name), "Unchanged: the file already had this content.")
		}
	}
	clear(t.folders)
	t.publishCatalog()
	t.reply.confirm()
	return t.makeWaitingCalls()
}

// plan returns the approved steps in order, and the files that need none.
func (t *turn) plan() (steps []*step, unchanged []*file, err error) {
	for _, name := range t.pendingNames() {
		f := t.files[name]
		switch after := f.current(); {
		case len(after.data) > t.limits.MaxFileSize:
			return nil, nil, aboutFile(name, tooLarge(t.limits.MaxFileSize))
		case sameContent(after, f.saved) && (!after.exists || modeOf(after) == modeOf(f.saved)):
			unchanged = append(unchanged, f)
		default:
			steps = append(steps, &step{file: f, after: after})
		}
	}
	slices.SortStableFunc(steps, func(a, b *step) int { return cmp.Compare(a.rank(), b.rank()) })
	for i := 0; i < len(steps) && t.approve != nil && t.ctx.Err() == nil; i++ {
		if err := t.approve(t.ctx, steps[i].change()); err != nil {
			return nil, nil, aboutFile(steps[i].name, refuse(plurnk.StatusForbidden, "refused: %v", err))
		}
	}
	return steps, unchanged, t.ctx.Err()
}

func sameContent(a, b version) bool { return a.exists == b.exists && a.data == b.data }

func modeOf(v version) fs.FileMode {
	if v.info == nil {
		return 0
	}
	return v.info.Mode()
}

// write takes all the steps or none. First it writes the new contents beside
// their files, which is where a full disk shows; then it renames them. If a rename
// fails it undoes those before, and returns any that it could not undo.
func (t *turn) write(steps []*step) (landed []*step, err error) {
	var newFolders []string
	defer func() {
		if err != nil {
			t.cleanUp(steps, newFolders)
		}
	}()
	for _, s := range steps {
		if s.after.exists {
			err = t.makeFolder(path.Dir(s.name), &newFolders)
		}
		if err == nil {
			err = t.prepare(s)
		}
		if err = cmp.Or(t.ctx.Err(), err); err != nil {
			return nil, aboutFile(s.name, err)
		}
	}
	for i, s := range steps {
		if err := t.commit(s, s.saved); err != nil {
			return t.undo(steps[:i]), aboutFile(s.name, err)
		}
	}
	return steps, nil
}

func (t *turn) makeFolder(name string, made *[]string) error {
	if _, err := t.root.Lstat(name); !errors.Is(err, fs.ErrNotExist) || name == "." {
		return err
	}
	err := t.makeFolder(path.Dir(name), made)
	if err == nil {
		err = t.writer.Mkdir(name, 0o777)
	}
	if err == nil {
		*made = append(*made, name)
	}
	return err
}

func (t *turn) prepare(s *step) error {
	if !s.after.exists {
		return nil
	}
	s.temporary = path.Join(path.Dir(s.name), ".plurnk-"+rand.Text()+".tmp")
	return t.writer.writeNew(s.temporary, s.after)
}

// commit replaces or removes a file, unless it is no longer as expected. Someone
// may have saved it while the turn awaited approval, or the file system may take
// two of the turn's names, such as "a" and "A", for one.
func (t *turn) commit(s *step, expected version) error {
	found, err := t.readDisk(s.name)
	switch {
	case err != nil:
		return err
	case !sameContent(found, expected):
		return refuse(plurnk.StatusConflict, "something else changed the file during the turn: READ it again")
	case !s.after.exists:
		return t.writer.Remove(s.name)
	}
	if err = t.writer.Rename(s.temporary, s.name); err == nil {
		s.temporary = ""
	}
	return err
}

// undo puts files back, last first. It stops at one that it cannot put back,
// since the files before it may hold the only copy of what was moved out of it.
func (t *turn) undo(steps []*step) (remaining []*step) {
	for i, s := range slices.Backward(steps) {
		back := &step{file: s.file, after: s.saved}
		err := t.prepare(back)
		if err == nil {
			err = t.commit(back, s.after)
		}
		if err != nil {
			t.cleanUp([]*step{back}, nil)
			return steps[:i+1]
		}
	}
	return nil
}

// cleanUp removes temporary files and empty new folders, as far as it can.
func (t *turn) cleanUp(steps []*step, newFolders []string) {
	for _, s := range steps {
		if s.temporary != "" {
			_ = t.writer.Remove(s.temporary)
		}
	}
	for _, name := range slices.Backward(newFolders) {
		_ = t.writer.Remove(name) // fails if a file has landed in it
	}
}

// report tells the caller and the model of a step that has landed.
func (t *turn) report(s *step) {
	c := s.change()
	t.outcome.Changes = append(t.outcome.Changes, c)
	status, message := plurnk.StatusOK, "Changed"
	switch c.Kind {
	case Removed:
		t.reply.say(status, escape(c.Path), "Moved away.")
		return
	case Created:
		status, message = plurnk.StatusCreated, "Created"
	}
	if c.From != "" {
		message += " from " + clip(string(escape(c.From)), maxPathSize)
	}
	if text, _, err := decode(c.After); err == nil {
		message += "; it has " + plural(lines.Of(text).Count(), "line")
	}
	t.reply.say(status, escape(c.Path), message+".")
}
