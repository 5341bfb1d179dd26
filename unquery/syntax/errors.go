package syntax

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
)

// ErrLimit matches every error that reports an exceeded limit.
var ErrLimit = errors.New("limit exceeded")

// Error is one fault in a template.
type Error struct {
	Pos            // in the template file
	Message string // what is wrong and, where it is clear, what to write instead
	Member  string // the whole key of the innermost member around the fault, if any
	// Text is the key or string that holds the fault, its JSON escapes decoded.
	// For a fault in the JSON itself it is the line of the file.
	Text   string
	Offset int // of the fault in Text, in bytes

	cause error
}

// Error returns the fault on one line, as template:line:column: message.
func (e *Error) Error() string {
	text := fmt.Sprintf("template:%d:%d: %s", e.Line, e.Column, e.Message)
	if e.Member != "" {
		text += fmt.Sprintf(" (in member %q)", abridge(e.Member))
	}
	return text
}

// Unwrap returns [ErrLimit] if the fault is an exceeded limit.
func (e *Error) Unwrap() error { return e.cause }

// Caret returns two lines for people to read: Text, or the part of it around
// the fault, and a ^ under the fault.
func (e *Error) Caret() string {
	const reach = 60
	offset := min(max(e.Offset, 0), len(e.Text))
	before, after := []rune(e.Text[:offset]), []rune(e.Text[offset:])
	if len(before) > reach {
		before = append([]rune("..."), before[len(before)-reach:]...)
	}
	if len(after) > reach {
		after = append(after[:reach], []rune("...")...)
	}
	line := strings.Map(blankControl, string(before)+string(after))
	return line + "\n" + strings.Repeat(" ", len(before)) + "^"
}

func blankControl(r rune) rune {
	if unicode.IsControl(r) {
		return ' '
	}
	return r
}

// ErrorList is the faults of a template, in the order of the file. It is never
// empty, and errors.As finds its first [*Error].
type ErrorList []*Error //nolint:errname // named after go/scanner.ErrorList

// Error returns the first fault and the number of others.
func (l ErrorList) Error() string {
	switch len(l) {
	case 0:
		return "no errors"
	case 1:
		return l[0].Error()
	}
	return fmt.Sprintf("%v, and %d more", l[0], len(l)-1)
}

// Unwrap returns the faults.
func (l ErrorList) Unwrap() []error {
	errs := make([]error, len(l))
	for i, err := range l {
		errs[i] = err
	}
	return errs
}

// abridge keeps a message short whatever the template holds.
func abridge(text string) string {
	const most = 60
	count := 0
	for i := range text {
		if count++; count > most {
			return text[:i] + "..."
		}
	}
	return text
}
