package eval

import (
	"slices"
	"strings"

	"github.com/triglot/triglot/unquery/internal/radix"
	"github.com/triglot/triglot/unquery/internal/value"
)

func (o *object) result(m *machine, gathered state) (v value.Value, out outcome) {
	s := gathered.(*objectState)
	if !o.passesLateChecks(m, s) {
		if !s.contributed {
			defer m.beginProbing()()
			if _, out = o.content(m, s); out != contributed {
				return value.Value{}, skipped
			}
		}
		return value.Value{}, contributed
	}
	v, out = o.content(m, s)
	for i := 0; i < len(o.thens) && !m.probing && out == contributed && !v.IsNull(); i++ {
		v, out = m.then(&o.thens[i], v)
	}
	return v, out
}

// passesLateChecks ignores the checks below a return that has taken effect,
// since no visit can reach them.
func (o *object) passesLateChecks(m *machine, s *objectState) bool {
	for i, check := range o.checks {
		d := s.directives
		if d.checks[i] == nil || d.winner != noWinner && check.member > o.returns[d.winner].member {
			continue
		}
		if v, _ := check.template.result(m, d.checks[i]); v.IsNull() {
			return false
		}
	}
	return true
}

// content returns the result of the return that took effect, or else the keys.
func (o *object) content(m *machine, s *objectState) (value.Value, outcome) {
	if d := s.directives; d != nil && d.winner != noWinner {
		return o.returns[d.winner].template.result(m, d.returns[d.winner])
	}
	m.spend(1 + len(s.entries))
	members, best := o.appendMembers(m, s, make([]value.Member, 0, len(s.entries)), false)
	if inOrder := len(members); o.computed > 0 {
		var out outcome
		members, out = o.appendMembers(m, s, members, true)
		best = max(best, out)
		sortMembers(members[inOrder:])
	}
	if o.printed || len(members) <= maxUnindexed {
		return m.checked(value.NewDistinct(members)), best
	}
	return m.checked(value.NewObject(members)), best
}

// appendMembers appends either the keys that are to be sorted, or the others.
func (o *object) appendMembers(m *machine, s *objectState, members []value.Member, sorted bool) (_ []value.Member, best outcome) {
	outer, size := m.resultKey, 0
	for i := range s.entries {
		e := &s.entries[i]
		if field := o.fields[e.field]; field.keys.sorted == sorted {
			m.resultKey = e.key
			v, out := field.template.result(m, e.state)
			if best = max(best, out); isShown(v, out) {
				members = append(members, value.Member{Key: e.key, Value: v})
				if size += v.Size(); size > m.Limits.MaxResultSize { // before formulas have made many more
					m.failTooLarge()
				}
			}
		}
	}
	m.resultKey = outer
	return members, best
}

func sortMembers(members []value.Member) {
	if len(members) < radix.Worthwhile {
		slices.SortFunc(members, func(a, b value.Member) int { return strings.Compare(a.Key, b.Key) })
		return
	}
	shared := members[0].Key
	for i := range members {
		shared = radix.CommonPrefix(shared, members[i].Key)
	}
	items := make([]radix.Item, len(members))
	for i := range members {
		items[i] = radix.Item{Key: radix.TextKey(members[i].Key[len(shared):]), Index: i}
	}
	items = radix.Sort(items, func(i, j int) int { return strings.Compare(members[i].Key, members[j].Key) })
	unsorted := slices.Clone(members)
	for i, item := range items {
		members[i] = unsorted[item.Index]
	}
}

// then makes an object's result the document of one visit to a #then. That sees
// the caller's variables, and none of the template's.
func (m *machine) then(t *template, result value.Value) (value.Value, outcome) {
	m.spend(1 + len(m.given))
	top, variables, reading := m.top, m.variables, m.beginComputing()
	m.variables = slices.Clone(m.given)
	v, out := t.once(m, m.pushInput(Document{Value: result}))
	m.top, m.variables, m.reading = top, variables, reading
	return v, out
}
