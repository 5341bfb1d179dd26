package jsonread

import (
	"errors"
	"fmt"
)

// The limits that an input can exceed.
var (
	ErrTooDeep     = errors.New("JSON is nested too deeply")
	ErrTooLarge    = errors.New("document is too large")
	ErrRowTooLarge = errors.New("row is too large")
	ErrTooLong     = errors.New("a key, number, comment or run of spaces is too long")
)

// Error says where and why an input is refused.
type Error struct {
	Line, Column int // from 1, or 0 if reading failed; a column counts code points
	Err          error
}

func (e *Error) Error() string { return fmt.Sprintf("%d:%d: %v", e.Line, e.Column, e.Err) }

// Unwrap returns the reason.
func (e *Error) Unwrap() error { return e.Err }
