package eval

import (
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// test is a whole condition. One with an aggregate is late: it filters no
// visits, and decides at the end whether its template's result stays.
type test struct {
	holds        cond
	slots        int
	usesPrevious bool
}

func (t test) isLate() bool { return t.slots > 0 }

func (c *compiler) test(condition syntax.Cond, allowsPrevious bool) test {
	layout := &frameLayout{allowsPrevious: allowsPrevious}
	defer swap(&c.frame, layout)()
	holds := c.cond(condition)
	return test{holds, layout.slots, layout.usesPrevious}
}

// where puts a test before next. It must be called inside chain.
func (c *compiler) where(t test, next visitor) visitor {
	if !t.isLate() {
		return filter(t.holds, next)
	}
	n := len(*c.late)
	*c.late = append(*c.late, t)
	return func(m *machine, at *place, acc accumulator) (accumulator, outcome) {
		tally, outer := &m.late.tallies[n], m.frame
		m.frame = frame{states: tally.states}
		tally.visited, tally.held = true, t.holds(m, at)
		m.frame = outer
		return next(m, at, acc)
	}
}

// filter lets through the visits for which holds, if it is not nil, is true.
func filter(holds cond, next visitor) visitor {
	if holds == nil {
		return next
	}
	return func(m *machine, at *place, acc accumulator) (accumulator, outcome) {
		if !holds(m, at) {
			return acc, skipped
		}
		return next(m, at, acc)
	}
}

// chain compiles a run of modifiers and tests with build. If any of the tests
// is late, it wraps the accumulator in one that tallies them all, since the
// alternatives of a || lead to one accumulator through different tests.
func (c *compiler) chain(blank value.Value, build func() visitor) (visit visitor, isLate bool) {
	var tests []test
	defer swap(&c.late, &tests)()
	next := build()
	if len(tests) == 0 {
		return next, false
	}
	return func(m *machine, at *place, acc accumulator) (accumulator, outcome) {
		a, _ := acc.(*lateAccumulator)
		if a == nil {
			a = newLateAccumulator(m, tests, blank)
		}
		outer := m.late
		m.late = a
		var out outcome
		a.inner, out = next(m, at, a.inner)
		m.late = outer
		return a, out
	}, true
}

type lateAccumulator struct {
	tallies []tally
	inner   accumulator
	blank   value.Value
}

// tally is the state of one late test.
type tally struct {
	holds   cond
	states  []state
	visited bool
	held    bool // at the last visit
}

func newLateAccumulator(m *machine, tests []test, blank value.Value) *lateAccumulator {
	a := &lateAccumulator{tallies: make([]tally, len(tests)), blank: blank}
	for i, t := range tests {
		m.hold(accumulatorSize + t.slots*stateSize)
		m.spend(t.slots)
		a.tallies[i] = tally{holds: t.holds, states: make([]state, t.slots)}
	}
	return a
}

func (a *lateAccumulator) result(m *machine) value.Value {
	for _, t := range a.tallies {
		if !t.visited {
			t.held = settle(m, frame{states: t.states}, t.holds)
		}
		if !t.held {
			return value.Value{}
		}
	}
	if a.inner == nil {
		return a.blank
	}
	return a.inner.result(m)
}
