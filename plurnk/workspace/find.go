package workspace

import (
	"errors"
	"fmt"
	"slices"

	"github.com/triglot/triglot/plurnk"
)

// A query is the three filters of FIND, READ, SHOW and HIDE, with the marker.
type query struct {
	plurnk.Header
	tags    []string
	matcher plurnk.Matcher
}

// A selection is the files that a path and tags select.
type selection struct {
	names    []string
	single   bool // the path names one file
	isFolder bool // it names a folder, and so all the files below

	skipped []string // files and folders that could not be read or searched
	reason  error    // for the first of those
}

func (t *turn) selectFiles(q query) (*selection, error) {
	to, err := t.resolve(q.Path, true)
	if err != nil {
		return nil, err
	}
	kind, err := t.kindOf(to.name)
	if err != nil {
		return nil, err
	}
	sel := &selection{}
	switch {
	case to.glob != "":
	case kind == folder:
		to.glob, sel.isFolder = "**", true
	default:
		if f := t.files[to.name]; f != nil && f.pending {
			t.reply.sawPending = true
		}
		if kind == nothing {
			return nil, noSuchFile()
		}
		sel.names, sel.single = []string{to.name}, true
	}
	if to.glob != "" {
		found, err := t.walk(to.name, to.glob)
		if err != nil {
			return nil, err
		}
		sel.names = found.names
		for _, name := range found.unreadable {
			sel.skip(name, refuse(plurnk.StatusForbidden, "the folder cannot be read"))
		}
	}
	sel.names = slices.DeleteFunc(sel.names, func(name string) bool { return !t.hasTags(name, q.tags) })
	return sel, nil
}

func (s *selection) skip(name string, reason error) {
	if s.skipped = append(s.skipped, name); s.reason == nil {
		s.reason = reason
	}
}

// passOver notes a file that could not be read or searched. It returns err if the
// statement cannot go on: when the file is its only one, or the matcher has hit a
// limit, which it might do again in every file.
func (s *selection) passOver(name string, err error) error {
	switch {
	case s.single || errors.Is(err, plurnk.ErrLimit):
		return err
	case failureOf(err).status != statusUnsupportedMedia: // binary files are skipped in silence
		s.skip(name, err)
	}
	return nil
}

// note says what was skipped, so that it is not taken for no match.
func (s *selection) note() string {
	if s.reason == nil {
		return ""
	}
	return fmt.Sprintf("Could not look in %s. The first: %s\n", someOf(s.skipped), clip(failureOf(s.reason).message, 200))
}

// sayNothingFound answers a statement that selected nothing.
func (t *turn) sayNothingFound(q query, sel *selection, message string) {
	if sel.reason != nil {
		t.reply.say(failureOf(sel.reason).status, q.Path, sel.note())
		return
	}
	t.reply.say(plurnk.StatusNoContent, q.Path, message)
}

// keepMatching drops the files in which the matcher selects nothing.
func (t *turn) keepMatching(sel *selection, matcher plurnk.Matcher) error {
	search, err := t.newSearch(matcher)
	if err != nil {
		return err
	}
	var kept []string
	for _, name := range sel.names {
		if err := t.ctx.Err(); err != nil {
			return err
		}
		var hits []hit
		text, _, err := t.textOf(name)
		if err == nil {
			hits, err = search.hits(text)
		}
		if err != nil {
			if err := sel.passOver(name, err); err != nil {
				return err
			}
		} else if len(hits) > 0 {
			kept = append(kept, name)
		}
	}
	sel.names = kept
	return nil
}

func (t *turn) find(s *plurnk.Find) error {
	return t.list(query{s.Header, s.Tags, s.Matcher}, "Files", func(string) {})
}

// shelve carries out a SHOW or a HIDE.
func (t *turn) shelve(q query, to shelf) error {
	return t.list(q, "Put in the "+string(to)+": files", func(name string) {
		t.setEntry(name, entry{t.entryOf(name).tags, to})
		t.reply.sawPending = true
	})
}

// list answers with the marked page of the files that pass all filters, and calls
// visit for each of them.
func (t *turn) list(q query, heading string, visit func(name string)) error {
	sel, err := t.selectFiles(q)
	if err == nil && q.matcher != "" {
		err = t.keepMatching(sel, q.matcher)
	}
	if err != nil {
		return err
	}
	from, to, err := q.LineMarker.Trim(len(sel.names))
	switch {
	case err != nil:
		return err
	case len(sel.names) == 0:
		t.sayNothingFound(q, sel, "No file matches.")
		return nil
	case from == to:
		t.reply.say(plurnk.StatusNoContent, q.Path, fmt.Sprintf("Nothing at %s, of %s.", q.LineMarker, plural(len(sel.names), "file")))
		return nil
	}
	for _, name := range sel.names[from:to] {
		visit(name)
	}
	rows, next := t.reply.fit(func(yield func(int, string) bool) {
		for i := from; i < to; i++ {
			if !yield(i+1, string(escape(sel.names[i]))) {
				return
			}
		}
	})
	status, body := plurnk.StatusOK, fmt.Sprintf("%s %d-%d of %d:\n%s%s", heading, from+1, to, len(sel.names), rows, sel.note())
	if next > 0 {
		status = statusPartialContent
		body += fmt.Sprintf("The reply is full. To read on, FIND the same with the marker <%d-%d>.\n", next, to)
	}
	t.reply.say(status, q.Path, body)
	return nil
}
