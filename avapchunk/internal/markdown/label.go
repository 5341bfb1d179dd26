package markdown

import (
	"slices"
	"strings"

	"github.com/triglot/triglot/avapchunk/internal/source"
	"github.com/triglot/triglot/avapchunk/internal/split"
)

// A label is a line that introduces what follows it, such as "!!! note" or <details>.
type label struct {
	line int
	name string // see marker
}

func (o *outliner) addMarker(line int, m marker) {
	if m.isComponent() && m.opens {
		o.openComponents++
	} else if m.isComponent() && m.closes {
		o.openComponents = max(o.openComponents-1, 0)
	}
	if m.opens {
		o.labels = append(o.labels, label{line, m.name})
	}
	if m.closes {
		o.roles[line] = split.Closer
	}
	if m.closes || m.name == "<summary" && strings.Contains(o.text.Line(line), endOfSummary) {
		o.closed[m.name] = true
	}
}

// glue keeps each heading and label with the start of what it introduces, and
// each closing tag with the end of what it closes.
func (o *outliner) glue() {
	// What is never closed, such as <br> or {{< figure >}}, introduces nothing.
	o.labels = slices.DeleteFunc(o.labels, func(l label) bool { return l.name != "" && l.name != ":::" && !o.closed[l.name] })
	slices.SortFunc(o.labels, func(a, b label) int { return a.line - b.line })
	for _, l := range o.labels {
		o.glueAfter(l.line)
		o.introducible = append(o.introducible, l.line)
	}
	for _, last := range o.headingEnds {
		o.glueAfter(last)
	}
	for _, line := range o.definitions {
		if term := o.textBefore(line); o.roles[term] == split.Prose && !strings.ContainsAny(o.text.Line(term)[:1], ": \t") {
			o.glueAfter(term)
		}
	}
	for _, line := range o.introducible {
		if above := o.textBefore(line); above >= 0 && o.roles[above] == split.Prose && endsInColon(o.text.Line(above)) {
			o.glueAfter(above)
		}
	}
	for line, role := range o.roles {
		if role == split.Closer {
			o.glueUpTo(o.textBefore(line)+1, line, line)
		}
	}
	o.raiseHeadings()
}

func endsInColon(line string) bool {
	line = strings.TrimRight(line, " \t*_")
	return strings.HasSuffix(line, ":") || strings.HasSuffix(line, "：")
}

// raiseHeadings moves the start of each section up over the labels that stand
// directly above its heading, as "<details>" or ":::note" may.
func (o *outliner) raiseHeadings() {
	for i := range o.headings {
		for h := &o.headings[i]; len(o.labels) > 0; {
			above := o.textBefore(h.first)
			at, found := slices.BinarySearchFunc(o.labels, above, func(l label, line int) int { return l.line - line })
			if !found || !o.closed[o.labels[at].name] || o.roles[above] == split.Closer || i > 0 && above <= o.headings[i-1].last {
				break
			}
			h.first = above
		}
	}
}

// textBefore returns the last line above the given one that holds text, or -1.
func (d *Document) textBefore(line int) int {
	for line--; line >= 0 && !d.hasText(line); {
		line--
	}
	return line
}

func (d *Document) hasText(line int) bool {
	return !d.text.IsBlank(line) && !source.IsBlank(trimQuotes(d.text.Line(line)))
}

// glueAfter glues a line to the next that holds text other than <br>.
func (d *Document) glueAfter(line int) {
	for line++; line < d.text.Lines(); line++ {
		wasGlued := d.seams[line] == split.Glued // so a run of <br> is passed only once
		d.seams[line] = split.Glued
		if text := trimQuotes(d.text.Line(line)); d.hasText(line) && (wasGlued || text[0] != '<' || !lineBreaks().MatchString(text)) {
			return
		}
	}
}

// glueUpTo glues the lines from first on, up to the first line with text at or
// after body. It goes no further than last.
func (d *Document) glueUpTo(first, body, last int) {
	for line := first; line <= last; line++ {
		d.seams[line] = split.Glued
		if line >= body && d.hasText(line) {
			return
		}
	}
}
