package source

import (
	"errors"
	"fmt"
)

// ErrLimit is matched by every error about a limit.
var ErrLimit = errors.New("limit exceeded")

// Exceeded returns the error for going beyond a field of the public Limits.
func Exceeded[T ~int | ~int64](what, field string, value T) error {
	return fmt.Errorf("%w: %s (Limits.%s is %v)", ErrLimit, what, field, value)
}

// A LineError is an error about one line, counted from 0.
type LineError struct {
	Line int
	Err  error
}

func (e *LineError) Error() string { return fmt.Sprintf("line %d: %v", e.Line+1, e.Err) }

func (e *LineError) Unwrap() error { return e.Err }

// LineOf returns the line of the [LineError] in err, or 0.
func LineOf(err error) int {
	if located, ok := errors.AsType[*LineError](err); ok {
		return located.Line
	}
	return 0
}
