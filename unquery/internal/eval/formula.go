package eval

import (
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// layout is the slots of a formula or of a late test, each with its template.
type layout struct{ slots []template }

// frame is the state of a formula or a late test: a state for each slot.
type frame struct{ slots []state }

const frameSize, slotSize = 24, 16

func (f *frame) size() int { return frameSize + len(f.slots)*slotSize + sizeOf(f.slots...) }

func (l *layout) newFrame(m *machine) *frame {
	m.hold(frameSize + len(l.slots)*slotSize)
	m.spend(len(l.slots))
	return &frame{make([]state, len(l.slots))}
}

// inFrame calls f with a frame as the current one. What slots gather is no part
// of the result, so they keep no nulls.
func inFrame[T any](m *machine, current *frame, at *place, f func(*machine, *place) T) T {
	outer, nulls := m.frame, m.nulls
	m.frame, m.nulls = current, false
	result := f(m, at)
	m.frame, m.nulls = outer, nulls
	return result
}

// advance runs advancers on the frame in s, which may be nil.
func (l *layout) advance(m *machine, at *place, s state, advancers []advancer) *frame {
	f, _ := s.(*frame)
	if f == nil {
		f = l.newFrame(m)
	}
	outer, nulls := m.frame, m.nulls
	m.frame, m.nulls = f, false
	advanceAll(m, at, advancers)
	m.frame, m.nulls = outer, nulls
	return f
}

// compute evaluates something from a frame alone, outside any visit.
func compute[T any](m *machine, f *frame, final func(*machine, *place) T) T {
	top, probing, reading := m.top, m.probing, m.beginComputing()
	m.probing = false
	result := inFrame(m, f, m.pushNowhere(), final)
	m.top, m.probing, m.reading = top, probing, reading
	return result
}

func (l *layout) agree(earlier, later state) *Obstacle {
	a, b := earlier.(*frame), later.(*frame)
	for i := range l.slots {
		if obstacle := l.slots[i].agree(a.slots[i], b.slots[i]); obstacle != nil {
			return obstacle
		}
	}
	return nil
}

func (l *layout) merge(m *machine, earlier, later state) state {
	a, b := earlier.(*frame), later.(*frame)
	for i := range l.slots {
		a.slots[i] = l.slots[i].merge(m, a.slots[i], b.slots[i])
	}
	m.held -= frameSize + len(l.slots)*slotSize
	return a
}

func (l *layout) write(w *writer, s state) {
	for i, slot := range s.(*frame).slots {
		l.slots[i].write(w, slot)
	}
}

func (l *layout) read(r *reader) state {
	f := l.newFrame(r.m)
	for i := range l.slots {
		f.slots[i] = l.slots[i].read(r)
	}
	return f
}

// formula is a value that is computed from its slots when it is read.
type formula struct {
	*layout
	advancers []advancer
	final     expr
}

func (f *formula) visit(m *machine, at *place, s state) (state, outcome) {
	return f.advance(m, at, s, f.advancers), pending
}

func (f *formula) result(m *machine, s state) (value.Value, outcome) {
	return m.found(compute(m, s.(*frame), f.final))
}

// gatheringValue compiles an expression that holds an aggregate or a gathering call.
func (c *compiler) gatheringValue(e syntax.Expr) template {
	defer c.beginScope(true)()
	t, isGatherer := c.gatherer(e)
	_, isCall := e.(*syntax.Call)
	f := &formula{layout: c.scope.layout}
	switch needsFrame := len(c.scope.slots) > 0; { // for running totals in its arguments
	case !isGatherer:
		f.advancers = c.split(e)
		f.final = c.expr(e)
	case isCall && needsFrame:
		return c.framedCall(t)
	case isCall:
		return t
	case needsFrame:
		advance, read := c.addSlot(t)
		f.advancers, f.final = []advancer{advance}, read
	default:
		t.blank = value.Value{} // a whole $count that nothing visited is left out
		return t
	}
	return template{visit: f.visit, kind: f}
}

// gatherer compiles e if it is an aggregate, or a call that gathers here.
func (c *compiler) gatherer(e syntax.Node) (template, bool) {
	switch e := e.(type) {
	case *syntax.Builtin:
		if isAggregate(e.Name) {
			return c.aggregate(e), true
		}
	case *syntax.Call:
		if c.scope.keepsCalls && c.isGathering(e) {
			return c.gatheringCall(e), true
		}
	}
	return template{}, false
}

// runningValue compiles a value with $prev, which must be computed on every visit.
// Its last result is in the first slot.
func (c *compiler) runningValue(v *syntax.Value) template {
	c.obstruct(builtinIn(v, "prev"), "$prev depends on the documents before it")
	defer c.beginScope(true)()
	_, c.scope.previous = c.addSlot(template{kind: lastKind{}})
	f, evaluate := &formula{layout: c.scope.layout, final: c.scope.previous}, c.expr(v.Expr)
	var guard cond
	if v.Guard != nil && !c.isLate(v.Guard) {
		guard = c.cond(v.Guard)
	}
	advance := func(m *machine, at *place) bool {
		if guard != nil && !guard(m, at) {
			return false
		}
		v := evaluate(m, at)
		m.frame.slots[0] = m.replace(m.frame.slots[0], v)
		return true
	}
	t := template{kind: f, visit: func(m *machine, at *place, s state) (state, outcome) {
		held := m.held
		if current := f.advance(m, at, s, nil); inFrame(m, current, at, advance) {
			return current, pending
		}
		m.held = held
		return s, skipped
	}}
	if c.isLate(v.Guard) {
		t = c.tested(t, v.Guard)
	}
	return t
}

// previous compiles $prev(fallback). Outside a value's own expression and guard
// there is no previous result.
func (c *compiler) previous(fallback syntax.Expr) expr {
	last, otherwise := c.scope.previous, c.expr(fallback)
	if last == nil {
		return otherwise
	}
	return func(m *machine, at *place) value.Value {
		if v := last(m, at); !v.IsNull() {
			return v
		}
		return otherwise(m, at)
	}
}
