package eval

import (
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// value compiles "expression?guard constraint@sort".
func (c *compiler) value(v *syntax.Value) template {
	if c.uses(v.Constraint)&(usesPrevious|usesAggregate) == usesPrevious && !c.isLate(v.Guard) {
		v = withConstraintInGuard(v) // where it can see the previous result
	}
	t := c.guardedValue(v)
	if v.Constraint != nil {
		t = c.tested(t, v.Constraint)
	}
	if v.Sort != nil && c.sorts != nil {
		t = c.sorted(t, v.Sort)
	}
	return t
}

func withConstraintInGuard(v *syntax.Value) *syntax.Value {
	moved := *v
	if moved.Guard, moved.Constraint = v.Constraint, nil; v.Guard != nil {
		moved.Guard = &syntax.And{Pos: v.Pos, X: v.Constraint, Y: v.Guard}
	}
	return &moved
}

// guardedValue picks the kind of state that a value needs.
func (c *compiler) guardedValue(v *syntax.Value) template {
	var t template
	switch uses := c.uses(v.Expr); {
	case uses&usesPrevious != 0 || uses&gathers != 0 && !c.isLate(v.Guard) && c.uses(v.Guard)&usesPrevious != 0:
		return c.runningValue(v)
	case uses&gathers != 0:
		t = c.gatheringValue(v.Expr)
	default:
		t = firstValue(c.detached(v.Expr))
	}
	if v.Guard != nil {
		t = c.tested(t, v.Guard)
	}
	return t
}

// kept is the state of a value that has been found.
type kept struct{ value value.Value }

func (k *kept) size() int { return k.value.Size() }

// onlyNulls is the state of a value that has been null so far, in a run that
// keeps nulls.
type onlyNulls struct{}

func (onlyNulls) size() int { return 0 }

func (m *machine) newKept(v value.Value) *kept {
	m.hold(v.Size())
	return &kept{m.keep(v)}
}

// isSettled reports whether no later visit can change the state of a template.
func isSettled(s state) bool {
	_, is := s.(*kept)
	return is
}

// firstValue keeps the first result that is not null.
func firstValue(evaluate expr) template {
	visit := func(m *machine, at *place, s state) (state, outcome) {
		if m.spend(1); isSettled(s) {
			return s, skipped
		}
		if v := evaluate(m, at); !v.IsNull() {
			return m.newKept(v), contributed
		}
		if m.nulls {
			return onlyNulls{}, foundNull
		}
		return nil, skipped
	}
	direct := func(m *machine, at *place) (value.Value, outcome) { return m.found(evaluate(m, at)) }
	return template{visit: visit, kind: firstKind{}, direct: direct}
}

type firstKind struct{ alwaysAgrees }

func (firstKind) result(_ *machine, s state) (value.Value, outcome) {
	if k, ok := s.(*kept); ok {
		return k.value, contributed
	}
	return value.Value{}, foundNull
}

func (firstKind) merge(m *machine, earlier, later state) state {
	if !isSettled(earlier) {
		return later
	}
	m.held -= later.size()
	return earlier
}

func (k firstKind) write(w *writer, s state) {
	v, _ := k.result(nil, s)
	w.value(v)
}

func (firstKind) read(r *reader) state {
	if v := r.value(); !v.IsNull() {
		return r.m.newKept(v)
	}
	return onlyNulls{}
}

// lastValue keeps the last result that is not null. It serves only as a slot.
func lastValue(evaluate expr) template {
	visit := func(m *machine, at *place, s state) (state, outcome) {
		m.spend(1)
		return m.replace(s, evaluate(m, at)), pending
	}
	return template{visit: visit, kind: lastKind{}}
}

// replace returns the state of a last value after it has met v.
func (m *machine) replace(s state, v value.Value) state {
	k, ok := s.(*kept)
	switch {
	case v.IsNull():
		return s
	case !ok:
		return m.newKept(v)
	}
	m.hold(v.Size() - k.size())
	k.value = m.keep(v)
	return k
}

type lastKind struct{ firstKind }

func (k lastKind) merge(m *machine, earlier, later state) state {
	return k.firstKind.merge(m, later, earlier)
}
