package workspace

import (
	"path"

	"github.com/triglot/triglot/plurnk"
)

// A transfer is a COPY or a MOVE.
type transfer struct {
	plurnk.Header
	tags        []string
	destination plurnk.Path
	move        bool
}

func (t *turn) transfer(s transfer) error {
	from, err := t.resolve(s.Path, true)
	if err != nil {
		return err
	}
	to, err := t.resolve(s.destination, false)
	if err != nil {
		return err
	}
	fromKind, _ := t.kindOf(from.name)
	toKind, _ := t.kindOf(to.name)
	intoFolder := to.asFolder || toKind == folder
	switch {
	case from.glob != "":
		return t.transferMatches(s, from, to.name, intoFolder)
	case fromKind == folder:
		return refuse(plurnk.StatusBadRequest, "this is a folder: for its files, end the path with /** and the destination with /")
	case from.isLink && s.move && s.LineMarker == nil:
		return cannotMoveLink(from.name)
	case intoFolder:
		return t.transferInto(s, from.name, to.name, path.Base(from.name))
	}
	return t.transferFile(s, from.name, to.name)
}

func cannotMoveLink(name string) error {
	return refuse(plurnk.StatusConflict, "a symbolic link cannot be moved, and this one leads to %s", escape(name))
}

// transferMatches puts each match of a glob at the same place below a folder.
func (t *turn) transferMatches(s transfer, from target, folder string, isFolder bool) error {
	found, err := t.walk(from.name, from.glob)
	switch {
	case err != nil:
		return err
	case len(found.unreadable) > 0:
		return refuse(plurnk.StatusForbidden, "these folders cannot be read: %s", someOf(found.unreadable))
	case len(found.names) == 0:
		return noSuchFile()
	case !isFolder || s.LineMarker != nil:
		return refuse(plurnk.StatusBadRequest, "the path is a glob, which takes no line marker and a destination that ends with /")
	}
	for _, name := range found.names {
		source, err := t.follow(path.Dir(name), path.Base(name), new(int))
		if err == nil && source != name && s.move {
			err = cannotMoveLink(source)
		}
		if relative, _ := below(from.name, name); err == nil {
			err = t.transferInto(s, source, folder, relative)
		}
		if err != nil {
			return aboutFile(name, err)
		}
	}
	return nil
}

func (t *turn) transferInto(s transfer, from, folder, relative string) error {
	to, err := t.follow(folder, relative, new(int))
	if err != nil {
		return err
	}
	return t.transferFile(s, from, to)
}

func (t *turn) transferFile(s transfer, from, to string) error {
	if err := t.ctx.Err(); err != nil {
		return err
	}
	if from == to {
		return refuse(plurnk.StatusConflict, "the destination is the source")
	}
	source, part, err := t.take(from, s.LineMarker)
	if err == nil {
		err = t.create(to, part, from)
	}
	if err != nil {
		return err
	}
	t.copyEntry(from, to, s.move && s.LineMarker == nil)
	t.addTags(to, s.tags)
	switch {
	case !s.move:
		return nil
	case s.LineMarker == nil:
		return t.overwrite(source, version{info: source.info})
	}
	if err := checkWritable(source); err != nil {
		return err
	}
	source.pending = true
	return source.draft.Remove(s.LineMarker)
}

// take returns a file and the marked part of it.
func (t *turn) take(name string, marker *plurnk.LineMarker) (*file, version, error) {
	f, err := t.load(name)
	switch {
	case err != nil:
		return nil, version{}, err
	case !f.exists:
		return nil, version{}, noSuchFile()
	case marker == nil:
		return f, f.current(), nil
	case f.outdated:
		return nil, version{}, outdated()
	}
	draft, err := f.lines()
	if err != nil {
		return nil, version{}, err
	}
	text, err := draft.Select(marker)
	if f.encoding.wide != nil {
		text = f.encoding.encode(text)
	}
	return f, version{exists: true, data: text, info: f.info}, err
}

// create makes the destination of a COPY or a MOVE. It never replaces content.
func (t *turn) create(name string, v version, from string) error {
	f, err := t.load(name)
	if err == nil {
		err = checkWritable(f)
	}
	switch {
	case err != nil:
		return err
	case f.current().data != "":
		return refuse(plurnk.StatusConflict, "%s exists: choose another name, or to replace it, first empty it with an EDIT", escape(name))
	case v.info == nil || f.exists && f.info != nil:
		v.info = f.info
	}
	f.from = from
	return t.overwrite(f, v)
}
