package avapchunk

import (
	"errors"
	"fmt"

	"github.com/triglot/triglot/avapchunk/internal/source"
	"github.com/triglot/triglot/internal/panics"
)

var (
	// ErrLimit is matched by the error for a file that goes beyond one of the
	// [Limits], or has a character that is larger than the size limit.
	ErrLimit = source.ErrLimit
	// ErrBinary is matched by the error for a file that is not text.
	ErrBinary = errors.New("binary file")
)

// A FileError says why a file could not be read or chunked.
type FileError struct {
	Name         string
	Line, Column int // from 1; 0 where the fault has no such place
	Err          error
}

// Error returns name:line:column: what.
func (e *FileError) Error() string {
	return fmt.Sprintf("%s: %v", place(e.Name, e.Line, e.Column), e.Err)
}

// Unwrap returns the cause.
func (e *FileError) Unwrap() error { return e.Err }

// A ConfigError says what is wrong with a config.
type ConfigError struct {
	Name         string
	Line, Column int    // from 1
	Field        string // such as "blocks[0].opener_pattern"; empty if the JSON itself is at fault
	Reason       string
}

// Error returns name:line:column: field: reason.
func (e *ConfigError) Error() string {
	if e.Field == "" {
		return fmt.Sprintf("%s: %s", place(e.Name, e.Line, e.Column), e.Reason)
	}
	return fmt.Sprintf("%s: %s: %s", place(e.Name, e.Line, e.Column), e.Field, e.Reason)
}

func place(name string, line, column int) string {
	switch {
	case line == 0:
		return name
	case column == 0:
		return fmt.Sprintf("%s:%d", name, line)
	}
	return fmt.Sprintf("%s:%d:%d", name, line, column)
}

// inFile gives an error the name of its file.
func inFile(name string, err error) *FileError {
	if located, ok := errors.AsType[*source.LineError](err); ok {
		return &FileError{Name: name, Line: located.Line + 1, Err: located.Err}
	}
	return &FileError{Name: name, Err: err}
}

// guard runs code that calls a dependency or a caller's function, and returns
// a panic as an error.
func guard(run func() error) (err error) {
	defer panics.Catch(&err)
	return run()
}
