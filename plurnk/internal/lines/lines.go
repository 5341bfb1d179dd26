// Package lines finds the lines of an entry's content without copying it.
//
// A line ends with LF or CRLF. In a text with no LF at all it ends with CR;
// elsewhere a lone CR is an ordinary character, as it is to grep.
package lines

import (
	"iter"
	"strings"
)

// A Text is content whose kind of line end is known.
type Text struct {
	text      string
	separator string // the last byte of each line end
}

// Of looks for the kind of line end in text.
func Of(text string) Text {
	if !strings.Contains(text, "\n") && strings.Contains(text, "\r") {
		return Text{text, "\r"}
	}
	return Text{text, "\n"}
}

// Count returns the number of lines. A final line end does not start another.
func (t Text) Count() int {
	count := strings.Count(t.text, t.separator)
	if !t.Terminated() {
		count++
	}
	return count
}

// CountIn returns the number of lines in a part of the text.
func (t Text) CountIn(part string) int { return Text{part, t.separator}.Count() }

// Terminated reports whether every line has a line end.
func (t Text) Terminated() bool { return t.text == "" || strings.HasSuffix(t.text, t.separator) }

// Offset returns the length of the first n lines with their line ends.
func (t Text) Offset(n int) int { return t.Skip(0, n) }

// Skip returns the offset of the line that is n lines after the one at offset.
func (t Text) Skip(offset, n int) int {
	for range n {
		size := strings.Index(t.text[offset:], t.separator)
		if size < 0 {
			return len(t.text)
		}
		offset += size + 1
	}
	return offset
}

// EndNear returns the line end of the line at offset, or else of the one before
// it, or "" if the text has none.
func (t Text) EndNear(offset int) string {
	last := strings.LastIndex(t.text, t.separator)
	if offset < last {
		last = offset + strings.Index(t.text[offset:], t.separator)
	}
	through := t.text[:last+1]
	return through[len(t.TrimEnd(through)):]
}

// TrimEnd removes one line end of this text's kind from the end of part.
func (t Text) TrimEnd(part string) string {
	part, found := strings.CutSuffix(part, t.separator)
	if found && t.separator == "\n" {
		return strings.TrimSuffix(part, "\r")
	}
	return part
}

// All yields each line, without its line end, and its number from 1.
func (t Text) All() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.SplitAfterSeq(t.text, t.separator) {
			if number++; line == "" || !yield(number, t.TrimEnd(line)) {
				return
			}
		}
	}
}

// Numberer returns a function from a byte offset to its line number. A call
// costs the distance from the offset of the call before it.
func (t Text) Numberer() func(offset int) int {
	previous, line := 0, 1
	return func(offset int) int {
		if offset >= previous {
			line += strings.Count(t.text[previous:offset], t.separator)
		} else {
			line -= strings.Count(t.text[offset:previous], t.separator)
		}
		previous = offset
		return line
	}
}
