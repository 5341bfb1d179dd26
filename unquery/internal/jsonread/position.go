package jsonread

import (
	"math/bits"
	"strings"
)

// position is a place in an input, counted from its start. It also serves as the
// span of a piece of text, so that workers can count the lines of their blocks.
// LF, CRLF and CR each end a line.
type position struct {
	offset       int64
	line, column int  // from 0
	startsWithLF bool // these two tell whether a CRLF is split between two spans
	endsWithCR   bool
}

// spanOf returns the position of the end of text, counted from its start.
func spanOf(text string) position {
	if text == "" {
		return position{}
	}
	span := position{offset: int64(len(text)), startsWithLF: text[0] == '\n', endsWithCR: text[len(text)-1] == '\r'}
	span.line = strings.Count(text, "\n")
	if strings.IndexByte(text, '\r') >= 0 {
		span.line += strings.Count(text, "\r") - strings.Count(text, "\r\n")
	}
	if span.line > 0 {
		text = text[strings.LastIndexAny(text, "\r\n")+1:]
	}
	span.column = countCodePoints(text)
	return span
}

// plus returns the position at the end of a span that starts at p.
func (p position) plus(span position) position {
	if span.offset == 0 {
		return p
	}
	if span.line > 0 {
		p.column = 0
	}
	if p.endsWithCR && span.startsWithLF {
		p.line--
	}
	p.offset, p.line, p.column, p.endsWithCR = p.offset+span.offset, p.line+span.line, p.column+span.column, span.endsWithCR
	return p
}

// countCodePoints counts the bytes that do not continue a character, so that
// text may be cut anywhere.
func countCodePoints(text string) int {
	count := len(text)
	for ; len(text) >= 32; text = text[32:] {
		if (load8(text, 0)|load8(text, 8)|load8(text, 16)|load8(text, 24))&highBits == 0 {
			continue
		}
		for i := 0; i < 32; i += 8 {
			word := load8(text, i)
			count -= bits.OnesCount64(word &^ (word << 1) & highBits)
		}
	}
	for i := range len(text) {
		if text[i]&0xC0 == 0x80 {
			count--
		}
	}
	return count
}

// errorAfter returns err, placed at the end of text that starts at p.
func (p position) errorAfter(text string, err error) *Error {
	p = p.plus(spanOf(text))
	return &Error{Line: p.line + 1, Column: p.column + 1, Err: err}
}
