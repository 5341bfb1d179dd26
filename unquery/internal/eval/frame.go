package eval

import (
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// frame is what an expression remembers from one visit to the next.
type frame struct {
	states   []state     // one for each aggregate, call site and postponed input
	previous value.Value // for $prev
}

// state is the memory of one aggregate, call site or postponed input.
type state struct {
	value value.Value
	count int64
	body  accumulator // of a call
}

const stateSize = 48

// frameLayout gathers what the frame of the expression in hand must hold.
type frameLayout struct {
	allowsPrevious bool // else $prev is always its default
	keepsCalls     bool // else each call starts afresh

	slots        int
	usesPrevious bool
	calls        []callSite
	inputs       map[syntax.Expr]int // the slots of the parts that are read ahead
}

func (l *frameLayout) newSlot() int {
	l.slots++
	return l.slots - 1
}

// detached compiles an expression that stands in no accumulator, such as a
// key's. Its aggregates and calls start afresh each time.
func (c *compiler) detached(e syntax.Expr) expr {
	layout := new(frameLayout)
	defer swap(&c.frame, layout)()
	evaluate := c.expr(e)
	if layout.slots == 0 {
		return evaluate
	}
	return func(m *machine, at *place) value.Value {
		defer swap(&m.frame, frame{states: make([]state, layout.slots)})()
		m.spend(layout.slots)
		return evaluate(m, at)
	}
}

// settle evaluates something from its frame alone, outside any visit.
func settle[T any](m *machine, f frame, evaluate func(*machine, *place) T) T {
	defer swap(&m.frame, f)()
	defer swap(&m.settling, true)()
	defer swap(&m.top, m.top)()
	return evaluate(m, m.pushInput(Document{}))
}
