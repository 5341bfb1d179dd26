package eval

import (
	"fmt"

	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// function is a #func. Its calls can be compiled before it is.
type function struct {
	params []int // slots
	body   template
}

func (c *compiler) define(directive *syntax.Directive, member *syntax.Member) {
	defer swap(&c.depth, 0)()
	f := c.functions[directive.Name]
	for _, param := range directive.Params {
		f.params = append(f.params, c.slot(param))
	}
	f.body = c.aside(member)
}

// callSteps is the cost of a call, beside its arguments and its body.
const callSteps = 4

// callAsValue compiles a call that is a whole value. Its accumulator is the
// body's, so the result is built only when it is read.
func (c *compiler) callAsValue(call *syntax.Call) visitor {
	c.variableUses++
	c.resultKeyUses++
	f, args, depth := c.functions[call.Name], c.exprs(call.Args), c.depth
	return func(m *machine, at *place, acc accumulator) (accumulator, outcome) {
		m.spend(callSteps)
		scope, first := len(m.shadowed), m.pushArguments(at, args)
		for i, slot := range f.params {
			m.bind(slot, m.arguments[first+i], 0)
		}
		m.arguments = m.arguments[:first]
		if m.calls, m.nesting = m.calls+1, m.nesting+depth; m.calls > m.Limits.MaxCallDepth {
			m.failAt(call, LimitError("calls of $"+call.Name+" are nested too deeply", "MaxCallDepth", m.Limits.MaxCallDepth))
		}
		m.checkStack()
		page := m.Pages.TakeFresh() // the context may lie in it
		m.hold(page)
		acc, out := f.body.visit(m, at, acc)
		m.held -= page
		m.calls, m.nesting = m.calls-1, m.nesting-depth
		m.unbind(scope)
		return acc, out
	}
}

// pushArguments evaluates args, and returns where they start in m.arguments.
func (m *machine) pushArguments(at *place, args []expr) int {
	first := len(m.arguments)
	for _, arg := range args {
		v := arg(m, at)
		m.arguments = append(m.arguments, v)
	}
	return first
}

// maxNesting keeps evaluation far from Go's stack limit, which is fatal. It
// bounds the depth of calls times that of their templates and their data.
const maxNesting = 250_000

func (m *machine) checkStack() {
	if m.nesting+m.top > maxNesting {
		m.fail(fmt.Errorf("%w: calls, templates and paths are nested more than %d levels deep in all", syntax.ErrLimit, maxNesting))
	}
}

// callSite is a call inside a larger expression, whose body accumulator is in
// the expression's frame.
type callSite struct {
	visit visitor
	slot  int
}

func (site callSite) advance(m *machine, at *place) {
	s, nulls := &m.frame.states[site.slot], m.nulls
	m.nulls = false
	var out outcome
	if s.body, out = site.visit(m, at, s.body); out == contributed {
		s.count++
	}
	m.nulls = nulls
}

func (c *compiler) call(call *syntax.Call) expr {
	if call.External {
		return c.externalCall(call)
	}
	if kept := c.keptCall(call); kept != nil {
		return func(m *machine, at *place) value.Value { return resultOrNull(m, kept(m, at)) }
	}
	return freshCall(template{visit: c.callAsValue(call)})
}

// keptCall compiles e if it is a call that goes on from visit to visit, and else
// returns nil. A visit gives the body's accumulator, or nil until it contributes.
func (c *compiler) keptCall(e syntax.Expr) func(m *machine, at *place) accumulator {
	call, ok := e.(*syntax.Call)
	if !ok || call.External || !c.frame.keepsCalls {
		return nil
	}
	site := callSite{c.callAsValue(call), c.frame.newSlot()}
	c.frame.calls = append(c.frame.calls, site)
	return func(m *machine, at *place) accumulator {
		if !m.settling {
			site.advance(m, at)
		}
		if s := &m.frame.states[site.slot]; s.count > 0 {
			return s.body
		}
		return nil
	}
}

func resultOrNull(m *machine, acc accumulator) value.Value {
	if acc == nil {
		return value.Value{}
	}
	return acc.result(m)
}

func freshCall(call template) expr {
	return func(m *machine, at *place) value.Value {
		if !m.settling {
			if v, out := call.once(m, at); out == contributed {
				return v
			}
		}
		return value.Value{}
	}
}

func (c *compiler) externalCall(call *syntax.Call) expr {
	external, args := c.externals[call.Name], c.exprs(call.Args)
	return func(m *machine, at *place) value.Value {
		first := m.pushArguments(at, args)
		for _, arg := range m.arguments[first:] {
			m.spend(arg.Size() / bytesReadPerStep)
		}
		v, err := external(m.ctx, m.arguments[first:])
		if m.arguments = m.arguments[:first]; err != nil {
			m.failAt(call, fmt.Errorf("$%s: %w", call.Name, err))
		}
		m.poll()
		m.reserve(v.Size())
		return v
	}
}
