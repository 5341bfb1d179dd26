package eval

import (
	"slices"
	"strings"

	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// object is an object template, and the kind of its state.
type object struct {
	at      syntax.Node
	id      int       // its place among the template's objects
	actions []*action // in the order in which they run
	steps   int       // of a visit, beside its values

	// These are in the order in which they are written. An action's slot is its place here.
	fields, checks, returns []*action

	thens     []template
	constants map[string]bool // the constant keys
	computed  int             // how many fields have other keys
	collides  bool            // two fields can name one key
	rewinds   bool
	transient bool // its result is printed at once, so build can lend it its members
	printed   bool // its result is only ever written out
}

func (o *object) visit(m *machine, at *place, previous state) (state, outcome) {
	s, _ := previous.(*objectState)
	scope := len(m.shadowed)
	s, out := o.run(m, at, s)
	if m.unbind(scope); s == nil {
		return nil, out
	}
	if out == contributed {
		s.contributed = true
	}
	return s, out
}

// run carries out the actions. The state is made only when one of them needs it.
func (o *object) run(m *machine, at *place, s *objectState) (_ *objectState, best outcome) {
	m.spend(o.steps)
	var before bindings
	if o.rewinds {
		before = m.saveBindings()
	}
	tallied := skipped // pending, once a late check has state that must be kept
	for _, act := range o.actions {
		var out outcome
		switch act.role {
		case fillsField:
			s, out = o.fill(m, at, s, act)
		case checksLate:
			s = o.ready(m, s)
			check := &s.directives.checks[act.slot]
			if *check, out = act.template.visit(m, at, *check); out != skipped {
				tallied, out = pending, pending
			}
		case returns, returnsIfAny:
			var ends bool
			if s, out, ends = o.offer(m, at, s, act); ends {
				s.dropKeys(m)
				return s, max(out, tallied)
			}
		default:
			if !m.direct(at, act, &before) {
				return s, best
			}
		}
		best = max(best, out)
	}
	return s, best
}

// direct carries out a directive that has no state, and reports whether the visit goes on.
func (m *machine) direct(at *place, act *action, before *bindings) bool {
	switch act.role {
	case requires, forbids:
		if act.holds != nil {
			return act.holds(m, at)
		}
		v, out := act.template.evaluate(m, at)
		return (out == contributed && !v.IsNull()) == (act.role == requires)
	case binds, assigns:
		m.define(at, act)
	case rewinds:
		m.rewind(*before)
	}
	return true
}

// offer visits a #return or #returnif, unless another has taken effect, and
// reports whether the visit ends there.
func (o *object) offer(m *machine, at *place, s *objectState, act *action) (_ *objectState, out outcome, ends bool) {
	var gathered state
	if s != nil {
		d := s.directives
		if d.winner == act.slot {
			d.returns[act.slot], out = act.template.visit(m, at, d.returns[act.slot])
			return s, out, true
		} else if d.winner != noWinner {
			return s, skipped, false
		}
		gathered = d.returns[act.slot]
	}
	held, hadState := m.held, gathered != nil
	gathered, out = act.template.visit(m, at, gathered)
	ends = act.role == returns || out == contributed || out == pending && m.hasContributed(&act.template, gathered)
	if !ends && (out == pending || out == foundNull && gathered != onlyNulls{}) {
		m.claims.leaveUndecided(m, o)
	}
	if !ends && !hadState && out != pending {
		m.held = held
		return s, skipped, false
	}
	s = o.ready(m, s)
	if s.directives.returns[act.slot] = gathered; !ends {
		return s, pending, false // its aggregates must miss no visit
	}
	s.directives.winner = act.slot
	return s, out, true
}

// fill visits each key that a field names.
func (o *object) fill(m *machine, at *place, s *objectState, field *action) (_ *objectState, out outcome) {
	outer := m.resultKey
	switch keys := &field.keys; {
	case keys.members != nil:
		s, out = o.fillEach(m, at, s, field)
	case keys.computed != nil:
		if m.resultKey = m.text(keys.computed(m, at)); m.resultKey != "" {
			s, out = o.fillKey(m, at, s, field, s.find(m.resultKey))
		}
	case s != nil && field.slot < len(s.entries) && int(s.entries[field.slot].field) == field.slot:
		m.resultKey = keys.constant // it is where it would be if all fields had contributed
		s, out = o.fillKey(m, at, s, field, &s.entries[field.slot])
	default:
		m.resultKey = keys.constant
		s, out = o.fillKey(m, at, s, field, s.find(keys.constant))
	}
	m.resultKey = outer
	return s, out
}

func (o *object) fillEach(m *machine, at *place, s *objectState, field *action) (_ *objectState, best outcome) {
	field.keys.each(m, at, func(key string) {
		var out outcome
		m.resultKey = key
		s, out = o.fillKey(m, at, s, field, s.find(key))
		best = max(best, out)
	})
	return s, best
}

// fillKey visits the result key, whose entry is e or nil. The visit goes to the
// field that owns the key, but a key that holds only nulls can change owners.
func (o *object) fillKey(m *machine, at *place, s *objectState, field *action, e *entry) (_ *objectState, out outcome) {
	if e == nil || e.onlyNulls && int(e.field) != field.slot {
		return o.startKey(m, at, s, field, e)
	}
	if e.state, out = o.fields[e.field].template.visit(m, at, e.state); e.onlyNulls && out >= pending {
		e.onlyNulls = false
		m.claims.note(m, o, field, e.state, out)
	}
	return s, out
}

// startKey gives the result key a fresh state, and keeps that if it has something in it.
func (o *object) startKey(m *machine, at *place, s *objectState, field *action, nulls *entry) (*objectState, outcome) {
	held := m.held
	fresh, out := field.template.visit(m, at, nil)
	m.claims.note(m, o, field, fresh, out)
	switch {
	case nulls == nil && out != skipped:
		key := m.resultKey
		if !field.keys.isConstant() {
			key = strings.Clone(key)
		}
		s = o.ready(m, s)
		s.add(m, o, entry{key, fresh, int32(field.slot), out == foundNull})
	case out >= pending:
		m.held -= sizeOf(nulls.state)
		*nulls = entry{nulls.key, fresh, int32(field.slot), false}
	default:
		m.held = held
	}
	return s, out
}

// build is the direct form of an object that has only distinct constant keys,
// filters and variables: most objects in an array.
func (o *object) build(m *machine, at *place) (value.Value, outcome) {
	m.spend(o.steps)
	scope, outer, held := len(m.shadowed), m.resultKey, 0
	var members []value.Member
	best := skipped
	for _, act := range o.actions {
		if act.role != fillsField {
			if m.resultKey = outer; !m.direct(at, act, nil) {
				break // no field has run yet
			}
			continue
		}
		m.resultKey = act.keys.constant
		v, out := act.template.once(m, at)
		if best = max(best, out); isShown(v, out) {
			if members == nil {
				members = o.newMembers(m)
			}
			members, held = append(members, value.Member{Key: act.keys.constant, Value: v}), held+v.Size()
			m.hold(v.Size())
		}
	}
	m.unbind(scope)
	m.resultKey, m.held = outer, m.held-held
	return m.checked(value.NewDistinct(members)), best
}

func (o *object) newMembers(m *machine) []value.Member {
	if !o.transient {
		return make([]value.Member, 0, len(o.fields))
	}
	m.members = slices.Grow(m.members[:0], len(o.fields))
	return m.members
}

// isShown reports whether a result goes into the object or array around it. One
// that has contributed and is null was dropped by a late test.
func isShown(v value.Value, out outcome) bool {
	return out == foundNull || out == contributed && !v.IsNull()
}
