package markdown

import (
	"strings"

	"github.com/triglot/triglot/avapchunk/internal/split"
)

// itemMarker reads the start of a list item that begins with ordinary text. The
// kind, such as '-' or '.', is the same throughout a list, and 0 for any other
// line. The width is the column at which the text begins.
func itemMarker(line string) (kind byte, width int) {
	rest := strings.TrimLeft(line, "0123456789")
	digits, kinds := len(line)-len(rest), "-+*"
	if digits > 0 {
		kinds = ".)"
	}
	if digits > 9 || rest == "" || strings.IndexByte(kinds, rest[0]) < 0 {
		return 0, 0
	}
	text := strings.TrimLeft(rest[1:], " ")
	if spaces := len(rest) - 1 - len(text); spaces < 1 || spaces > 4 || text == "" || !isOrdinary(text) {
		return 0, 0
	}
	return rest[0], len(line) - len(text)
}

// listEnd returns the line after an unindented list whose items hold nothing but
// ordinary paragraphs. For anything else it returns first.
func (o *outliner) listEnd(first int) (next int) {
	listKind, width := itemMarker(o.text.Line(first))
	if listKind == 0 {
		return first
	}
	for next = first + 1; next < o.text.Lines(); next++ {
		line := o.text.Line(next)
		text := strings.TrimLeft(line, " ")
		indent, afterGap := len(line)-len(text), o.text.IsBlank(next-1)
		switch kind, itemWidth := itemMarker(line); {
		case line == "":
		case kind == listKind:
			width = itemWidth
		case afterGap && indent == 0 && (isOrdinary(line) || line[0] == '#' || line[0] == '`'):
			return next
		case o.text.IsBlank(next) || !isOrdinary(text), afterGap && (indent < width || indent >= width+indentWidth):
			return first
		}
	}
	return next
}

func (o *outliner) skimList(first int) (next int) {
	if next = o.listEnd(first); next > first {
		o.introducible = append(o.introducible, first)
	}
	for line := first; line < next; line++ {
		o.countContainer(line) // the list
		o.countContainer(line) // and its item
		kind, _ := itemMarker(o.text.Line(line))
		switch {
		case o.text.IsBlank(line):
			continue
		case kind != 0:
			o.seams[line] = split.Between(1)
		case o.text.IsBlank(line - 1):
			o.seams[line] = split.Between(2)
		}
		o.proseLine(line, strings.TrimSpace(o.text.Line(line)), o.seams[line] == split.Plain, 2)
	}
	return next
}
