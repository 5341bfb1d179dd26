// Package markdown finds the sections of a Markdown file, and describes them to
// package split.
//
// goldmark reads the blocks, with four more block parsers for what documentation
// sites add to CommonMark (dialect.go). As it opens and closes each block, an
// outliner notes the headings, the fences and tables, and how good a place to cut
// lies before each line (outline.go). A last pass glues each heading or label to
// the text that it introduces (label.go).
package markdown

import (
	"iter"
	"slices"
	"strings"

	"github.com/triglot/triglot/avapchunk/internal/inline"
	"github.com/triglot/triglot/avapchunk/internal/source"
	"github.com/triglot/triglot/avapchunk/internal/split"
)

// Limits bound the work of reading a document.
type Limits struct {
	MaxDepth int // of lists and quotes
	MaxLines int // counting a line once for each container around it
}

// A Document is the block structure of a text.
type Document struct {
	Warnings source.Warnings

	text        *source.Text
	isPlain     bool      // it has no markup
	frontMatter int       // the number of its lines
	headings    []heading // those at the top level
	seams       []split.Seam
	roles       []split.Role
	frames      []split.Frame
	omit        []source.Span
}

type heading struct {
	first, last int // its lines; first is that of any labels directly above it
	level       int
	title       string
}

func newDocument(t *source.Text) *Document {
	return &Document{text: t, seams: make([]split.Seam, t.Lines()), roles: make([]split.Role, t.Lines())}
}

// PlainText reads a text without markup: one section, whose paragraphs lie between blank lines.
func PlainText(t *source.Text) *Document {
	d := newDocument(t)
	d.isPlain = true
	for line := range t.Lines() {
		d.roles[line], d.seams[line] = split.Prose, split.Wrapped
		if line == 0 || t.IsBlank(line-1) {
			d.seams[line] = split.Between(0)
		}
	}
	return d
}

// A Section is a heading with the text below it.
type Section struct {
	split.Passage
	// A heading with no text of its own joins its first subsection, so there may be several.
	trails []trail
}

// A trail is the titles of the headings in force from a line on, outermost first.
type trail struct {
	line int
	text string
}

// TrailSeparator stands between the titles of a trail.
const TrailSeparator = " > "

// Trail returns the titles of the headings in force at a line, outermost first.
func (s *Section) Trail(line int) string {
	after, _ := slices.BinarySearchFunc(s.trails, line+1, func(t trail, line int) int { return t.line - line })
	if after == 0 {
		return ""
	}
	return s.trails[after-1].text
}

// MostSections returns a close upper bound on the number of sections.
func (d *Document) MostSections() int { return len(d.headings) + 1 }

// Sections yields the sections in order. Each is valid until the next.
func (d *Document) Sections() iter.Seq[*Section] {
	return func(yield func(*Section) bool) {
		section := Section{Passage: split.Passage{Text: d.text, Seams: d.seams, Roles: d.roles}}
		if !d.isPlain {
			section.Unbroken = inline.Spans
		}
		frames, omit, start := d.frames, d.omit, 0
		flush := func(end int) bool {
			section.First, section.Last = d.text.Trim(start, end-1)
			section.Frames, frames = cutWhile(frames, func(f *split.Frame) bool { return f.Start < d.text.Start(end) })
			section.Omit, omit = cutWhile(omit, func(s *source.Span) bool { return s.Start < d.text.Start(end) })
			start = end
			return section.First > section.Last || yield(&section)
		}
		var path []heading
		for i, h := range d.headings {
			if !d.continuesSection(i) {
				if !flush(h.first) {
					return
				}
				section.trails = section.trails[:0]
			}
			path = append(slices.DeleteFunc(path, func(outer heading) bool { return outer.level >= h.level }), h)
			section.trails = append(section.trails, trail{h.first, joinTitles(path)})
		}
		flush(d.text.Lines())
	}
}

// cutWhile divides a list before the first item for which holds is false.
func cutWhile[T any](list []T, holds func(*T) bool) (head, tail []T) {
	count := 0
	for count < len(list) && holds(&list[count]) {
		count++
	}
	return list[:count], list[count:]
}

// continuesSection reports whether a heading comes straight after its parent,
// which then shares its text.
func (d *Document) continuesSection(i int) bool {
	if i == 0 || d.headings[i].level <= d.headings[i-1].level {
		return false
	}
	first, last := d.text.Trim(d.headings[i-1].last+1, d.headings[i].first-1)
	return first > last
}

func joinTitles(path []heading) string {
	titles := make([]string, 0, 7)
	for i, h := range path {
		repeatsFrontMatter := i == 1 && path[0].level == 0 && strings.EqualFold(h.title, path[0].title)
		if h.title != "" && !repeatsFrontMatter {
			titles = append(titles, h.title)
		}
	}
	return strings.Join(titles, TrailSeparator)
}
