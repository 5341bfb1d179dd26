// Package markdown finds the sections of a Markdown file, and the places at
// which they are best cut.
package markdown

import (
	"iter"
	"slices"
	"strings"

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

	text     *source.Text
	headings []heading // those at the top level
	seams    []split.Seam
	frames   []split.Frame
}

type heading struct {
	first, last int // its lines
	level       int
	title       string
}

// A Section is a heading with the text below it.
type Section struct {
	split.Passage
	// A heading with no text of its own joins its first subsection, so there may be several.
	trails []trail
}

type trail struct {
	line int
	text string
}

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
		section := Section{Passage: split.Passage{Text: d.text, Seams: d.seams, Prose: true}}
		frames, start := d.frames, 0
		flush := func(end int) bool {
			section.First, section.Last = d.text.Trim(start, end-1)
			count := 0
			for count < len(frames) && frames[count].First < end {
				count++
			}
			section.Frames, frames, start = frames[:count], frames[count:], end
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
	titles := make([]string, 0, 6)
	for _, h := range path {
		if h.title != "" {
			titles = append(titles, h.title)
		}
	}
	return strings.Join(titles, " > ")
}
