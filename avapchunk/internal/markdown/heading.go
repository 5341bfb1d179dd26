package markdown

import (
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"

	"github.com/triglot/triglot/avapchunk/internal/source"
	"github.com/triglot/triglot/avapchunk/internal/split"
)

// linkDefinition matches the link reference definition or footnote that a text
// begins with. Its address and title may stand on lines of their own.
var linkDefinition = compileOnce(`^\[(?:\^[^\]\s]+\]:.*|(?:[^\[\]\\]|\\.)+\]:\s*(?:<[^<>\n]*>|\S+)` +
	`(?:\s+(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\((?:[^()\\]|\\.)*\)))?)[ \t]*(?:\n|$)`)

func (o *outliner) heading(node *ast.Heading) {
	lines := node.Lines().Sliced(0, node.Lines().Len())
	h := heading{first: o.openHeadings[0], last: o.openHeadings[0], level: node.Level}
	o.openHeadings = slices.Delete(o.openHeadings, 0, 1)
	if isSetext := len(lines) > 0 && o.offsetOf(lines[0].Start) < o.text.Start(h.last); isSetext {
		o.seams[h.last] = split.Glued
		if lines = o.setextTitle(lines); len(lines) == 0 {
			return
		}
		h.first -= len(lines)
	}
	h.title = o.join(lines, " ")
	o.addHeading(h, node.Parent().Parent() == nil)
}

// addHeading records a heading. Only one at the top level starts a section.
func (o *outliner) addHeading(h heading, isTopLevel bool) {
	for line := h.first; line <= h.last; line++ {
		o.roles[line] = split.Markup
	}
	o.headingEnds = append(o.headingEnds, h.last)
	if isTopLevel {
		h.title = source.Label(h.title)
		o.headings = append(o.headings, h)
	}
}

// setextTitle returns those of the lines above an underline that are a title. goldmark
// passes on any paragraph, but after a table, a closing tag or a link definition, "---" is a rule.
func (o *outliner) setextTitle(lines []text.Segment) []text.Segment {
	last := lines[len(lines)-1]
	if o.isInMath(lines) {
		return nil
	}
	if n := len(o.frames); n > 0 && o.frames[n-1].End > o.offsetOf(lines[0].Start) ||
		o.roles[o.lineAt(last.Start)] == split.Closer || linkDefinition().MatchString(o.textOf(last)) {
		return nil
	}
	if !strings.HasPrefix(o.textOf(lines[0]), "[") {
		return lines
	}
	rest := o.join(lines, "\n") + "\n"
	for {
		match := linkDefinition().FindString(rest)
		if match == "" {
			return lines[len(lines)-strings.Count(rest, "\n"):]
		}
		rest = rest[len(match):]
	}
}

func (o *outliner) join(lines []text.Segment, separator string) string {
	if len(lines) == 1 {
		return o.textOf(lines[0])
	}
	texts := make([]string, len(lines))
	for i, line := range lines {
		texts[i] = o.textOf(line)
	}
	return strings.Join(texts, separator)
}
