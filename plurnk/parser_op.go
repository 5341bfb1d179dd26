package plurnk

import (
	"slices"
	"strings"
)

const (
	opSize     = len(OpFind)
	openerSize = len("<<") + opSize
)

// An opCode is an operation as the parser holds it: an index into closers.
type opCode uint8

const noOp opCode = 0

// closers are the close tags without a suffix.
var closers = [...]string{":", ":FIND", ":READ", ":EDIT", ":COPY", ":MOVE", ":SHOW", ":HIDE", ":SEND", ":EXEC"}

func (c opCode) closer() string { return closers[c] }
func (c opCode) name() Op       { return Op(closers[c][1:]) }

// op = "FIND" | "READ" | "EDIT" | "COPY" | "MOVE" | "SHOW" | "HIDE" | "SEND" | "EXEC" .
func lookUpOp(name string) opCode {
	for code := noOp + 1; int(code) < len(closers); code++ {
		if closers[code][1:1+opSize] == name[:opSize] {
			return code
		}
	}
	return noOp
}

func beginsOp(text string) bool {
	return slices.ContainsFunc(closers[:], func(closer string) bool { return strings.HasPrefix(closer[1:], text) })
}
