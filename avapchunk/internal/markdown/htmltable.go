package markdown

import (
	"slices"
	"sort"
	"strings"

	"github.com/triglot/triglot/avapchunk/internal/inline"
	"github.com/triglot/triglot/avapchunk/internal/source"
	"github.com/triglot/triglot/avapchunk/internal/split"
)

// noteHTMLTables remembers where each <table> begins on a line of HTML.
func (o *outliner) noteHTMLTables(line int) {
	text := o.text.Line(line)
	for i := range len(text) - len("<table") + 1 {
		if text[i] == '<' && strings.EqualFold(text[i:i+len("<table")], "<table") {
			o.tableTags = append(o.tableTags, o.text.Start(line)+i)
		}
	}
}

// addHTMLTables makes a frame of each outermost HTML table that closes within its
// section. It runs after the parse, since a table with blank lines is many blocks.
func (o *outliner) addHTMLTables() {
	if len(o.tableTags) == 0 {
		return
	}
	slices.Sort(o.tableTags)
	var frames []split.Frame
	rest, done := o.frames, 0
	for _, start := range o.tableTags {
		if start < done {
			continue
		}
		var before []split.Frame
		before, rest = cutWhile(rest, func(f *split.Frame) bool { return f.Start <= start })
		frames = append(frames, before...)
		table, found := o.readHTMLTable(start, rest)
		if !found || len(frames) > 0 && frames[len(frames)-1].End > table.Start {
			continue
		}
		table.Inner, rest = cutWhile(rest, func(f *split.Frame) bool { return f.Start < table.End })
		frames, done = append(frames, table), table.End
		o.rateHTMLTable(&table)
	}
	o.frames = slices.Concat(frames, rest)
}

// rateHTMLTable makes the seams in a table worse than the cuts between its rows.
func (o *outliner) rateHTMLTable(table *split.Frame) {
	first, body := o.text.LineAt(table.Start), o.text.LineAt(table.Body)
	for line := first + 1; line <= o.text.LineAt(table.End); line++ {
		o.seams[line] = min(o.seams[line], split.InRow)
	}
	o.glueUpTo(first+1, body, body)
	if table.Start == o.text.Start(first) {
		o.introducible = append(o.introducible, first)
	}
}

// readHTMLTable finds the rows and the end of the table whose tag begins at start.
// It passes over the given frames, which follow that tag. The header is all before
// the first row that is outside <thead> and has a <td>.
func (o *outliner) readHTMLTable(start int, inner []split.Frame) (table split.Frame, found bool) {
	text := o.text.Content[:o.sectionEnd(start)]
	table = split.Frame{Span: source.Span{Start: o.withIndent(start)}, IsTable: true}
	depth, row, inHead := 0, 0, false
	for i := start; i < len(text); {
		if len(inner) > 0 && i >= inner[0].Start {
			i, inner = max(i, inner[0].End), inner[1:]
			continue
		}
		name, length := inline.ReadTag(text[i:])
		if !o.mayLookAhead(max(length, 1)) {
			break
		}
		switch name = strings.ToLower(name); {
		case name == "table":
			depth++
		case depth == 0:
			return table, false // a longer name, such as <TableOfContents>
		case name == "/table":
			if depth--; depth == 0 {
				table.End = o.withTrailingSpace(i + length)
				return table, len(table.Rows) > 0 && (len(inner) == 0 || inner[0].Start >= table.End)
			}
		case depth > 1:
		case name == "thead", name == "/thead", name == "tbody":
			inHead = name == "thead"
		case name == "tr" && table.Rows != nil:
			table.Rows = append(table.Rows, o.withIndent(i))
		case name == "tr":
			row = o.withIndent(i)
		case name == "td" && table.Rows == nil && row > 0 && !inHead:
			table.Body, table.Rows = row, []int{row}
		}
		i += max(length, 1)
	}
	return table, false
}

// sectionEnd returns the offset of the first heading after the given one, or the length of the text.
func (o *outliner) sectionEnd(offset int) int {
	i := sort.Search(len(o.headings), func(i int) bool { return o.text.End(o.headings[i].last) >= offset })
	if i == len(o.headings) {
		return len(o.text.Content)
	}
	return o.text.Start(o.headings[i].first)
}

// withIndent moves an offset back to the start of its line, if no text lies between.
func (o *outliner) withIndent(offset int) int {
	before := strings.TrimRight(o.text.Content[:offset], "> \t")
	if start := o.text.Start(o.text.LineAt(offset)); len(before) <= start {
		return start
	}
	return offset
}

// withTrailingSpace moves an offset on to the end of its line, if no text lies between.
func (o *outliner) withTrailingSpace(offset int) int {
	if end := o.text.End(o.text.LineAt(offset)); source.IsBlank(o.text.Content[offset:end]) {
		return end
	}
	return offset
}
