// Package source holds what the stages of chunking share: a file's text with
// its lines, warnings about it, and the error for a limit.
package source

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// A Text is valid UTF-8 with LF line ends. Its lines count from 0.
type Text struct {
	Content string
	starts  []int32 // of each line, and of the line that would follow the last
	blank   []bool
}

// NewText indexes the lines of content.
func NewText(content string) *Text {
	starts := make([]int32, 1, strings.Count(content, "\n")+2)
	blank := make([]bool, 0, cap(starts))
	for offset := 0; offset < len(content); {
		length := strings.IndexByte(content[offset:], '\n')
		if length < 0 {
			length = len(content) - offset
		}
		blank = append(blank, IsBlank(content[offset:offset+length]))
		offset += length + 1
		starts = append(starts, int32(offset))
	}
	return &Text{content, starts, blank}
}

// Lines returns the number of lines.
func (t *Text) Lines() int { return len(t.starts) - 1 }

// Start returns the offset at which a line begins.
func (t *Text) Start(line int) int { return int(t.starts[line]) }

// End returns the offset at which a line ends, before its newline.
func (t *Text) End(line int) int { return int(t.starts[line+1]) - 1 }

// Line returns a line without its newline.
func (t *Text) Line(line int) string { return t.Range(line, line) }

// Range returns the lines from first to last, without the final newline.
func (t *Text) Range(first, last int) string { return t.Content[t.Start(first):t.End(last)] }

// LineAt returns the line that holds an offset.
func (t *Text) LineAt(offset int) int {
	line, isStart := slices.BinarySearch(t.starts, int32(offset))
	if isStart {
		return line
	}
	return line - 1
}

// IsBlank reports whether a line holds only white space.
func (t *Text) IsBlank(line int) bool { return t.blank[line] }

// Trim narrows a range of lines to begin and end on lines that are not blank.
// If all are blank, first ends up after last.
func (t *Text) Trim(first, last int) (int, int) {
	for first <= last && t.IsBlank(first) {
		first++
	}
	for first <= last && t.IsBlank(last) {
		last--
	}
	return first, last
}

// IsBlank reports whether text holds only white space.
func IsBlank(text string) bool {
	return text == "" || (text[0] <= ' ' || text[0] >= utf8.RuneSelf) && strings.TrimSpace(text) == ""
}

// OneLine replaces each line break, with the indentation after it, by a space.
func OneLine(text string) string {
	if !strings.Contains(text, "\n") {
		return text
	}
	var joined strings.Builder
	for {
		line, rest, found := strings.Cut(text, "\n")
		joined.WriteString(line)
		if !found {
			return joined.String()
		}
		joined.WriteByte(' ')
		text = strings.TrimLeft(rest, " \t\n")
	}
}

// maxLabel is far more characters than a real heading or signature has.
const maxLabel = 500

// Label shortens text that many chunks will repeat, so that one huge heading
// or signature cannot make the output quadratic.
func Label(text string) string {
	if len(text) <= maxLabel {
		return text
	}
	count := 0
	for offset := range text {
		if count++; count > maxLabel {
			return text[:offset] + "…"
		}
	}
	return text
}

// A Span is the bytes of a text from Start up to End.
type Span struct{ Start, End int }

// In returns the part of text that the span stands for.
func (s Span) In(text string) string { return text[s.Start:s.End] }

// Span returns the place of the lines from first to last, without the final newline.
func (t *Text) Span(first, last int) Span { return Span{t.Start(first), t.End(last)} }
