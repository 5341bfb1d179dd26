package xmldoc

import (
	"errors"
	"fmt"
)

// ErrTooDeep reports that elements nest beyond [Options.MaxDepth].
var ErrTooDeep = errors.New("nested too deeply")

// A SyntaxError says where and why a text is not XML that can be read.
type SyntaxError struct {
	Line, Column int // both from 1
	Reason       string
	limit        error
}

func (e *SyntaxError) Error() string { return fmt.Sprintf("%d:%d: %s", e.Line, e.Column, e.Reason) }

// Unwrap returns [ErrTooDeep] where the nesting is the fault.
func (e *SyntaxError) Unwrap() error { return e.limit }
