package eval

import (
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// lateTest is a condition with an aggregate. It filters no visits, and decides
// at the end whether its template's result stays.
type lateTest struct {
	*layout
	tally     template // for merging and writing the frame, which may be nil
	advancers []advancer
	final     cond
}

// tested puts a condition before a template.
func (c *compiler) tested(t template, condition syntax.Cond) template {
	if c.isLate(condition) {
		return c.chain(t, func(next visitor) visitor { return c.where(condition, next) })
	}
	holds, unfiltered := c.plainTest(condition), t.direct
	if t.visit = filter(holds, t.visit, t.kind == firstKind{}); unfiltered != nil {
		t.direct = func(m *machine, at *place) (value.Value, outcome) {
			if !holds(m, at) {
				return value.Value{}, skipped
			}
			return unfiltered(m, at)
		}
	}
	return t
}

// plainTest compiles a condition that is not late.
func (c *compiler) plainTest(condition syntax.Cond) cond {
	defer c.beginScope(false)()
	return c.cond(condition)
}

// filter lets through the visits for which holds is true. It can spare a first
// value the test once that is settled.
func filter(holds cond, next visitor, isFirstValue bool) visitor {
	return func(m *machine, at *place, s state) (state, outcome) {
		if isFirstValue && isSettled(s) || !holds(m, at) {
			return s, skipped
		}
		return next(m, at, s)
	}
}

// where puts a condition before next. It must be called inside chain.
func (c *compiler) where(condition syntax.Cond, next visitor) visitor {
	if !c.isLate(condition) {
		return filter(c.plainTest(condition), next, false)
	}
	defer c.beginScope(false)()
	test := lateTest{layout: c.scope.layout, advancers: c.split(condition)}
	test.final, test.tally = c.cond(condition), template{kind: &formula{layout: test.layout}}
	n := len(*c.late)
	*c.late = append(*c.late, test)
	return func(m *machine, at *place, s state) (state, outcome) {
		tallies := m.late.tallies
		tallies[n] = test.advance(m, at, tallies[n], test.advancers)
		s, out := next(m, at, s)
		return s, max(out, pending)
	}
}

// chain puts a run of modifiers and conditions before a template. If any of the
// conditions is late, one state holds the tallies of all of them, since the
// alternatives of a || lead to one template through different conditions.
func (c *compiler) chain(inner template, build func(next visitor) visitor) template {
	var tests []lateTest
	defer swap(&c.late, &tests)()
	next := build(inner.visit)
	if len(tests) == 0 {
		return template{visit: next, kind: inner.kind, blank: inner.blank}
	}
	k := &lateKind{tests: tests, inner: inner}
	visit := func(m *machine, at *place, s state) (state, outcome) {
		l, ok := s.(*lateState)
		if !ok {
			l = k.newState(m)
		}
		outer := m.late
		m.late = l
		var out outcome
		l.inner, out = next(m, at, l.inner)
		m.late = outer
		return l, out
	}
	return template{visit: visit, kind: k, blank: inner.blank}
}

// lateState is the state of a template behind late tests.
type lateState struct {
	tallies []state // the frame of each test
	inner   state
}

func (l *lateState) ownSize() int { return 48 + len(l.tallies)*slotSize }
func (l *lateState) size() int    { return l.ownSize() + sizeOf(l.tallies...) + sizeOf(l.inner) }

type lateKind struct {
	tests []lateTest
	inner template
}

func (k *lateKind) newState(m *machine) *lateState {
	l := &lateState{tallies: make([]state, len(k.tests))}
	m.hold(l.ownSize())
	m.spend(len(k.tests))
	return l
}

func (k *lateKind) result(m *machine, s state) (value.Value, outcome) {
	l := s.(*lateState)
	for i, test := range k.tests {
		tally, visited := l.tallies[i].(*frame)
		if !visited {
			tally = &frame{make([]state, len(test.slots))}
		}
		if !compute(m, tally, test.final) {
			return dropped(m, &k.inner, l.inner)
		}
	}
	return k.inner.result(m, l.inner)
}

// dropped is the result of a state that a late test has turned down. It has no
// value, but what contributed to it has still contributed.
func dropped(m *machine, t *template, s state) (value.Value, outcome) {
	if m.hasContributed(t, s) {
		return value.Value{}, contributed
	}
	return value.Value{}, skipped
}

// hasContributed settles an outcome that is pending.
func (m *machine) hasContributed(t *template, s state) bool {
	if o, ok := s.(*objectState); ok && o.contributed {
		return true
	}
	defer m.beginProbing()()
	_, out := t.result(m, s)
	return out == contributed
}

// beginProbing starts to read a state only for its outcome, until the caller calls the result.
func (m *machine) beginProbing() (end func()) {
	sortKeys, probing := m.sortKeys, m.probing
	m.sortKeys, m.probing = nil, true
	return func() { m.sortKeys, m.probing = sortKeys, probing }
}

func (k *lateKind) agree(earlier, later state) *Obstacle {
	return k.inner.agree(earlier.(*lateState).inner, later.(*lateState).inner)
}

func (k *lateKind) merge(m *machine, earlier, later state) state {
	a, b := earlier.(*lateState), later.(*lateState)
	for i := range k.tests {
		a.tallies[i] = k.tests[i].tally.merge(m, a.tallies[i], b.tallies[i])
	}
	a.inner = k.inner.merge(m, a.inner, b.inner)
	m.held -= b.ownSize()
	return a
}

func (k *lateKind) write(w *writer, s state) {
	l := s.(*lateState)
	for i := range k.tests {
		k.tests[i].tally.write(w, l.tallies[i])
	}
	k.inner.write(w, l.inner)
}

func (k *lateKind) read(r *reader) state {
	l := k.newState(r.m)
	for i := range k.tests {
		l.tallies[i] = k.tests[i].tally.read(r)
	}
	l.inner = k.inner.read(r)
	return l
}
