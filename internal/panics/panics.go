// Package panics turns panics into errors, so that none crosses an API.
package panics

import "fmt"

// Catch turns a panic into an error. It must itself be deferred.
func Catch(err *error) {
	if cause := recover(); cause != nil {
		*err = Error(cause)
	}
}

// Error returns the error for a panic that has been recovered.
func Error(cause any) error {
	if err, ok := cause.(error); ok {
		return fmt.Errorf("panic: %w", err)
	}
	return fmt.Errorf("panic: %v", cause)
}
