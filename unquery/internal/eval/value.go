package eval

import (
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// value compiles "expression?guard constraint@sort".
func (c *compiler) value(v *syntax.Value) template {
	var t template
	t.visit, _ = c.chain(value.Value{}, func() visitor {
		t = c.guardedValue(v)
		if v.Constraint == nil {
			return t.visit
		}
		t.direct = nil
		return c.where(c.test(v.Constraint, false), t.visit)
	})
	if v.Sort != nil && c.sorts != nil {
		t.visit, t.direct = c.sorted(v.Sort, t.visit), nil
	}
	return t
}

func (c *compiler) guardedValue(v *syntax.Value) template {
	var guard test
	if v.Guard != nil {
		guard = c.test(v.Guard, true)
	}
	if guard.isLate() {
		return template{visit: c.where(guard, c.filteredValue(v.Expr, test{}).visit)}
	}
	return c.filteredValue(v.Expr, guard)
}

// filteredValue picks the cheapest visitor for e. The guard, if any, is not late.
func (c *compiler) filteredValue(e syntax.Expr, guard test) template {
	layout := &frameLayout{allowsPrevious: true, keepsCalls: true}
	defer swap(&c.frame, layout)()
	if call, ok := e.(*syntax.Call); ok && !guard.usesPrevious && isPlainCall(call) {
		return template{visit: filter(guard.holds, c.callAsValue(call))}
	}
	evaluate, advance := c.postponable(e)
	isFinal := layout.slots == 0 && !layout.usesPrevious
	if isFinal && !guard.usesPrevious {
		return template{visit: firstValue(guard.holds, evaluate), direct: guardedExpr(guard.holds, evaluate)}
	}
	running := &runningValue{evaluate: evaluate, guard: guard.holds, slots: layout.slots, isFinal: isFinal}
	if !layout.usesPrevious && !guard.usesPrevious {
		running.advanceCalls = advance
	}
	return template{visit: running.visit}
}

func guardedExpr(guard cond, evaluate expr) expr {
	if guard == nil {
		return evaluate
	}
	return func(m *machine, at *place) value.Value {
		if !guard(m, at) {
			return value.Value{}
		}
		return evaluate(m, at)
	}
}

// nullOutcome is the outcome of a visit whose value is null.
func (m *machine) nullOutcome() outcome {
	if m.nulls {
		return foundNull
	}
	return skipped
}

// settledValue is an accumulator that has its value for good.
type settledValue struct{ value value.Value }

func (a *settledValue) result(*machine) value.Value { return a.value }

// firstValue keeps the first result that is not null.
func firstValue(guard cond, evaluate expr) visitor {
	return func(m *machine, at *place, acc accumulator) (accumulator, outcome) {
		if m.spend(1); acc != nil || guard != nil && !guard(m, at) {
			return acc, skipped
		}
		v := evaluate(m, at)
		if v.IsNull() {
			return nil, m.nullOutcome()
		}
		m.hold(v.Size())
		return &settledValue{m.keep(v)}, contributed
	}
}

// runningValue is an expression with an aggregate, $prev or a call, which is
// evaluated on every visit. It keeps its last result that is not null.
type runningValue struct {
	evaluate expr
	guard    cond // or nil
	slots    int
	isFinal  bool // only the guard uses $prev, so the first result stays
	// advanceCalls, if not nil, stands in for evaluate once the value has contributed.
	advanceCalls advancer
}

type runningAccumulator struct {
	frame   frame
	pending expr     // gives the result, while frame.previous is out of date
	one     [1]state // the usual frame, without an allocation of its own
}

func (r *runningValue) visit(m *machine, at *place, acc accumulator) (accumulator, outcome) {
	a, _ := acc.(*runningAccumulator)
	if a == nil {
		a = r.newAccumulator(m)
	}
	outer := m.frame
	m.frame = a.frame
	out := r.advance(m, at, a)
	m.frame = outer
	return a, out
}

func (r *runningValue) newAccumulator(m *machine) *runningAccumulator {
	m.hold(accumulatorSize + r.slots*stateSize)
	m.spend(r.slots)
	a := new(runningAccumulator)
	if a.frame.states = a.one[:]; r.slots > len(a.one) {
		a.frame.states = make([]state, r.slots)
	}
	return a
}

func (r *runningValue) advance(m *machine, at *place, a *runningAccumulator) outcome {
	previous := a.frame.previous
	if m.spend(1); r.isFinal && !previous.IsNull() || r.guard != nil && !r.guard(m, at) {
		return skipped
	}
	var v value.Value
	var pending expr
	if r.advanceCalls == nil || previous.IsNull() {
		v = r.evaluate(m, at)
	} else if v, pending = r.advanceCalls(m, at, a); pending != nil {
		a.pending = pending
		return contributed
	}
	if v.IsNull() {
		return m.nullOutcome()
	}
	a.remember(m, v)
	return contributed
}

func (a *runningAccumulator) remember(m *machine, v value.Value) {
	m.hold(v.Size() - a.frame.previous.Size())
	a.frame.previous, a.pending = m.keep(v), nil
}

func (a *runningAccumulator) result(m *machine) value.Value {
	if a.pending != nil {
		if v := settle(m, a.frame, a.pending); !v.IsNull() {
			return v
		}
	}
	return a.frame.previous
}
