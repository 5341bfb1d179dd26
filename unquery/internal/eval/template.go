package eval

import (
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// state is what the visits to one template have gathered. It is nil until a
// visit has something to put in it.
type state interface {
	// size returns about how many bytes the state takes, with all below it.
	size() int
}

// kind handles the states of one template. No state that it is given is nil.
type kind interface {
	// result may be called at any time, and leaves the state as it is. Its
	// outcome is never pending.
	result(m *machine, s state) (value.Value, outcome)
	// agree returns an obstacle if merge would not give what one run would.
	agree(earlier, later state) *Obstacle
	// merge returns the state of both runs, and may take over parts of either.
	// m.held counts both states before, and the merged one after.
	merge(m *machine, earlier, later state) state
	write(w *writer, s state)
	read(r *reader) state
}

// alwaysAgrees is embedded by the kinds whose states can always merge.
type alwaysAgrees struct{}

func (alwaysAgrees) agree(_, _ state) *Obstacle { return nil }

// visitor makes one visit, and returns the state to use from then on.
type visitor func(m *machine, at *place, s state) (state, outcome)

// outcome is what came of a visit. That of several visits is the greatest.
type outcome uint8

const (
	skipped   outcome = iota
	foundNull         // only nulls, in a run that keeps them
	pending           // an aggregate advanced; whether it contributes shows when it is read
	contributed
)

// nullOutcome is the outcome of a value that is null.
func (m *machine) nullOutcome() outcome {
	if m.nulls {
		return foundNull
	}
	return skipped
}

// found returns v with its outcome.
func (m *machine) found(v value.Value) (value.Value, outcome) {
	if v.IsNull() {
		return v, m.nullOutcome()
	}
	return v, contributed
}

// template is a compiled template with its modifiers.
type template struct {
	visit visitor
	kind  kind
	blank value.Value // the result when nothing was visited
	// direct, if not nil, is a faster once that needs no state.
	direct func(m *machine, at *place) (value.Value, outcome)
	// openRows is nil unless the template holds a loop over rows.
	openRows rowOpener
}

func (t *template) result(m *machine, s state) (value.Value, outcome) {
	if s == nil {
		return t.blank, skipped
	}
	return t.kind.result(m, s)
}

func (t *template) agree(earlier, later state) *Obstacle {
	if earlier == nil || later == nil {
		return nil
	}
	return t.kind.agree(earlier, later)
}

func (t *template) merge(m *machine, earlier, later state) state {
	switch {
	case earlier == nil:
		return later
	case later == nil:
		return earlier
	}
	return t.kind.merge(m, earlier, later)
}

func (t *template) write(w *writer, s state) {
	if w.flag(s != nil) {
		t.kind.write(w, s)
	}
}

func (t *template) read(r *reader) state {
	if !r.flag() {
		return nil
	}
	return t.kind.read(r)
}

func sizeOf(states ...state) (size int) {
	for _, s := range states {
		if s != nil {
			size += s.size()
		}
	}
	return size
}

// once returns the result of a single visit, and keeps no state. The value may
// be borrowed.
func (t *template) once(m *machine, at *place) (value.Value, outcome) {
	if t.direct != nil {
		return t.direct(m, at)
	}
	held := m.held
	m.afresh++
	s, _ := t.visit(m, at, nil)
	v, out := t.result(m, s)
	m.afresh--
	m.held = held
	return v, out
}

// evaluate is once for a value that is no part of the result, such as a
// variable's, and so keeps no nulls.
func (t *template) evaluate(m *machine, at *place) (value.Value, outcome) {
	nulls := m.nulls
	m.nulls = false
	v, out := t.once(m, at)
	m.nulls = nulls
	return v, out
}

// template compiles t under modifiers. A constraint filters t's own visits.
func (c *compiler) template(t syntax.Template, modifiers []syntax.Modifier) template {
	defer c.descend(1 + len(modifiers))()
	return c.mayLoop(modifiers, func() (compiled template) {
		switch t := t.(type) {
		case *syntax.Object:
			compiled = c.object(t)
		case *syntax.Array:
			compiled = c.array(t)
		case *syntax.Value:
			compiled = c.value(t)
		}
		if len(modifiers) == 0 {
			return compiled
		}
		return c.chain(compiled, func(next visitor) visitor { return c.modifiers(modifiers, next) })
	})
}

// aside compiles a template that starts afresh each time and whose result goes
// into no array, such as a variable's.
func (c *compiler) aside(member *syntax.Member) template {
	defer c.beginAfresh()()
	defer swap(&c.sorts, nil)()
	return c.template(member.Value, member.Modifiers)
}
