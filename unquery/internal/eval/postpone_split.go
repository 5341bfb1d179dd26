package eval

import (
	"github.com/triglot/triglot/unquery/internal/builtin"
	"github.com/triglot/triglot/unquery/syntax"
)

// timing says when a part of an expression can be evaluated. That of a whole is
// the greatest of its parts.
type timing uint8

const (
	hasNoCall timing = iota
	canWait          // until the result is read, given its inputs
	cannotWait
)

// splitter finds the inputs of an expression: its largest parts that have no
// call and are not constant.
type splitter struct {
	inputs          []syntax.Expr
	variablesChange bool // a call may #assign, so a variable cannot be read ahead of it
}

func (s *splitter) split(e syntax.Expr) timing {
	switch e := e.(type) {
	case *syntax.Binary:
		return s.operands(e.X, e.Y)
	case *syntax.Builtin:
		if isNeverNull(e.Name) {
			return s.operands(e.Args...)
		}
	}
	hasCall, hasVariable := contains[*syntax.Call](e), contains[*syntax.Var](e)
	switch {
	case hasCall && dependsOnCallsAlone(e):
		return canWait
	case hasCall || hasVariable && s.variablesChange:
		return cannotWait
	}
	return hasNoCall
}

func (s *splitter) operands(operands ...syntax.Expr) (whole timing) {
	var callFree []syntax.Expr
	for _, operand := range operands {
		part := s.split(operand)
		if whole = max(whole, part); part == hasNoCall {
			callFree = append(callFree, operand)
		}
	}
	for _, operand := range callFree {
		if whole == canWait && !dependsOnCallsAlone(operand) {
			s.inputs = append(s.inputs, operand)
		}
	}
	return whole
}

// isNeverNull reports whether a function is pure, and has a result for any arguments.
func isNeverNull(name string) bool {
	switch name {
	case "lower", "upper", "size", "length", "find", "ifind", "replace", "split", "join", "string":
		return true
	}
	return false
}

func contains[T syntax.Node](root syntax.Node) (found bool) {
	syntax.Walk(root, func(node syntax.Node) bool {
		_, is := node.(T)
		found = found || is
		return !found
	})
	return found
}

// isPlainCall reports whether call is of a #func, with arguments that need no frame.
func isPlainCall(call *syntax.Call) bool {
	plain := !call.External
	for _, arg := range call.Args {
		syntax.Walk(arg, func(node syntax.Node) bool {
			switch node := node.(type) {
			case *syntax.Call:
				plain = plain && node.External
			case *syntax.Builtin:
				signature, _ := builtin.Lookup(node.Name)
				plain = plain && !signature.Aggregate
			}
			return plain
		})
	}
	return plain
}

// dependsOnCallsAlone reports whether e is a pure function of constants and of
// the results of plain calls.
func dependsOnCallsAlone(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Bool, *syntax.Int, *syntax.Float, *syntax.String, *syntax.Date:
		return true
	case *syntax.Call:
		return isPlainCall(e)
	case *syntax.Field:
		return dependsOnCallsAlone(e.X)
	case *syntax.Index:
		return dependsOnCallsAlone(e.X) && (e.Index == nil || dependsOnCallsAlone(e.Index))
	case *syntax.Binary:
		return dependsOnCallsAlone(e.X) && dependsOnCallsAlone(e.Y)
	case *syntax.Builtin:
		pure := pureFunction(e.Name) != nil
		for _, arg := range e.Args {
			pure = pure && dependsOnCallsAlone(arg)
		}
		return pure
	}
	return false
}
