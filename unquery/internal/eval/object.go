package eval

import (
	"slices"
	"strings"

	"github.com/triglot/triglot/unquery/internal/value"
)

// object is an object template.
type object struct {
	actions []action // in the order in which they run
	checks  []int    // the members that have late checks
	fields  int
	rewinds bool
}

type objectAccumulator struct {
	template *object
	entries  []entry
	index    map[string]int // of entries, once there are many
	outcome  outcome        // the best of the entries
	checks   []accumulator

	returnedBy *action // the #return or #returnif that took effect
	returned   accumulator
}

// entry is a key of the result.
type entry struct {
	key     string
	field   *action // the member whose accumulator acc is
	acc     accumulator
	outcome outcome
}

func (o *object) visit(m *machine, at *place, acc accumulator) (accumulator, outcome) {
	a, _ := acc.(*objectAccumulator)
	scope := len(m.shadowed)
	a, out := o.run(m, at, a)
	if m.unbind(scope); a == nil {
		return nil, out
	}
	return a, out
}

func (o *object) run(m *machine, at *place, a *objectAccumulator) (*objectAccumulator, outcome) {
	m.spend(1 + len(o.actions))
	var before snapshot
	if o.rewinds {
		before = m.snapshot()
	}
	for i := range o.actions {
		switch act := &o.actions[i]; act.role {
		case fillsField:
			a = o.ready(m, a)
			a.fill(m, at, act)
		case requires, forbids:
			if v, out := act.template.once(m, at); (out == contributed && !v.IsNull()) != (act.role == requires) {
				return a, skipped
			}
		case checksLate:
			a = o.ready(m, a)
			a.checks[act.slot], _ = act.template.visit(m, at, a.checks[act.slot])
		case binds, assigns:
			m.define(at, act)
		case rewinds:
			m.rewind(before)
		case returns, returnsIfAny:
			if acc, out, ends := a.offer(m, at, act); ends {
				a = o.ready(m, a)
				a.returnedBy, a.returned = act, acc
				return a, out
			}
		}
	}
	if a == nil {
		return nil, skipped
	}
	return a, a.outcome
}

// ready returns a, or a new accumulator if a is nil.
func (o *object) ready(m *machine, a *objectAccumulator) *objectAccumulator {
	if a != nil {
		return a
	}
	return o.newAccumulator(m)
}

// accumulatorSteps is the cost of making an accumulator.
const accumulatorSteps = 4

func (o *object) newAccumulator(m *machine) *objectAccumulator {
	m.hold(accumulatorSize)
	m.spend(accumulatorSteps)
	return &objectAccumulator{template: o, checks: make([]accumulator, len(o.checks))}
}

// offer visits a #return or #returnif, unless another has taken effect, and
// reports whether the visit ends there. The receiver may be nil.
func (a *objectAccumulator) offer(m *machine, at *place, act *action) (acc accumulator, out outcome, ends bool) {
	if a != nil && a.returnedBy != nil {
		if a.returnedBy != act {
			return nil, skipped, false
		}
		acc, out = act.template.visit(m, at, a.returned)
		return acc, out, true
	}
	held := m.held
	acc, out = act.template.visit(m, at, nil)
	if ends = act.role == returns || out == contributed; !ends {
		m.held = held
	}
	return acc, out, ends
}

// fill visits each key that a member names.
func (a *objectAccumulator) fill(m *machine, at *place, field *action) {
	outer := m.resultKey
	if field.keys.isConstant() {
		a.fillKey(m, at, field, field.keys.constant)
	} else {
		field.keys.each(m, at, func(key string) { a.fillKey(m, at, field, key) })
	}
	m.resultKey = outer
}

func (a *objectAccumulator) fillKey(m *machine, at *place, field *action, key string) {
	m.resultKey = key
	e := a.find(key)
	if e == nil || e.outcome != contributed && e.field != field {
		a.start(m, at, field, e)
		return
	}
	var out outcome
	e.acc, out = e.field.template.visit(m, at, e.acc)
	e.outcome, a.outcome = max(e.outcome, out), max(a.outcome, out)
}

// start gives the result key a fresh accumulator, and keeps it if it has
// something to show. The key may have an entry already, which holds only nulls.
func (a *objectAccumulator) start(m *machine, at *place, field *action, nulls *entry) {
	held := m.held
	acc, out := field.template.visit(m, at, nil)
	switch {
	case nulls == nil && out != skipped:
		key := m.resultKey
		if !field.keys.isConstant() {
			key = strings.Clone(key)
		}
		a.add(m, entry{key, field, acc, out})
	case out == contributed:
		*nulls = entry{nulls.key, field, acc, out}
	default:
		m.held = held
	}
	a.outcome = max(a.outcome, out)
}

// maxUnindexed is the most entries that are searched in order.
const maxUnindexed = 8

func (a *objectAccumulator) find(key string) *entry {
	if a.index != nil {
		if i, ok := a.index[key]; ok {
			return &a.entries[i]
		}
		return nil
	}
	for i := range a.entries {
		if a.entries[i].key == key {
			return &a.entries[i]
		}
	}
	return nil
}

// The sizes of an entry, and of its share of an index and of a growing slice.
const (
	entrySize      = 48
	indexEntrySize = 160
)

func (a *objectAccumulator) add(m *machine, e entry) {
	m.hold(entrySize + len(e.key))
	m.spend(accumulatorSteps)
	if a.entries == nil {
		a.entries = make([]entry, 0, min(a.template.fields, maxUnindexed))
	}
	a.entries = append(a.entries, e)
	if len(a.entries) > maxUnindexed {
		if a.index == nil {
			a.index = map[string]int{}
		}
		for i := len(a.index); i < len(a.entries); i++ {
			m.hold(indexEntrySize)
			a.index[a.entries[i].key] = i
		}
	}
}

func (a *objectAccumulator) result(m *machine) value.Value {
	if !a.passesLateChecks(m) {
		return value.Value{}
	}
	if a.returnedBy != nil {
		return a.returnedBy.template.result(m, a.returned)
	}
	m.spend(1 + len(a.entries))
	members := a.appendMembers(m, make([]value.Member, 0, len(a.entries)), false)
	inOrder := len(members)
	members = a.appendMembers(m, members, true)
	slices.SortFunc(members[inOrder:], func(x, y value.Member) int { return strings.Compare(x.Key, y.Key) })
	return m.checked(value.NewObject(members))
}

// passesLateChecks ignores the checks that no visit can reach.
func (a *objectAccumulator) passesLateChecks(m *machine) bool {
	for i, check := range a.checks {
		reachable := a.returnedBy == nil || a.template.checks[i] < a.returnedBy.member
		if reachable && check != nil && check.result(m).IsNull() {
			return false
		}
	}
	return true
}

func (a *objectAccumulator) appendMembers(m *machine, members []value.Member, sorted bool) []value.Member {
	for i := range a.entries {
		if e := &a.entries[i]; e.field.keys.sorted == sorted {
			// A key that contributed and is null was dropped by a late test.
			if v := e.field.template.result(m, e.acc); !v.IsNull() || e.outcome == foundNull {
				members = append(members, value.Member{Key: e.key, Value: v})
			}
		}
	}
	return members
}
