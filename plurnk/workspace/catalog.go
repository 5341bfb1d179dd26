package workspace

import (
	"maps"
	"slices"
	"strings"
)

// A catalog holds what is known of files besides their content. Once published
// it is never changed: a turn works on a copy, which lands with its changes.
type catalog map[string]entry

type entry struct {
	tags  []string
	shelf shelf
}

// A shelf is where SHOW or HIDE has put a file.
type shelf string

const (
	inIndex   shelf = "index"
	inArchive shelf = "archive"
)

// Index returns the paths that the model has asked to keep in view with SHOW, in
// ascending order. It is for the caller to put those files in the model's context.
func (w *Workspace) Index() []string { return w.published().on(inIndex) }

// Archive returns the paths that the model has put away with HIDE, in ascending order.
func (w *Workspace) Archive() []string { return w.published().on(inArchive) }

// Tags returns the tags that the model has given a file, in ascending order.
func (w *Workspace) Tags(path string) []string { return slices.Clone(w.published()[path].tags) }

func (w *Workspace) published() catalog {
	if c := w.catalog.Load(); c != nil {
		return *c
	}
	return nil
}

func (c catalog) on(s shelf) (names []string) {
	for name, e := range c {
		if e.shelf == s {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

func (t *turn) entryOf(name string) entry {
	if t.entries != nil {
		return t.entries[name]
	}
	return t.published()[name]
}

func (t *turn) setEntry(name string, e entry) {
	if old := t.entryOf(name); old.shelf == e.shelf && slices.Equal(old.tags, e.tags) {
		return
	}
	if t.entries == nil {
		t.entries = catalog{}
		maps.Copy(t.entries, t.published())
	}
	if t.entries[name] = e; e.tags == nil && e.shelf == "" {
		delete(t.entries, name)
	}
}

func (t *turn) publishCatalog() {
	if t.entries != nil {
		t.catalog.Store(new(t.entries))
		t.entries = nil
	}
}

func (t *turn) addTags(name string, tags []string) {
	e := t.entryOf(name)
	e.tags = slices.Concat(e.tags, tags)
	for i, tag := range e.tags {
		e.tags[i] = strings.Clone(tag) // or it would keep the whole turn in memory
	}
	slices.Sort(e.tags)
	e.tags = slices.Compact(e.tags)
	t.setEntry(name, e)
}

// copyEntry gives a copy the tags of its source. A file that is moved also keeps
// its shelf.
func (t *turn) copyEntry(from, to string, move bool) {
	e := t.entryOf(from)
	if move {
		t.setEntry(from, entry{})
	} else {
		e.shelf = ""
	}
	t.setEntry(to, e)
}

func (t *turn) hasTags(name string, tags []string) bool {
	if len(tags) > 0 && t.entries != nil {
		t.reply.sawPending = true
	}
	has := t.entryOf(name).tags
	return !slices.ContainsFunc(tags, func(tag string) bool { return !slices.Contains(has, tag) })
}
