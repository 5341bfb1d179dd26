package eval

import (
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// accumulator holds what the visits to one template have gathered. A nil
// accumulator is a fresh one.
type accumulator interface {
	// result may be called at any time, and leaves the accumulator usable.
	result(m *machine) value.Value
}

// visitor makes one visit, and returns the accumulator to use from then on.
type visitor func(m *machine, at *place, acc accumulator) (accumulator, outcome)

// outcome is what came of a visit. That of several visits is the greatest.
type outcome uint8

const (
	skipped   outcome = iota
	foundNull         // only nulls, in a run that keeps them
	contributed
)

// template is a compiled template with its modifiers.
type template struct {
	visit visitor
	blank value.Value // the result when nothing was visited
	// direct, if not nil, gives the result of one visit without an accumulator.
	direct expr
}

func (t *template) result(m *machine, acc accumulator) value.Value {
	if acc == nil {
		return t.blank
	}
	return acc.result(m)
}

// once returns the result of a single visit, which is not part of the run's
// result. The value may be borrowed.
func (t *template) once(m *machine, at *place) (value.Value, outcome) {
	if t.direct != nil {
		v := t.direct(m, at)
		if v.IsNull() {
			return v, skipped
		}
		return v, contributed
	}
	held, nulls := m.held, m.nulls
	m.nulls = false
	acc, out := t.visit(m, at, nil)
	v := t.result(m, acc)
	m.held, m.nulls = held, nulls
	return v, out
}

// template compiles t under modifiers. A constraint filters t's own visits.
func (c *compiler) template(t syntax.Template, modifiers []syntax.Modifier) template {
	defer c.descend(1 + len(modifiers))()
	var compiled template
	switch t := t.(type) {
	case *syntax.Object:
		compiled.visit = c.object(t)
	case *syntax.Array:
		compiled.visit = c.array(t)
	case *syntax.Value:
		compiled = c.value(t)
	}
	compiled.blank = c.blank(t)
	if len(modifiers) > 0 {
		compiled.direct = nil
		compiled.visit, _ = c.chain(compiled.blank, func() visitor { return c.modifiers(modifiers, compiled.visit) })
	}
	return compiled
}

// aside compiles a template whose result goes into no array, such as a variable's.
func (c *compiler) aside(member *syntax.Member) template {
	defer swap(&c.sorts, nil)()
	return c.template(member.Value, member.Modifiers)
}

// blank returns the result of t when nothing was visited.
func (c *compiler) blank(t syntax.Template) value.Value {
	switch t := t.(type) {
	case *syntax.Object:
		return value.NewObject(nil)
	case *syntax.Array:
		return value.NewArray(nil)
	case *syntax.Value:
		if call, ok := t.Expr.(*syntax.Call); ok && !call.External {
			return c.functions[call.Name].body.blank
		}
	}
	return value.Value{}
}
