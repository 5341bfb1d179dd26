package eval

import (
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// aggregator is one of $count, $sum, $avg, $min and $max.
type aggregator struct {
	advance func(m *machine, s *state, v value.Value)
	result  func(s *state) value.Value
}

func aggregatorNamed(name string) (aggregator, bool) {
	switch name {
	case "count":
		return aggregator{countVisit, count}, true
	case "sum":
		return aggregator{addNumber, sum}, true
	case "avg":
		return aggregator{addNumber, average}, true
	case "min":
		return aggregator{keepExtreme(-1), extreme}, true
	case "max":
		return aggregator{keepExtreme(1), extreme}, true
	}
	return aggregator{}, false
}

func (c *compiler) aggregate(a aggregator, args []syntax.Expr) expr {
	operand := constant(value.Value{})
	if len(args) > 0 {
		operand = c.expr(args[0])
	}
	slot := c.frame.newSlot()
	return func(m *machine, at *place) value.Value {
		m.spend(1)
		s := &m.frame.states[slot]
		if !m.settling {
			a.advance(m, s, operand(m, at))
		}
		return a.result(s)
	}
}

func countVisit(_ *machine, s *state, _ value.Value) { s.count++ }

func count(s *state) value.Value { return value.NewInt(s.count) }

// addNumber keeps a total, which stays null once it has overflowed a float.
func addNumber(_ *machine, s *state, v value.Value) {
	if total := sum(s); v.IsNumber() && !total.IsNull() {
		s.value = add(total, v)
		s.count++
	}
}

func sum(s *state) value.Value {
	if s.count == 0 {
		return value.NewInt(0)
	}
	return s.value
}

func average(s *state) value.Value {
	if s.value.IsNull() {
		return s.value
	}
	return value.NewFloat(s.value.Float() / float64(s.count))
}

// keepExtreme keeps the number or string that is furthest in a direction, and
// counts the floats that it meets.
func keepExtreme(direction int) func(*machine, *state, value.Value) {
	return func(m *machine, s *state, v value.Value) {
		if v.Kind() == value.Float {
			s.count++
		}
		if (v.IsNumber() || v.Kind() == value.String) && (s.value.IsNull() || m.order(v, s.value) == direction) {
			m.hold(v.Size() - s.value.Size())
			s.value = m.keep(v)
		}
	}
}

func extreme(s *state) value.Value {
	if s.count > 0 && s.value.IsNumber() {
		return value.NewFloat(s.value.Float())
	}
	return s.value
}

// previous compiles $prev(fallback).
func (c *compiler) previous(fallback syntax.Expr) expr {
	otherwise := c.expr(fallback)
	if !c.frame.allowsPrevious {
		return otherwise
	}
	c.frame.usesPrevious = true
	return func(m *machine, at *place) value.Value {
		if m.spend(1); !m.frame.previous.IsNull() {
			return m.frame.previous
		}
		return otherwise(m, at)
	}
}
