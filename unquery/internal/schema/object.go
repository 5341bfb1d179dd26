package schema

import (
	"slices"

	"github.com/triglot/triglot/unquery/syntax"
)

// object returns the facts of t. Their shape includes others, which holds the
// results of the #returnifs that came before, if t is itself returned.
func (a *analyser) object(t *syntax.Object, others shape) facts {
	if !slices.ContainsFunc(t.Members, isThen) {
		return a.members(t, others)
	}
	f := a.members(t, shape{})
	for _, member := range t.Members {
		if isThen(member) {
			f = a.then(f, member)
		}
	}
	others.add(f.shape)
	f.shape = others
	return f
}

// members is object, but ignores any #then.
func (a *analyser) members(t *syntax.Object, others shape) facts {
	f, keys := facts{shape: others, idle: object}, &keySet{byName: map[string]*namedKey{}}
	filtered := false
	for _, member := range t.Members {
		filters, late := filtering(member)
		filtered, f.late = filtered || filters, f.late || late
		directive, ok := member.Key.(*syntax.Directive)
		if !ok {
			a.field(keys, member)
			continue
		}
		if directive.Kind != syntax.DirectiveReturn && directive.Kind != syntax.DirectiveReturnIf {
			continue
		}
		returned := a.returned(member, f.shape)
		f.shape, f.late = returned.shape, f.late || returned.late
		keys.claims = keys.claims || returned.claims
		if directive.Kind == syntax.DirectiveReturn {
			f.claims = keys.claims
			f.idle, f.findsNull = f.idle|returned.idle, returned.findsNull
			f.contributes, f.shows = returned.contributes && !filtered, returned.shows && !filtered
			return f
		}
	}
	if keys.members > 0 {
		f.shape.objects = append(f.shape.objects, a.objectForm(keys))
	}
	f.claims = keys.claims
	f.contributes, f.shows = keys.contributes && !filtered, slices.ContainsFunc(keys.named, keys.shows) && !filtered
	return f
}

// returned returns the facts of a #return or #returnif, whose shape is added to
// others. Nested returns grow one shape, which is then not copied at each level.
func (a *analyser) returned(member *syntax.Member, others shape) facts {
	if nested, ok := member.Value.(*syntax.Object); ok {
		return a.object(nested, others).under(member.Modifiers)
	}
	f := a.template(member.Value, member.Modifiers)
	others.add(f.shape)
	f.shape = others
	return f
}

// filtering reports whether a member can reject a visit to its object, as #if
// does, and whether it can drop the whole object when the result is read.
func filtering(member *syntax.Member) (filters, late bool) {
	var cond syntax.Cond
	switch v := member.Value.(type) {
	case *syntax.Condition:
		cond = v.Cond
	case *syntax.Value:
		cond = v.Constraint
	}
	if d, ok := member.Key.(*syntax.Directive); ok && d.Kind != syntax.DirectiveIf {
		return d.Kind == syntax.DirectiveExists || d.Kind == syntax.DirectiveNotExists, false
	}
	return cond != nil, cond != nil && (hasAggregate(cond) || filtersLate(member.Modifiers))
}
