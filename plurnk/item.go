package plurnk

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// A Result is a parsed text. Its JSON is the protocol's wire form, and reads
// back to an equal Result, byte ranges aside.
type Result struct {
	Items []Item `json:"items"`

	// UnparsedTail is set when the input ends inside a statement. The last
	// error item then belongs to that statement.
	UnparsedTail *Tail `json:"unparsedTail,omitempty"`
}

// An Item is a statement, a broken statement, or the text between statements.
// It is text when both Statement and Err are nil.
type Item struct {
	Statement Statement
	Err       *ParseError
	Text      string

	// Position is where the text or statement begins, or where the error is.
	Position Position

	// Start and End are byte offsets in the whole input. Each item starts
	// where the one before it ends, and together they cover the input.
	Start, End int
}

// A Tail is the end of an input, from a statement that never closed.
type Tail struct {
	From   Position `json:"from"`
	Reason string   `json:"reason"`
}

// A Position is a place in the input. Each LF starts a new line.
type Position struct {
	Line   int `json:"line"`   // from 1
	Column int `json:"column"` // in code points, from 0
}

// String returns "line:column".
func (p Position) String() string { return fmt.Sprintf("%d:%d", p.Line, p.Column) }

// after returns the position that follows text, which starts at p.
func (p Position) after(text string) Position {
	if lines := strings.Count(text, "\n"); lines > 0 {
		p = Position{Line: p.Line + lines}
		text = text[strings.LastIndexByte(text, '\n')+1:]
	}
	p.Column += utf8.RuneCountInString(text)
	return p
}

// trimPartialRune drops a character that is cut short at the end of text.
func trimPartialRune(text string) string {
	for i := len(text) - 1; i >= 0 && i > len(text)-utf8.UTFMax; i-- {
		if utf8.RuneStart(text[i]) && !utf8.FullRuneInString(text[i:]) {
			return text[:i]
		}
	}
	return text
}
