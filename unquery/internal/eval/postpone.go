package eval

import (
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// advancer evaluates an expression, or only advances its calls and returns a
// pending expression that settle can evaluate later. A call's result can be as
// large as the input, so building it on every visit would take quadratic time.
type advancer func(m *machine, at *place, a *runningAccumulator) (v value.Value, pending expr)

// postponable compiles e, and an advancer for it if any of it can wait.
func (c *compiler) postponable(e syntax.Expr) (expr, advancer) {
	if e, ok := e.(*syntax.If); ok {
		return c.postponableIf(e)
	}
	parts := splitter{variablesChange: c.assigns}
	if parts.split(e) != canWait {
		return c.expr(e), nil
	}
	p := &postponed{inputs: c.exprs(parts.inputs), firstSlot: c.frame.slots}
	c.frame.inputs = map[syntax.Expr]int{}
	for _, input := range parts.inputs {
		c.frame.inputs[input] = c.frame.newSlot()
	}
	first := len(c.frame.calls)
	p.combine = c.expr(e)
	p.sites = c.frame.calls[first:]
	return p.evaluate, p.advance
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
	return evaluate, func(m *machine, at *place, a *runningAccumulator) (value.Value, expr) {
		branch, advance := otherwise, advanceOtherwise
		if holds(m, at) {
			branch, advance = then, advanceThen
		}
		if advance == nil {
			return branch(m, at), nil
		}
		return advance(m, at, a)
	}
}

// postponed is an expression over calls and inputs, such as name+$size($f).
// The inputs, here name, are read on each visit and kept in the frame. The
// count of an input's state is its class if the last result was not null.
type postponed struct {
	inputs    []expr
	firstSlot int
	sites     []callSite
	combine   expr // reads the inputs from the frame
}

func (p *postponed) states(m *machine) []state {
	return m.frame.states[p.firstSlot:][:len(p.inputs)]
}

func (p *postponed) evaluate(m *machine, at *place) value.Value {
	p.keepInputs(m, m.pushArguments(at, p.inputs))
	return p.evaluateKept(m, at)
}

func (p *postponed) evaluateKept(m *machine, at *place) value.Value {
	v, states := p.combine(m, at), p.states(m)
	for i := range states {
		if states[i].count = 0; !v.IsNull() {
			states[i].count = classOf(states[i].value)
		}
	}
	return v
}

// advance waits only while the inputs are like those that last gave a result.
// Others may give null, which must leave the result before it in place.
func (p *postponed) advance(m *machine, at *place, a *runningAccumulator) (value.Value, expr) {
	first := m.pushArguments(at, p.inputs)
	for i, s := range p.states(m) {
		if s.count != classOf(m.arguments[first+i]) {
			a.remember(m, a.result(m))
			p.keepInputs(m, first)
			return p.evaluateKept(m, at), nil
		}
	}
	p.keepInputs(m, first)
	for _, site := range p.sites {
		site.advance(m, at)
	}
	return value.Value{}, p.combine
}

// keepInputs moves the inputs from m.arguments into the frame.
func (p *postponed) keepInputs(m *machine, first int) {
	states := p.states(m)
	for i, v := range m.arguments[first:] {
		m.hold(v.Size() - states[i].value.Size())
		states[i].value = m.keep(v)
	}
	m.arguments = m.arguments[:first]
}

// classOf parts operands by whether arithmetic on them can be null. It is never 0.
func classOf(v value.Value) int64 {
	const text, zero, number, other = 1, 2, 3, 4
	switch {
	case v.Kind() == value.String:
		return text
	case !v.IsNumber():
		return other
	case v.Float() == 0:
		return zero
	}
	return number
}
