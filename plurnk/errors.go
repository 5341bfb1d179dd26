package plurnk

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
)

var (
	// ErrLimit matches every error that comes of exceeding one of the [Limits].
	ErrLimit = errors.New("limit exceeded")

	// ErrContent reports content that is not the XML or JSON that a matcher
	// needs, or that is in UTF-16 where a line marker must cut it.
	ErrContent = errors.New("unsuitable content")

	// ErrRange reports a line marker that is out of range or inverted.
	ErrRange = errors.New("bad line marker")

	// ErrOverlap reports an edit to lines that another edit of a [Draft] changes.
	ErrOverlap = errors.New("edits overlap")

	// ErrUnwritable reports a statement that no text would parse back to.
	ErrUnwritable = errors.New("statement cannot be written")
)

// A Source is the stage at which a statement was found to be broken.
type Source string

// The three sources.
const (
	SourceLexer   Source = "lexer"   // a character out of place
	SourceParser  Source = "parser"  // a part that is missing
	SourceVisitor Source = "visitor" // a slot or body whose content is invalid
)

// A ParseError says where and why a statement is broken.
type ParseError struct {
	Position
	Source  Source `json:"source"`
	Message string `json:"message"` // one short line, written for the model

	// CloseTag is the tag that never came, such as ":EDIT1". It is empty in any
	// other error. The JSON of a [Result] holds it in the unparsed tail.
	CloseTag string `json:"-"`
}

// Error returns the protocol's long form, with source and position. It names a
// close tag that is missing.
func (e *ParseError) Error() string {
	return fmt.Sprintf("Plurnk %s error at %s — %s", e.Source, e.Position, e.messageWithTag())
}

const (
	missingCloseTag = "expected close tag; got end of input" // the specification fixes these words
	neverClosed     = " statement is never closed"           // follows the tag in a Tail's reason
)

func (e *ParseError) messageWithTag() string {
	if e.Message != missingCloseTag || e.CloseTag == "" {
		return e.Message
	}
	return shortLine(e.Message + " without '" + e.CloseTag + "'")
}

// Is reports whether target is [ErrLimit] and a limit is what broke the
// statement. It goes by the message, so that it survives the wire form.
func (e *ParseError) Is(target error) bool {
	return target == ErrLimit && strings.HasPrefix(e.Message, ErrLimit.Error())
}

// maxMessage keeps a message short however much of the input it quotes.
const maxMessage = 240

func newParseError(source Source, at Position, message string) *ParseError {
	return &ParseError{Position: at, Source: source, Message: shortLine(message)}
}

func shortLine(message string) string {
	if len(message) > maxMessage {
		message = trimPartialRune(message[:maxMessage]) + "…"
	}
	return oneLine(message)
}

// oneLine spells out line ends, tabs and bytes that are not UTF-8.
func oneLine(text string) string {
	if utf8.ValidString(text) && !strings.ContainsAny(text, "\n\r\t") {
		return text
	}
	var out strings.Builder
	out.Grow(len(text))
	for text != "" {
		char, size := utf8.DecodeRuneInString(text)
		switch {
		case char == '\n':
			out.WriteString(`\n`)
		case char == '\r':
			out.WriteString(`\r`)
		case char == '\t':
			out.WriteString(`\t`)
		case char == utf8.RuneError && size == 1:
			fmt.Fprintf(&out, `\x%02x`, text[0])
		default:
			out.WriteString(text[:size])
		}
		text = text[size:]
	}
	return out.String()
}
