package plurnk

import (
	"errors"
	"strings"
)

// Validate checks what the grammar leaves to the runtime: every operation but
// SEND has a path; SEND and EXEC have no line marker; and COPY and MOVE have a
// destination with no whitespace around it.
//
// Each breach is a [*ParseError] at the statement's position, ready for
// [ParseError.Report]. Several are joined as by [errors.Join].
func Validate(s Statement) error {
	if isNil(s) {
		return errors.New("statement is nil")
	}
	op, head := s.Op(), s.Head()
	var breaches []error
	breach := func(message string) {
		breaches = append(breaches, newParseError(SourceVisitor, head.Position, message+" in "+string(op)))
	}
	if op != OpSend && head.Path == "" {
		breach("missing path")
	}
	if (op == OpSend || op == OpExec) && head.LineMarker != nil {
		breach("unexpected line marker")
	}
	if field := s.fields().destination; field != nil {
		if destination := string(*field); destination == "" {
			breach("missing destination")
		} else if destination != strings.TrimSpace(destination) {
			breach("whitespace around destination")
		}
	}
	if len(breaches) == 1 {
		return breaches[0]
	}
	return errors.Join(breaches...)
}
