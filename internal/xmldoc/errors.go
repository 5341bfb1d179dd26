package xmldoc

import (
	"errors"
	"fmt"
)

// The limits that a document or an XPath can exceed.
var (
	ErrTooDeep = errors.New("nested too deeply")
	ErrTooLong = errors.New("too long")
)

// A SyntaxError says where and why a text is not XML that can be read.
type SyntaxError struct {
	Line, Column int // both from 1
	Reason       string
	limit        error
}

func (e *SyntaxError) Error() string { return fmt.Sprintf("%d:%d: %s", e.Line, e.Column, e.Reason) }

// Unwrap returns [ErrTooDeep] where the nesting is the fault.
func (e *SyntaxError) Unwrap() error { return e.limit }

// An XPathError says why an XPath was refused, or why it failed as it ran.
type XPathError struct {
	Offset int // in bytes from the start of the XPath
	Reason string
	limit  error
}

func (e *XPathError) Error() string { return e.Reason }

// Unwrap returns [ErrTooDeep] or [ErrTooLong] where a limit is the fault.
func (e *XPathError) Unwrap() error { return e.limit }
