package eval

import (
	"strings"

	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// cond is a compiled condition.
type cond func(m *machine, at *place) bool

// cond compiles a condition for the frame in hand.
func (c *compiler) cond(condition syntax.Cond) cond {
	defer c.descend(1)()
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
	slots := c.frame.slots
	y := c.cond(right)
	mustAdvance := c.frame.slots > slots // an aggregate misses no visit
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
		return kinds&(1<<v.Kind()) != 0 && (!refusesEmpty || !isEmpty)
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

// relation is a comparison of two values.
type relation func(m *machine, a, b value.Value) bool

func (c *compiler) compare(comparison *syntax.Compare) cond {
	x, y, related := c.expr(comparison.X), c.expr(comparison.Y), c.relation(comparison)
	return func(m *machine, at *place) bool {
		m.spend(1)
		return related(m, x(m, at), y(m, at))
	}
}

func (c *compiler) relation(comparison *syntax.Compare) relation {
	switch comparison.Op {
	case syntax.OpEqual:
		return (*machine).equal
	case syntax.OpNotEqual:
		return func(m *machine, a, b value.Value) bool { return !m.equal(a, b) }
	case syntax.OpLess:
		return inOrder(-1, -1)
	case syntax.OpLessEqual:
		return inOrder(-1, 0)
	case syntax.OpGreater:
		return inOrder(1, 1)
	case syntax.OpGreaterEqual:
		return inOrder(0, 1)
	case syntax.OpContains:
		return onTexts(strings.Contains)
	case syntax.OpStartsWith:
		return onTexts(strings.HasPrefix)
	case syntax.OpEndsWith:
		return onTexts(strings.HasSuffix)
	case syntax.OpIn:
		return (*machine).isIn
	case syntax.OpNotIn:
		return func(m *machine, a, b value.Value) bool { return !m.isIn(a, b) }
	}
	return c.matches(comparison)
}

// haveOrder reports whether a and b compare as text or as numbers.
func haveOrder(a, b value.Value) bool {
	return a.Kind() == value.String || b.Kind() == value.String || a.IsNumber() && b.IsNumber()
}

func (m *machine) equal(a, b value.Value) bool {
	if haveOrder(a, b) {
		return m.order(a, b) == 0
	}
	return !a.IsNull() && m.sameContent(a, b)
}

func (m *machine) sameContent(a, b value.Value) bool {
	m.spend(1 + min(a.Size(), b.Size())/bytesReadPerStep)
	return value.Equal(a, b)
}

// inOrder holds where the order of its operands is between least and most.
func inOrder(least, most int) relation {
	return func(m *machine, a, b value.Value) bool {
		if !haveOrder(a, b) {
			return false
		}
		order := m.order(a, b)
		return least <= order && order <= most
	}
}

func onTexts(related func(a, b string) bool) relation {
	return func(m *machine, a, b value.Value) bool { return related(m.text(a), m.text(b)) }
}

func (m *machine) isIn(v, array value.Value) bool {
	if v.IsNull() {
		return false
	}
	for _, item := range array.Items() {
		if m.sameContent(v, item) {
			return true
		}
	}
	return false
}
