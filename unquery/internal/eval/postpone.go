package eval

import (
	"github.com/triglot/triglot/unquery/internal/builtin"
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// advancer evaluates an expression, or only advances its calls and returns a
// pending expression that settle can evaluate later. A call's result can be as
// large as the input, so building it on every visit would take quadratic time.
type advancer func(m *machine, at *place) (v value.Value, pending expr)

// postponable compiles e, and an advancer for it if any of it can wait.
func (c *compiler) postponable(e syntax.Expr) (expr, advancer) {
	if e, ok := e.(*syntax.If); ok {
		return c.postponableIf(e)
	}
	first := len(c.frame.calls)
	evaluate := c.expr(e)
	sites := c.frame.calls[first:]
	if len(sites) == 0 || !dependsOnCallsAlone(e) {
		return evaluate, nil
	}
	return evaluate, func(m *machine, at *place) (value.Value, expr) {
		for _, site := range sites {
			site.advance(m, at)
		}
		return value.Value{}, evaluate
	}
}

func (c *compiler) postponableIf(e *syntax.If) (expr, advancer) {
	defer c.descend(1)()
	holds := c.cond(e.Cond)
	then, advanceThen := c.postponable(e.Then)
	otherwise, advanceOtherwise := c.postponable(e.Else)
	evaluate := conditional(holds, then, otherwise)
	if advanceThen == nil && advanceOtherwise == nil {
		return evaluate, nil
	}
	return evaluate, func(m *machine, at *place) (value.Value, expr) {
		branch, advance := otherwise, advanceOtherwise
		if holds(m, at) {
			branch, advance = then, advanceThen
		}
		if advance == nil {
			return branch(m, at), nil
		}
		return advance(m, at)
	}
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
