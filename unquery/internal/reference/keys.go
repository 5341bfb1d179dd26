package reference

import (
	"cmp"
	"maps"
	"slices"

	"github.com/triglot/triglot/unquery/syntax"
)

// A key is one key of an object's result.
type key struct {
	name     string
	computed bool      // it comes after the others, in the order of the names
	owner    *modified // the first accumulator that held something
	nulls    *modified // until then, the first that had a null to show
}

// names returns the keys that an ordinary member names on one visit.
func (o *object) names(member *syntax.Member, s scope) []string {
	switch k := member.Key.(type) {
	case *syntax.PatternKey:
		return matchingKeys(s.context(), k.Pattern)
	case *syntax.ComputedKey:
		if name := textOf(o.afresh(s).value(k.Expr)); name != "" {
			return []string{name}
		}
		return nil
	}
	return []string{member.Key.(*syntax.NameKey).Name}
}

func isComputed(k syntax.Key) bool {
	computed, ok := k.(*syntax.ComputedKey)
	if !ok {
		return false
	}
	builtin, ok := computed.Expr.(*syntax.Builtin)
	return !ok || builtin.Name != "key" && builtin.Name != "reskey"
}

// fill makes a member's visit to the key with that name.
func (o *object) fill(name string, member *syntax.Member, s scope) {
	s.resultKey = name
	k := &key{name: name, computed: isComputed(member.Key)}
	i := slices.IndexFunc(o.keys, func(k *key) bool { return k.name == name })
	if i >= 0 {
		k = o.keys[i]
	}
	if k.owner != nil {
		k.owner.visit(s)
		return
	}
	target := k.nulls
	if target == nil || target.member != member {
		target = o.modified(member, o.keepNulls)
	}
	switch target.visit(s); {
	case target.holds():
		k.owner, k.computed = target, isComputed(member.Key)
	case k.nulls == nil && target.read().keptNull:
		k.nulls = target
	default:
		return
	}
	if i < 0 {
		o.keys = append(o.keys, k)
	}
}

func (o *object) readKeys() result {
	var first, last []*key
	for _, k := range o.keys {
		if k.computed {
			last = append(last, k)
		} else {
			first = append(first, k)
		}
	}
	slices.SortFunc(last, func(a, b *key) int { return cmp.Compare(a.name, b.name) })

	fields, whole := record{}, result{sortKeys: map[*syntax.Sort]data{}}
	for _, k := range slices.Concat(first, last) {
		r := cmp.Or(k.owner, k.nulls).read()
		whole.contributed, whole.emptied = whole.contributed || r.contributed, whole.emptied || r.emptied
		if r.shown() {
			fields = append(fields, field{k.name, r.value})
			maps.Copy(whole.sortKeys, r.sortKeys)
		}
	}
	whole.value, whole.keptNull = fields, o.keepNulls && len(fields) > 0
	return whole
}
