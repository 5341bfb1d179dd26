package workspace

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/triglot/triglot/plurnk"
)

// The statuses that package plurnk has no name for.
const (
	statusPartialContent   plurnk.Status = 206
	statusUnsupportedMedia plurnk.Status = 415
	statusFailedDependency plurnk.Status = 424
)

// A failure is an error as the model is told of it.
type failure struct {
	status  plurnk.Status
	path    plurnk.Path // what it is about, once that is known
	message string
}

func (f *failure) Error() string { return f.message }

func refuse(status plurnk.Status, format string, args ...any) error {
	return &failure{status: status, message: fmt.Sprintf(format, args...)}
}

// failureOf finds the status for any error.
func failureOf(err error) *failure {
	if f, ok := errors.AsType[*failure](err); ok {
		return f
	}
	status := plurnk.StatusInternalServerError
	switch {
	case errors.Is(err, plurnk.ErrOverlap):
		status = plurnk.StatusConflict
	case errors.Is(err, plurnk.ErrRange):
		status = plurnk.StatusRangeNotSatisfiable
	case errors.Is(err, plurnk.ErrContent):
		status = plurnk.StatusUnprocessableContent
	case errors.Is(err, plurnk.ErrLimit):
		status = plurnk.StatusContentTooLarge
	case errors.Is(err, fs.ErrPermission):
		status = plurnk.StatusForbidden
	case errors.Is(err, fs.ErrNotExist):
		status = plurnk.StatusNotFound
	}
	// These errors name the host's paths and our temporary files.
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return &failure{status: status, message: err.Error()}
}

// about says which statement an error belongs to, unless that has been said.
func about(s plurnk.Statement, err error) error {
	f := failureOf(err)
	if f.path != "" {
		return f
	}
	head := s.Head()
	return &failure{f.status, head.Path, fmt.Sprintf("%s on line %d of your turn: %s", s.Op(), head.Position.Line, f.message)}
}

// aboutFile says which file could not be changed.
func aboutFile(name string, err error) error {
	f := failureOf(err)
	return &failure{f.status, escape(name), "Not changed: " + f.message}
}

// withAdvice explains the commonest slip, <<READ(a):READ, where the model would
// be told that a close tag which it can see is missing. The source is the statement's.
func withAdvice(broken *plurnk.ParseError, source string) error {
	if broken.CloseTag == "" || !strings.Contains(source, ")"+broken.CloseTag) && !strings.Contains(source, ">"+broken.CloseTag) {
		return broken
	}
	advised := *broken
	advised.Message += ". A colon is missing: with no body, end with :" + broken.CloseTag
	return &advised
}

// answerTo returns the statement that tells the model of an error.
func answerTo(err error) *plurnk.Send {
	if broken, ok := errors.AsType[*plurnk.ParseError](err); ok {
		// Not broken.Report: its JSON would write the "<<" of an example as \u003c.
		return newAnswer(plurnk.StatusBadRequest, "err://"+plurnk.Path(broken.Source),
			fmt.Sprintf("Line %d, column %d of your turn: %s", broken.Line, broken.Column, broken.Message))
	}
	f := failureOf(err)
	return newAnswer(f.status, f.path, clip(f.message, maxMessageSize))
}
