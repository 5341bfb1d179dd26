package eval

import (
	"github.com/triglot/triglot/unquery/syntax"
)

// keySource gives the keys that a member names on a visit.
type keySource struct {
	constant string
	computed expr       // or nil
	members  keyMatcher // or nil
	sorted   bool       // its keys come last in the result, in bytewise order
}

// keyMatcher picks members of an object.
type keyMatcher func(m *machine, key string) bool

func (c *compiler) keys(key syntax.Key) keySource {
	switch key := key.(type) {
	case *syntax.PatternKey:
		return keySource{members: c.keyMatcher(key, key.Pattern)}
	case *syntax.ComputedKey:
		b, ok := key.Expr.(*syntax.Builtin)
		copiesKey := ok && (b.Name == "key" || b.Name == "reskey")
		return keySource{computed: c.detached(key.Expr), sorted: !copiesKey}
	}
	return keySource{constant: key.(*syntax.NameKey).Name}
}

func (c *compiler) keyMatcher(at syntax.Node, pattern string) keyMatcher {
	if pattern == "" {
		return func(*machine, string) bool { return true }
	}
	re := c.pattern(at, pattern)
	return func(m *machine, key string) bool { return m.matches(at, re, key) }
}

func (k *keySource) isConstant() bool { return k.computed == nil && k.members == nil }

// each calls use for each key, which may be borrowed.
func (k *keySource) each(m *machine, at *place, use func(key string)) {
	switch {
	case k.computed != nil:
		if key := m.text(k.computed(m, at)); key != "" {
			use(key)
		}
	case k.members != nil:
		for key := range at.value.Members() {
			if m.spend(1 + len(key)/bytesReadPerStep); k.members(m, key) {
				use(key)
			}
		}
	default:
		use(k.constant)
	}
}

// forEach turns a visit into one for each key, as the result key.
func (k keySource) forEach(next visitor) visitor {
	return func(m *machine, at *place, s state) (state, outcome) {
		defer swap(&m.resultKey, m.resultKey)()
		v := visits{next: next, state: s}
		k.each(m, at, func(key string) {
			m.resultKey = key
			v.visit(m, at)
		})
		return v.state, v.outcome
	}
}
