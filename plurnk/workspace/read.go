package workspace

import (
	"fmt"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/triglot/triglot/plurnk"
	"github.com/triglot/triglot/plurnk/internal/lines"
)

// read gives one answer for each file that has something to show.
func (t *turn) read(s *plurnk.Read) error {
	q := query{s.Header, s.Tags, s.Matcher}
	sel, err := t.selectFiles(q)
	switch {
	case err != nil:
		return err
	case sel.isFolder && q.matcher == "":
		return t.list(q, "This is a folder. Files", func(string) {})
	case len(sel.names) == 0 && sel.reason == nil:
		return refuse(plurnk.StatusNotFound, "no file has this path and these tags")
	}
	search, err := t.newSearch(q.matcher)
	if err != nil {
		return err
	}
	answered := false
	for i, name := range sel.names {
		if err := t.ctx.Err(); err != nil {
			return err
		}
		status, body, err := t.readFile(name, q, search)
		if err != nil {
			if err := sel.passOver(name, err); err != nil {
				return err
			}
		}
		if body == "" {
			continue
		}
		answered = true
		t.reply.say(status, escape(name), body)
		if rest := sel.names[i+1:]; status == statusPartialContent && len(rest) > 0 {
			t.reply.say(status, q.Path, fmt.Sprintf("The reply is full. Not read: %s. To read on, READ fewer files at a time.", someOf(rest)))
			break
		}
	}
	if !answered {
		t.sayNothingFound(q, sel, "Nothing matches.")
	} else if sel.reason != nil {
		t.reply.say(statusPartialContent, q.Path, sel.note())
	}
	return nil
}

// readFile returns the answer for one file, whose body is empty if nothing matches.
func (t *turn) readFile(name string, q query, search *search) (status plurnk.Status, body string, err error) {
	text, edits, err := t.textOf(name)
	if err != nil {
		return 0, "", err
	}
	content := lines.Of(text)
	count := content.Count()
	from, to, err := q.LineMarker.Trim(count)
	if edits != nil { // the marker counts the lines that the model saw
		from, to, err = edits.Trim(q.LineMarker)
	}
	switch {
	case err != nil:
		return 0, "", err
	case q.matcher != "":
		return t.readMatches(text, from, to, search)
	case from == to:
		return plurnk.StatusNoContent, fmt.Sprintf("Nothing to read: the file has %s.", plural(count, "line")), nil
	}
	rows, next := t.reply.fit(func(yield func(int, string) bool) {
		for number, line := range content.All() {
			if number > to || number > from && !yield(number, numbered(number, line)) {
				return
			}
		}
	})
	if !utf8.ValidString(text) {
		rows += "The file is not in UTF-8: \uFFFD stands for bytes that cannot be shown.\n"
	}
	if next == 0 {
		return plurnk.StatusOK, fmt.Sprintf("Lines %d-%d of %d:\n%s", from+1, to, count, rows), nil
	}
	return statusPartialContent, fmt.Sprintf("Part of %s:\n%sThe reply is full. To read on: <<READ(%s)<%d-%d>::READ\n",
		plural(count, "line"), rows, clip(string(escape(name)), maxPathSize), next, to), nil
}

// readMatches searches all of text, and shows what it finds in the lines from up to to.
// Nodes are shown wherever they are if none is in those lines.
func (t *turn) readMatches(text string, from, to int, search *search) (status plurnk.Status, body string, err error) {
	hits, err := search.hits(text)
	heading := "Matches:\n"
	isMarked := func(h hit) bool { return h.line == 0 || from < h.line && h.line <= to }
	if search.selectsNodes() && !slices.ContainsFunc(hits, isMarked) {
		heading, to = "No match in the marked lines. Elsewhere:\n", lines.Of(text).Count()
	} else {
		hits = slices.DeleteFunc(hits, func(h hit) bool { return !isMarked(h) })
	}
	if len(hits) == 0 {
		return 0, "", err
	}
	note := ""
	if end := slices.IndexFunc(hits, func(h hit) bool { return h.match != hits[0].match }); search.firstOnly && end > 0 {
		note = fmt.Sprintf("This is the first match. Add the flag g to see %s.\n", plural(len(hits)-end, "more line"))
		hits = hits[:end]
	}
	rows, next := t.reply.fit(func(yield func(int, string) bool) {
		for _, h := range hits {
			if !yield(h.line, numbered(h.line, h.text)) {
				return
			}
		}
	})
	switch {
	case next == 0:
		return plurnk.StatusOK, heading + rows + note, nil
	case next > hits[0].line || rows == "":
		note = fmt.Sprintf("The reply is full. To read on, repeat the READ on this file with the marker <%d-%d>.\n", next, to)
	default: // a marker cannot tell apart nodes that are on one line
		note = "The reply is full. To read on, select fewer nodes at a time.\n"
	}
	return statusPartialContent, heading + rows + note, nil
}

func numbered(line int, text string) string {
	if line == 0 {
		return text
	}
	return strconv.Itoa(line) + "\t" + text
}
