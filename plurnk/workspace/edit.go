package workspace

import (
	"strings"

	"github.com/triglot/triglot/plurnk"
)

func (t *turn) edit(s *plurnk.Edit) error {
	to, err := t.resolve(s.Path, false)
	if err != nil {
		return err
	}
	if to.asFolder {
		return refuse(plurnk.StatusBadRequest, "name a file: its folders are made with it")
	}
	f, err := t.load(to.name)
	if err == nil {
		err = checkWritable(f)
	}
	if err != nil {
		return err
	}
	t.addTags(f.name, s.Tags)
	if s.LineMarker == nil {
		return t.editWhole(f, s.Body)
	}
	return t.editLines(f, s)
}

// checkWritable honours a read-only mode, which a rename would not.
func checkWritable(f *file) error {
	if f.exists && f.info != nil && f.info.Mode()&0o222 == 0 {
		return refuse(plurnk.StatusForbidden, "the file is read-only")
	}
	return nil
}

// editWhole makes body a file's text. Unless it is emptied, the file keeps its
// encoding, which the model can neither see nor write.
func (t *turn) editWhole(f *file, body string) error {
	_, encoding, err := decode(f.current().data)
	if err == nil {
		err = encoding.check(body)
	}
	if err != nil {
		return err
	}
	if body != "" {
		body = encoding.encode(strings.TrimPrefix(body, encoding.mark))
	}
	return t.overwrite(f, version{exists: true, data: body, info: f.info})
}

func (t *turn) editLines(f *file, s *plurnk.Edit) error {
	isAnchor := s.LineMarker.Last == nil && (s.LineMarker.First == 0 || s.LineMarker.First == -1)
	var err error
	switch {
	case !f.exists && isAnchor:
		err = t.overwrite(f, version{exists: true, info: f.info})
	case !f.exists:
		err = refuse(plurnk.StatusNotFound, "there is no such file: to make one, leave the line marker out")
	case f.outdated && !isAnchor:
		err = outdated()
	}
	if err != nil {
		return err
	}
	draft, err := f.lines()
	if err == nil {
		err = f.encoding.check(s.Body)
	}
	if err == nil {
		err = draft.Apply(s)
	}
	if err != nil {
		return err
	}
	f.pending = true
	return t.hold(len(s.Body))
}

func outdated() error {
	return refuse(plurnk.StatusConflict, "a command has changed the file since you saw its line numbers: READ it again")
}
