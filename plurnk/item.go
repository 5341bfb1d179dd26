package plurnk

import (
	"encoding/binary"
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
// It is text when both Statement and Err are nil. Text is empty only where it
// stands for the unread rest of an item that exceeded [Limits.MaxItemSize].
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
	if text == "\n" { // what stands between most statements
		return Position{Line: p.Line + 1}
	}
	if first := strings.IndexByte(text, '\n'); first >= 0 {
		p = Position{Line: p.Line + strings.Count(text[first:], "\n")}
		text = text[strings.LastIndexByte(text, '\n')+1:]
	}
	p.Column += countRunes(text)
	return p
}

// countRunes is utf8.RuneCountInString, passing over ASCII eight bytes at a time.
func countRunes(text string) int {
	const highBits = 0x8080808080808080
	ascii := 0
	for ascii+8 <= len(text) && binary.LittleEndian.Uint64([]byte(text[ascii:ascii+8]))&highBits == 0 {
		ascii += 8
	}
	return ascii + utf8.RuneCountInString(text[ascii:])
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
