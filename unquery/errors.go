package unquery

import (
	"fmt"

	"github.com/triglot/triglot/unquery/syntax"
)

// ErrLimit matches every error that reports an exceeded limit. See [Limits].
var ErrLimit = syntax.ErrLimit

// InputError reports an input or a file that is malformed, too large or
// unreadable.
type InputError struct {
	Name         string // of the input or file
	Line, Column int    // from 1, or 0 if the fault has no place; a column counts characters
	Err          error
}

// Error returns the fault as name:line:column: reason.
func (e *InputError) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.Name, e.Err)
	}
	return fmt.Sprintf("%s:%d:%d: %v", e.Name, e.Line, e.Column, e.Err)
}

// Unwrap returns the reason.
func (e *InputError) Unwrap() error { return e.Err }

// RunError reports a fault of the template that shows only when it runs: a $file,
// $env or arrow that nothing grants, a file name that leads out of the file
// system, an unknown branch, a computed regex or date that is malformed. A failure
// of the caller's own function, store or file system is not one. It also gives the
// place of the construct behind an [ErrNotMergeable].
type RunError struct {
	Line, Column int // in the template, from 1
	Err          error
}

func newRunError(at syntax.Pos, err error) error { return &RunError{at.Line, at.Column, err} }

// Error returns the fault as template:line:column: reason.
func (e *RunError) Error() string { return fmt.Sprintf("template:%d:%d: %v", e.Line, e.Column, e.Err) }

// Unwrap returns the reason.
func (e *RunError) Unwrap() error { return e.Err }

// Warning reports a guess that had to be made to read an input or a file, or a
// likely mistake in the template, whose Name is then "template".
type Warning struct {
	Name    string `json:"name"`
	Line    int    `json:"line"`
	Column  int    `json:"column"`
	Message string `json:"message"`
}

// String returns the warning as name:line:column: message.
func (w Warning) String() string {
	return fmt.Sprintf("%s:%d:%d: %s", w.Name, w.Line, w.Column, w.Message)
}
