package eval

import (
	"slices"

	"github.com/triglot/triglot/unquery/internal/value"
)

// variable is the nearest binding of a name. Each name has one slot in the
// machine, and a function's body sees the variables of its caller.
type variable struct {
	value value.Value // it may be borrowed, as no binding outlives its document
	bound bool
}

// shadowedVariable is a binding to bring back when a nearer one ends.
type shadowedVariable struct {
	slot  int
	outer variable
	held  int // for the nearer one
}

func (c *compiler) slot(name string) int {
	slot, ok := c.variables[name]
	if !ok {
		slot = len(c.variables)
		c.variables[name] = slot
	}
	return slot
}

func (c *compiler) variable(name string) expr {
	c.variableUses++
	slot := c.slot(name)
	return func(m *machine, _ *place) value.Value { return m.variables[slot].value }
}

// define runs a #var or an #assign.
func (m *machine) define(at *place, act *action) {
	v, _ := act.template.once(m, at)
	switch nearest := &m.variables[act.slot]; {
	case act.role == assigns && nearest.bound:
		nearest.value = v
	case act.template.direct != nil:
		m.bind(act.slot, v, 0) // it is part of something else, or was paid for in steps
	default:
		m.bind(act.slot, v, v.Size())
	}
}

func (m *machine) bind(slot int, v value.Value, size int) {
	if v.IsBorrowed() && v.IsContainer() {
		size += m.Pages.TakeFresh()
	}
	m.hold(accumulatorSize + size)
	m.shadowed = append(m.shadowed, shadowedVariable{slot, m.variables[slot], accumulatorSize + size})
	m.variables[slot] = variable{v, true}
}

// unbind ends the bindings made since len(m.shadowed) was scope.
func (m *machine) unbind(scope int) {
	for i := len(m.shadowed) - 1; i >= scope; i-- {
		s := &m.shadowed[i]
		m.variables[s.slot] = s.outer
		m.held -= s.held
	}
	m.shadowed = m.shadowed[:scope]
}

// snapshot is the variables at one moment.
type snapshot struct {
	scope     int
	variables []variable
}

func (m *machine) snapshot() snapshot {
	m.reserve(len(m.variables) * stateSize)
	return snapshot{len(m.shadowed), slices.Clone(m.variables)}
}

func (m *machine) rewind(to snapshot) {
	m.unbind(to.scope)
	copy(m.variables, to.variables)
}
