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
	slot, ok := c.program.variables[name]
	if !ok {
		slot = len(c.program.variables)
		c.program.variables[name] = slot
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
	v, _ := act.template.evaluate(m, at)
	switch nearest := &m.variables[act.slot]; {
	case act.role == assigns && nearest.bound:
		nearest.value = v
	case act.isExpression:
		m.bind(act.slot, v, 0) // it is part of something else, or was paid for in steps
	default:
		m.bind(act.slot, v, v.Size())
	}
}

// binding is a parameter, by its slot, and its argument.
type binding struct {
	slot     int
	argument expr
}

// bindAll evaluates all the arguments, and then binds them. It returns what to give unbind.
func (m *machine) bindAll(at *place, bindings []binding) (scope int) {
	m.spend(len(bindings))
	first := len(m.arguments)
	for _, b := range bindings {
		v := b.argument(m, at)
		m.arguments = append(m.arguments, v)
	}
	scope = len(m.shadowed)
	for i, b := range bindings {
		m.bind(b.slot, m.arguments[first+i], 0)
	}
	m.arguments = m.arguments[:first]
	return scope
}

const bindingSize = 128

func (m *machine) bind(slot int, v value.Value, size int) {
	if v.IsBorrowed() && v.IsContainer() {
		size += m.Pages.TakeFresh()
	}
	m.hold(bindingSize + size)
	m.shadowed = append(m.shadowed, shadowedVariable{slot, m.variables[slot], bindingSize + size})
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

// bindings is the variables at one moment.
type bindings struct {
	scope     int
	variables []variable
}

func (m *machine) saveBindings() bindings {
	m.reserve(len(m.variables) * 2 * itemSize)
	return bindings{len(m.shadowed), slices.Clone(m.variables)}
}

func (m *machine) rewind(to bindings) {
	m.unbind(to.scope)
	copy(m.variables, to.variables)
}
