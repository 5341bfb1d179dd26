package markdown

import (
	"strings"

	"github.com/triglot/triglot/avapchunk/internal/inline"
	"github.com/triglot/triglot/avapchunk/internal/source"
	"github.com/triglot/triglot/avapchunk/internal/split"
)

// OmitLinkTargets makes the sections leave out the targets of links and the empty
// anchors in prose, headings and tables.
func (d *Document) OmitLinkTargets() {
	for first := 0; first < d.text.Lines(); {
		// A link's text may go on over a wrapped line.
		next := first + 1
		for next < d.text.Lines() && d.seams[next] == split.Wrapped {
			next++
		}
		if role := d.roles[first]; role == split.Prose || role == split.Markup {
			d.omitTargets(d.text.Span(first, next-1))
		}
		first = next
	}
}

func (d *Document) omitTargets(lines source.Span) {
	text, done := lines.In(d.text.Content), 0
	for _, target := range inline.Targets(text) {
		// An anchor with no text before it stays, so that no line is lost.
		before := strings.TrimRight(text[:target.Start], " \t")
		if target.Start >= done && before != "" && !strings.HasSuffix(before, "\n") && !strings.Contains(target.In(text), "\n") {
			d.omit, done = append(d.omit, source.Span{Start: lines.Start + target.Start, End: lines.Start + target.End}), target.End
		}
	}
}
