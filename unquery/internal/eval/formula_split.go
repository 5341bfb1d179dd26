package eval

import (
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// split divides an expression or a condition into what a visit must do and what
// can wait. In name+$sum(x)/2, the parts name and $sum(x) get a slot each, and
// split returns their advancers. It also notes in the scope that they are read
// from their slots, so compiling the node afterwards gives the final computation.
func (c *compiler) split(node syntax.Node) []advancer {
	defer c.descend(1)()
	if !c.waits(node) {
		return c.keepLast(node)
	}
	if t, ok := c.gatherer(node); ok {
		return c.standFor(node, t)
	}
	switch node := node.(type) {
	case syntax.Cond:
		defer swap(&c.scope.keepsCalls, false)()
	case *syntax.If:
		if !c.isLate(node.Cond) {
			return c.splitBranches(node)
		}
	case *syntax.Rebase:
		return c.splitRebase(node)
	case *syntax.Call:
		if !node.External {
			return c.splitCall(node)
		}
	}
	if readsContext(node) { // as [$count] does, so it cannot wait for the end
		return c.keepLast(node)
	}
	return c.splitChildren(node)
}

// waits reports whether a node's value is known only when the result is read.
func (c *compiler) waits(node syntax.Node) bool {
	uses := c.uses(node)
	return uses&usesAggregate != 0 || c.scope.keepsCalls && uses&usesGatheringCall != 0
}

func (c *compiler) splitChildren(node syntax.Node) (advancers []advancer) {
	for child := range children(node) {
		advancers = append(advancers, c.split(child)...)
	}
	return advancers
}

// standFor gives t a slot whose result stands for an expression.
func (c *compiler) standFor(e syntax.Node, t template) []advancer {
	advance, read := c.addSlot(t)
	c.scope.finalExprs[e] = read
	return []advancer{advance}
}

// keepLast gives a node a slot for its last value, unless it is the same on every visit.
func (c *compiler) keepLast(node syntax.Node) []advancer {
	if c.uses(node)&^usesPrevious == 0 {
		return nil
	}
	if e, ok := node.(syntax.Expr); ok {
		return c.standFor(e, lastValue(c.expr(e)))
	}
	holds := c.cond(node.(syntax.Cond))
	advance, read := c.addSlot(lastValue(func(m *machine, at *place) value.Value { return value.NewBool(holds(m, at)) }))
	c.scope.finalConds[node] = func(m *machine, nowhere *place) bool {
		if last := read(m, nowhere); !last.IsNull() {
			return last.Bool()
		}
		return holds(m, nowhere) // in a late test that nothing visited
	}
	return []advancer{advance}
}

// splitBranches splits an $if whose condition a visit can test. Only the branch
// that is taken advances.
func (c *compiler) splitBranches(e *syntax.If) []advancer {
	test := c.keepLast(e.Cond)
	holds, then, otherwise := c.cond(e.Cond), c.split(e.Then), c.split(e.Else)
	return append(test, func(m *machine, at *place) {
		if holds(m, at) {
			advanceAll(m, at, then)
		} else {
			advanceAll(m, at, otherwise)
		}
	})
}

func (c *compiler) splitRebase(e *syntax.Rebase) []advancer {
	origin, inner := originRoute(e.Origin), c.split(e.X)
	return []advancer{func(m *machine, at *place) {
		m.spend(1)
		advanceAll(m, origin(m, at), inner)
	}}
}
