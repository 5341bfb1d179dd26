package jsonread

import (
	"errors"
	"fmt"
	"math/bits"
	"strings"
)

// The limits that an input can exceed.
var (
	ErrTooDeep  = errors.New("JSON is nested too deeply")
	ErrTooLarge = errors.New("document is too large")
	ErrTooLong  = errors.New("a key, number, comment or run of spaces is too long")
)

// Error says where and why an input is refused.
type Error struct {
	Line, Column int // from 1, or 0 if reading failed; a column counts code points
	Err          error
}

func (e *Error) Error() string { return fmt.Sprintf("%d:%d: %v", e.Line, e.Column, e.Err) }

// Unwrap returns the reason.
func (e *Error) Unwrap() error { return e.Err }

// position is a place in an input. The zero position is its start.
type position struct {
	line, column int
	afterCR      bool
}

// advance moves past text, in which LF, CRLF and CR each end a line.
func (p *position) advance(text string) {
	if text == "" {
		return
	}
	breaks := strings.Count(text, "\n")
	hasBreak := breaks > 0
	if returns := strings.Count(text, "\r"); returns > 0 {
		breaks += returns - strings.Count(text, "\r\n")
		hasBreak = true
	}
	if p.afterCR && text[0] == '\n' {
		breaks--
	}
	p.line += breaks
	p.afterCR = text[len(text)-1] == '\r'
	if hasBreak {
		p.column, text = 0, text[strings.LastIndexAny(text, "\r\n")+1:]
	}
	p.column += countCodePoints(text)
}

// countCodePoints counts the bytes that do not continue a character, so that
// text may be cut anywhere.
func countCodePoints(text string) int {
	count, i := len(text), 0
	for ; i+8 <= len(text); i += 8 {
		word := load8(text, i)
		count -= bits.OnesCount64(word &^ (word << 1) & highBits)
	}
	for ; i < len(text); i++ {
		if text[i]&0xC0 == 0x80 {
			count--
		}
	}
	return count
}

// errorAfter returns err, placed at the end of text that starts at p.
func (p position) errorAfter(text string, err error) *Error {
	p.advance(text)
	return &Error{Line: p.line + 1, Column: p.column + 1, Err: err}
}
