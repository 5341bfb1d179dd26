package eval

import (
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// framedCall is a gathering call that is a whole value and whose arguments have
// slots, such as $list($count). The state of its body is in the last slot.
type framedCall struct{ *layout }

func (c *compiler) framedCall(call template) template {
	c.addSlot(call)
	k := framedCall{c.scope.layout}
	return template{visit: k.visit, kind: k, blank: call.blank}
}

func (k framedCall) visit(m *machine, at *place, s state) (state, outcome) {
	f, last := k.advance(m, at, s, nil), len(k.slots)-1
	defer swap(&m.frame, f)()
	f.slots[last], _ = k.slots[last].visit(m, at, f.slots[last])
	return f, pending
}

func (k framedCall) result(m *machine, s state) (value.Value, outcome) {
	last := len(k.slots) - 1
	return k.slots[last].result(m, s.(*frame).slots[last])
}

// splitCall splits a call that keeps no state and has an argument that waits,
// such as $cents($avg(price)).
func (c *compiler) splitCall(e *syntax.Call) []advancer {
	f := c.functions[e.Name]
	switch {
	case f.traits&gathersState != 0:
	case f.traits&needsVisit == 0:
		return c.splitChildren(e) // the call can wait too
	case c.scope.gathered != nil: // the size of the outer call counted this one
		return c.inline(e, f)
	case f.traits&resistsInlining == 0 && c.inlined+c.inlineSize(f) <= maxInlined:
		c.inlined += c.inlineSize(f)
		return c.inline(e, f)
	}
	return c.keepLast(e)
}

// maxInlined bounds the nodes that inlining adds to a template, which functions
// that call each other could otherwise make exponentially many.
const maxInlined = 50_000

// inlineSize returns how many nodes inlining f compiles, or more than maxInlined
// if it is recursive.
func (c *compiler) inlineSize(f *function) int {
	if f.inlineSize == 0 {
		size := 0
		f.inlineSize = maxInlined + 1
		syntax.Walk(f.member, func(node syntax.Node) bool {
			if callee := c.callee(node); callee != nil && callee.traits&needsVisit != 0 {
				size += c.inlineSize(callee)
			}
			size++
			return size <= maxInlined
		})
		f.inlineSize = size
	}
	return f.inlineSize
}

// inline splits the body of a plain function as if it stood in place of the
// call. With "#func share(x)": "%x/total", the call $share($sum(a)) becomes
// $sum(a)/total, and total gets a slot like any other part.
func (c *compiler) inline(e *syntax.Call, f *function) []advancer {
	c.variableUses++
	var advancers []advancer
	var onVisit, inTheEnd []binding
	gathered := map[string]bool{}
	for i, name := range f.params {
		if gathered[name] = c.waits(e.Args[i]); gathered[name] {
			advancers = append(advancers, c.split(e.Args[i])...)
			inTheEnd = append(inTheEnd, binding{c.slot(name), c.expr(e.Args[i])})
		} else {
			onVisit = append(onVisit, binding{c.slot(name), c.expr(e.Args[i])})
		}
	}

	outer, body := c.scope, asExpression(f.member.Value.(*syntax.Value))
	c.scope = newScope(outer.layout, map[syntax.Node]usage{})
	c.scope.gathered = gathered
	parts := c.split(body)
	final := c.expr(body)
	c.scope = outer

	c.scope.finalExprs[e] = func(m *machine, at *place) value.Value {
		defer m.unbind(m.bindAll(at, inTheEnd))
		return final(m, at)
	}
	return append(advancers, func(m *machine, at *place) {
		defer m.unbind(m.bindAll(at, onVisit))
		advanceAll(m, at, parts)
	})
}

// asExpression turns the guard and the constraint of a value into $if.
func asExpression(v *syntax.Value) syntax.Expr {
	e := v.Expr
	for _, test := range []syntax.Cond{v.Guard, v.Constraint} {
		if test != nil {
			e = &syntax.If{Pos: v.Pos, Cond: test, Then: e, Else: &syntax.Null{Pos: v.Pos}}
		}
	}
	return e
}
