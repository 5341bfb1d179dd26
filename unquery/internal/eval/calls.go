package eval

import (
	"fmt"

	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// call is a call of a #func. As a kind, it leaves everything to the function's
// body: the state of a call is that of the body.
type call struct {
	site     *syntax.Call
	body     *template
	bindings []binding
	depth    int // of the site, within its own function
}

func (c *compiler) newCall(site *syntax.Call) *call {
	c.variableUses++
	c.resultKeyUses++
	f := c.functions[site.Name]
	compiled := &call{site: site, body: &f.body, depth: c.depth}
	for i, name := range f.params {
		compiled.bindings = append(compiled.bindings, binding{c.slot(name), c.expr(site.Args[i])})
	}
	return compiled
}

// gatheringCall compiles a call whose body goes on from visit to visit.
func (c *compiler) gatheringCall(site *syntax.Call) template {
	c.region.includes = append(c.region.includes, &c.functions[site.Name].region)
	compiled := c.newCall(site)
	return template{visit: compiled.visit, kind: compiled, blank: compiled.body.blank}
}

// call compiles a call inside an expression that is evaluated at once.
func (c *compiler) call(site *syntax.Call) expr {
	if site.External {
		return c.externalCall(site)
	}
	if t, ok := c.gatherer(site); ok {
		return c.runningTotal(site, t)
	}
	return c.newCall(site).evaluate
}

// callSteps is the cost of a call, beside its arguments and its body.
const callSteps = 4

func (c *call) visit(m *machine, at *place, s state) (state, outcome) {
	scope := m.bindAll(at, c.bindings)
	page := c.enter(m)
	s, out := c.body.visit(m, at, s)
	c.leave(m, page)
	m.unbind(scope)
	return s, out
}

// evaluate makes a call that starts afresh.
func (c *call) evaluate(m *machine, at *place) value.Value {
	scope := m.bindAll(at, c.bindings)
	page := c.enter(m)
	v, out := c.body.evaluate(m, at)
	c.leave(m, page)
	if m.unbind(scope); out != contributed {
		return value.Value{}
	}
	return v
}

// enter charges for a call, and for the page of a large document that its context may lie in.
func (c *call) enter(m *machine) (page int) {
	m.spend(callSteps)
	if m.calls, m.nesting = m.calls+1, m.nesting+c.depth; m.calls > m.Limits.MaxCallDepth {
		m.blame(c.site, LimitError("calls of $"+c.site.Name+" are nested too deeply", "MaxCallDepth", m.Limits.MaxCallDepth))
	}
	m.checkStack()
	page = m.Pages.TakeFresh()
	m.hold(page)
	return page
}

func (c *call) leave(m *machine, page int) {
	m.calls, m.nesting, m.held = m.calls-1, m.nesting-c.depth, m.held-page
}

// result counts its nesting as a visit does, since a #then or a formula below it
// may make further calls.
func (c *call) result(m *machine, s state) (value.Value, outcome) {
	m.nesting += c.depth
	m.checkStack()
	v, out := c.body.kind.result(m, s)
	m.nesting -= c.depth
	return v, out
}

func (c *call) agree(earlier, later state) *Obstacle { return c.body.kind.agree(earlier, later) }
func (c *call) merge(m *machine, earlier, later state) state {
	return c.body.kind.merge(m, earlier, later)
}
func (c *call) write(w *writer, s state) { c.body.kind.write(w, s) }

func (c *call) read(r *reader) state {
	defer c.leave(r.m, c.enter(r.m))
	return c.body.kind.read(r)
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

func (c *compiler) externalCall(call *syntax.Call) expr {
	c.program.callsHost = true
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
