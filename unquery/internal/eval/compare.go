package eval

import (
	"strings"

	"github.com/triglot/triglot/unquery/internal/times"
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// relation is a comparison of two values.
type relation func(m *machine, a, b value.Value) bool

func (c *compiler) compare(comparison *syntax.Compare) cond {
	x, y, related := c.expr(comparison.X), c.expr(comparison.Y), c.relation(comparison)
	if comparison.Op == syntax.OpContains {
		x = warnOfArrays(x, c.trap(comparison, "contains reads text, and an array has none; to look for an element, write x in array"))
	}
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
		return inOrder(comparison, -1, -1)
	case syntax.OpLessEqual:
		return inOrder(comparison, -1, 0)
	case syntax.OpGreater:
		return inOrder(comparison, 1, 1)
	case syntax.OpGreaterEqual:
		return inOrder(comparison, 0, 1)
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
func inOrder(comparison *syntax.Compare, least, most int) relation {
	xIsTime, yIsTime := isTime(comparison.X), isTime(comparison.Y)
	return func(m *machine, a, b value.Value) bool {
		if a.IsNumber() && b.Kind() == value.String {
			b = m.besideNumber(b, xIsTime)
		} else if b.IsNumber() && a.Kind() == value.String {
			a = m.besideNumber(a, yIsTime)
		}
		if !haveOrder(a, b) {
			return false
		}
		order := m.order(a, b)
		return least <= order && order <= most
	}
}

// besideNumber returns what a text stands for when it is ordered against a
// number. That is null, which has no order, for a text such as N/A.
func (m *machine) besideNumber(text value.Value, numberIsTime bool) value.Value {
	if n := m.number(text); !n.IsNull() {
		return n
	}
	if numberIsTime {
		m.spend(timeSteps)
		if seconds, ok := times.Parse(text.Text()); ok {
			return value.NewInt(seconds)
		}
	}
	if text.Len() > 0 && text.Text()[0]-'0' <= 9 { // such as a date against a year
		return text
	}
	return value.Value{}
}

// isTime reports whether an expression is written as a time, such as $now-3600.
func isTime(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Date:
		return true
	case *syntax.Builtin:
		return e.Name == "now" || e.Name == "to_time"
	case *syntax.Binary:
		return e.Op == syntax.OpAdd && isTime(e.X) != isTime(e.Y) || e.Op == syntax.OpSub && isTime(e.X) && !isTime(e.Y)
	}
	return false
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
