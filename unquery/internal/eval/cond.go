package eval

import (
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// cond is a compiled condition.
type cond func(m *machine, at *place) bool

// cond compiles a condition in the current scope. Its calls start afresh.
func (c *compiler) cond(condition syntax.Cond) cond {
	if final, ok := c.scope.finalConds[condition]; ok {
		return final
	}
	defer c.descend(1)()
	defer swap(&c.scope.keepsCalls, false)()
	switch condition := condition.(type) {
	case *syntax.Or:
		return c.logical(condition.X, condition.Y, true)
	case *syntax.And:
		return c.logical(condition.X, condition.Y, false)
	case *syntax.Not:
		x := c.cond(condition.X)
		return func(m *machine, at *place) bool {
			m.spend(1)
			return !x(m, at)
		}
	case *syntax.Test:
		return c.kindTest(condition)
	}
	return c.compare(condition.(*syntax.Compare))
}

// logical compiles | and &: decisive is the operand value that decides alone.
func (c *compiler) logical(left, right syntax.Cond, decisive bool) cond {
	x := c.cond(left)
	slots := len(c.scope.slots)
	y := c.cond(right)
	mustAdvance := len(c.scope.slots) > slots // an aggregate misses no visit
	return func(m *machine, at *place) bool {
		if x(m, at) != decisive {
			return y(m, at)
		}
		if mustAdvance {
			y(m, at)
		}
		return decisive
	}
}

func (c *compiler) kindTest(t *syntax.Test) cond {
	x, kinds := c.path(t.X, t.Op != syntax.OpExists), kindsOf(t.Op)
	_, isVariable := t.X.(*syntax.Var)
	refusesEmpty := isVariable && t.Op == syntax.OpExists
	return func(m *machine, at *place) bool {
		m.spend(1)
		v := x(m, at)
		isEmpty := v.Kind() >= value.String && v.Len() == 0
		kind := v.Kind()
		if v.IsLong() {
			kind = value.Int
		}
		return kinds&(1<<kind) != 0 && (!refusesEmpty || !isEmpty)
	}
}

// kindsOf returns the kinds that pass a test, one to a bit.
func kindsOf(op syntax.TestOp) uint {
	const number = 1<<value.Int | 1<<value.Float
	switch op {
	case syntax.OpIsArray:
		return 1 << value.Array
	case syntax.OpIsObject:
		return 1 << value.Object
	case syntax.OpIsLiteral:
		return 1<<value.Bool | number | 1<<value.String
	case syntax.OpIsString:
		return 1 << value.String
	case syntax.OpIsNumber:
		return number
	case syntax.OpIsInt:
		return 1 << value.Int
	case syntax.OpIsFloat:
		return 1 << value.Float
	case syntax.OpIsBool:
		return 1 << value.Bool
	}
	return ^uint(1 << value.Null)
}
