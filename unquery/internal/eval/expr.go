package eval

import (
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// expr is a compiled expression. Its result may be borrowed.
type expr func(m *machine, at *place) value.Value

func constant(v value.Value) expr {
	return func(*machine, *place) value.Value { return v }
}

// expr compiles e in the current scope.
func (c *compiler) expr(e syntax.Expr) expr {
	if final, ok := c.scope.finalExprs[e]; ok {
		return final
	}
	defer c.descend(1)()
	switch e := e.(type) {
	case *syntax.Null:
		return constant(value.Value{})
	case *syntax.Bool:
		return constant(value.NewBool(e.Value))
	case *syntax.Int:
		return constant(value.NewInt(e.Value))
	case *syntax.Float:
		if e.Digits != "" {
			return constant(value.NewLong(e.Digits, e.Value))
		}
		return constant(value.NewFloat(e.Value))
	case *syntax.String:
		return constant(value.NewString(e.Value))
	case *syntax.Date:
		return constant(value.NewInt(e.Seconds))
	case *syntax.Var:
		return c.variable(e.Name)
	case *syntax.Binary:
		return c.binary(e)
	case *syntax.If:
		return c.conditional(e)
	case *syntax.Builtin:
		return c.builtin(e)
	case *syntax.Call:
		return c.call(e)
	}
	return c.path(e, true)
}

func (c *compiler) exprs(list []syntax.Expr) []expr {
	compiled := make([]expr, len(list))
	for i, e := range list {
		compiled[i] = c.expr(e)
	}
	return compiled
}

func (c *compiler) conditional(e *syntax.If) expr {
	holds, slots := c.cond(e.Cond), len(c.scope.slots)
	then, otherwise := c.expr(e.Then), c.expr(e.Else)
	if len(c.scope.slots) > slots && c.isLate(e.Cond) { // running totals in both branches must advance
		return func(m *machine, at *place) value.Value {
			taken, x, y := holds(m, at), then(m, at), otherwise(m, at)
			if taken {
				return x
			}
			return y
		}
	}
	return func(m *machine, at *place) value.Value {
		if holds(m, at) {
			return then(m, at)
		}
		return otherwise(m, at)
	}
}

func (c *compiler) binary(e *syntax.Binary) expr {
	x, y, operate := c.expr(e.X), c.expr(e.Y), arithmetic(e.Op)
	joins := e.Op == syntax.OpAdd
	return func(m *machine, at *place) value.Value {
		m.spend(1)
		a, b := x(m, at), y(m, at)
		switch {
		case a.IsNumber() && b.IsNumber():
			return operate(a, b)
		case joins && (a.Kind() == value.String || b.Kind() == value.String):
			return m.concatenate(a.Text(), b.Text())
		}
		return value.Value{}
	}
}

func (m *machine) concatenate(a, b string) value.Value {
	m.reserve(len(a) + len(b))
	if a == "" || b == "" {
		return value.BorrowString(a + b) // Go makes no copy here
	}
	return value.NewString(a + b)
}
