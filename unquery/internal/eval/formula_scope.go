package eval

import (
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// scope is what the compiler knows about the current expression or condition.
type scope struct {
	*layout
	keepsCalls bool // else a gathering call starts afresh each time
	previous   expr // reads the value's last result; nil where $prev has none

	// The nodes that split has dealt with, and what stands for each in the end.
	finalExprs map[syntax.Node]expr
	finalConds map[syntax.Node]cond

	gathered map[string]bool // the parameters whose arguments are known only in the end
	usages   map[syntax.Node]usage
}

func newScope(l *layout, usages map[syntax.Node]usage) scope {
	return scope{layout: l, usages: usages, finalExprs: map[syntax.Node]expr{}, finalConds: map[syntax.Node]cond{}}
}

// beginScope starts an expression with a frame of its own, until the caller
// calls the result.
func (c *compiler) beginScope(keepsCalls bool) (end func()) {
	s := newScope(new(layout), c.usages)
	s.keepsCalls = keepsCalls
	return swap(&c.scope, s)
}

// advancer does a visit's work on some slots of the current frame.
type advancer func(m *machine, at *place)

func advanceAll(m *machine, at *place, advancers []advancer) {
	for _, advance := range advancers {
		advance(m, at)
	}
}

// addSlot gives t a slot in the frame of the current scope.
func (c *compiler) addSlot(t template) (advance advancer, read expr) {
	slot := len(c.scope.slots)
	c.scope.slots = append(c.scope.slots, t)
	_, isCall := t.kind.(*call)
	advance = func(m *machine, at *place) {
		s := &m.frame.slots[slot]
		*s, _ = t.visit(m, at, *s)
	}
	read = func(m *machine, _ *place) value.Value {
		m.spend(1)
		if v, out := t.result(m, m.frame.slots[slot]); !isCall || out == contributed {
			return v
		}
		return value.Value{}
	}
	return advance, read
}

// runningTotal compiles an aggregate or a gathering call whose result a visit
// needs at once, as the inner one of $max($count).
func (c *compiler) runningTotal(node syntax.Node, t template) expr {
	c.obstruct(node, "the result of "+nameOf(node)+" is needed in mid-run")
	advance, read := c.addSlot(t)
	return func(m *machine, at *place) value.Value {
		defer swap(&m.nulls, false)()
		advance(m, at)
		return read(m, at)
	}
}

func nameOf(function syntax.Node) string {
	if b, ok := function.(*syntax.Builtin); ok {
		return "$" + b.Name
	}
	return "$" + function.(*syntax.Call).Name
}

// detached compiles an expression that keeps no state between visits, such as a
// key's. Its aggregates and calls start afresh each time.
func (c *compiler) detached(e syntax.Expr) expr {
	defer c.beginAfresh()()
	defer c.beginScope(false)()
	l, evaluate := c.scope.layout, c.expr(e)
	if len(l.slots) == 0 {
		return evaluate
	}
	return func(m *machine, at *place) value.Value {
		defer swap(&m.held, m.held)()
		return inFrame(m, l.newFrame(m), at, evaluate)
	}
}
