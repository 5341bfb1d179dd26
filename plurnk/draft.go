package plurnk

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/triglot/triglot/plurnk/internal/lines"
)

// A Draft gathers several edits to one content. A model numbers all the edits of
// a turn by the content that it saw, so in a Draft every marker counts the lines
// of the original, whatever the earlier edits added or took away. An edit with no
// marker replaces everything, and its body is the original from then on.
//
// A call that fails leaves the Draft as it was. The zero value is empty content.
type Draft struct {
	bom     string
	text    string // the original, after its byte-order mark
	count   int    // of its lines
	uncut   error  // why the original cannot be cut into lines, if it cannot
	splices []splice
}

// A splice puts the lines of body in place of the lines from up to to, counted
// from 0. A Draft keeps its splices in the order in which they stand in the text.
type splice struct {
	from, to int
	body     string
	appended bool // sets <-1> after <0> in empty content, where both are at 0
}

// NewDraft returns a Draft of content with no edits.
func NewDraft(content string) *Draft {
	text, err := forCutting(content)
	if err != nil {
		return &Draft{text: content, uncut: err}
	}
	return &Draft{bom: content[:len(content)-len(text)], text: text, count: lines.Of(text).Count()}
}

// Apply adds an edit, which works as in [Edit.Apply]. Several edits at <0>, or at
// <-1>, go in in the order given. An edit to a line that has already been edited
// matches [ErrOverlap].
func (d *Draft) Apply(edit *Edit) error {
	if edit == nil {
		return errors.New("edit is nil")
	}
	switch m := edit.LineMarker; {
	case m == nil:
		*d = *NewDraft(edit.Body)
		return nil
	case m.Last == nil && m.First == 0:
		return d.insert(splice{body: edit.Body})
	case m.Last == nil && m.First == -1:
		return d.insert(splice{from: d.count, to: d.count, body: edit.Body, appended: true})
	}
	return d.replace(edit.LineMarker, edit.Body)
}

// Remove takes out the marked lines, as a MOVE does, or for nil all of them.
// Here <-1> is the last line.
func (d *Draft) Remove(m *LineMarker) error {
	if m == nil {
		*d = Draft{}
		return nil
	}
	return d.replace(m, "")
}

// Select returns the marked lines as they have been edited, for a COPY or a MOVE.
// A marker that takes in only part of an edit matches [ErrOverlap].
func (d *Draft) Select(m *LineMarker) (string, error) {
	if m == nil {
		return d.String(), nil
	}
	from, to, err := d.resolve(m)
	if err != nil {
		return "", err
	}
	inside := d.splicesIn(from, to)
	if len(inside) > 0 && (inside[0].from < from || inside[len(inside)-1].to > to) {
		return "", fmt.Errorf("%w: %s takes in part of an earlier edit", ErrOverlap, m)
	}
	return d.render(from, to, inside), nil
}

// Trim is [LineMarker.Trim] for a READ of edited content. It returns where the
// marked lines of the original stand among the lines of [Draft.String]: after one
// line is added at the top, <3> is lines[3:4]. An edit that is marked in part is
// taken whole. Negative positions count from the end of the edited content.
func (d *Draft) Trim(m *LineMarker) (from, to int, err error) {
	count := lines.Of(d.String()[len(d.bom):]).Count()
	if from, to, err = m.Trim(count); err != nil || m == nil {
		return from, to, err
	}
	first, last := m.positions(count)
	if m.First > 1 {
		first = d.linesThrough(min(first-1, d.count+count), false) + 1
	}
	if *cmp.Or(m.Last, &m.First) > 0 {
		last = d.linesThrough(min(last, d.count+count), true)
	}
	from, to = clamp(first, last, count)
	return from, to, nil
}

// linesThrough returns how many lines the first n of the original have become. An
// edit that begins among them and ends after them counts only if withPartial is set.
func (d *Draft) linesThrough(n int, withPartial bool) int {
	count := n
	for _, s := range d.splices {
		if s.appended || s.from >= n {
			break
		}
		count -= min(s.to, n) - s.from
		if s.to <= n || withPartial {
			count += lines.Of(s.body).Count()
		}
	}
	return count
}

// String returns the content with all the edits made.
func (d *Draft) String() string {
	if len(d.splices) == 0 {
		return d.bom + d.text
	}
	if d.text != "" {
		return d.bom + d.render(0, d.count, d.splices)
	}
	// Empty content has no line ends to follow, so the bodies go in as they are.
	var out strings.Builder
	for _, s := range d.splices {
		if !lines.Of(out.String()).Terminated() && s.body != "" {
			out.WriteString(cmp.Or(lines.Of(out.String()).EndNear(0), "\n"))
		}
		out.WriteString(s.body)
	}
	return d.bom + out.String()
}

func (d *Draft) resolve(m *LineMarker) (from, to int, err error) {
	if d.uncut != nil {
		return 0, 0, d.uncut
	}
	return m.resolve(d.count, "line")
}

func (d *Draft) replace(m *LineMarker, body string) error {
	from, to, err := d.resolve(m)
	if err != nil {
		return err
	}
	if earlier := d.splicesIn(from, to); len(earlier) > 0 {
		return fmt.Errorf("%w: %s includes line %d, which an earlier edit changes", ErrOverlap, m, max(from, earlier[0].from)+1)
	}
	return d.insert(splice{from: from, to: to, body: body})
}

// insert puts s after all the splices that do not stand later in the text.
func (d *Draft) insert(s splice) error {
	if d.uncut != nil {
		return d.uncut
	}
	at := sort.Search(len(d.splices), func(i int) bool {
		other := d.splices[i]
		return other.from > s.from || other.to > s.to || other.appended && !s.appended
	})
	d.splices = slices.Insert(d.splices, at, s)
	return nil
}

// splicesIn returns the splices that replace any of the lines from up to to.
func (d *Draft) splicesIn(from, to int) []splice {
	first := sort.Search(len(d.splices), func(i int) bool { return d.splices[i].to > from })
	end := sort.Search(len(d.splices), func(i int) bool { return d.splices[i].from >= to })
	return d.splices[first:end]
}

// render returns the lines from up to to, with the splices made in them.
func (d *Draft) render(from, to int, splices []splice) string {
	text := lines.Of(d.text)
	var out strings.Builder
	line, offset := from, text.Offset(from)
	// pass moves on to a later line, and returns the original text on the way.
	pass := func(until int) string {
		start := offset
		line, offset = until, text.Skip(offset, until-line)
		return d.text[start:offset]
	}
	// A new line's end is held back until more follows, because the content's
	// last line may have to go without one.
	held := ""
	keep := func(original string) {
		if original != "" {
			bare := text.TrimEnd(original)
			out.WriteString(held)
			out.WriteString(bare)
			held = original[len(bare):]
		}
	}
	for _, s := range splices {
		keep(pass(s.from))
		added := lines.Of(s.body)
		lineEnd := cmp.Or(text.EndNear(offset), added.EndNear(0), "\n")
		for _, content := range added.All() {
			if held == "" && out.Len() > 0 {
				held = lineEnd // the original's last line had none
			}
			out.WriteString(held)
			out.WriteString(content)
			held = lineEnd
		}
		pass(s.to)
	}
	keep(pass(to))
	if to < d.count || text.Terminated() {
		out.WriteString(held)
	}
	return out.String()
}
