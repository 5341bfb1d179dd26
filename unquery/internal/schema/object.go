package schema

import (
	"fmt"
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
		if directive.Kind == syntax.DirectiveReturn {
			f.idle, f.findsNull = f.idle|returned.idle, returned.findsNull
			f.contributes, f.shows = returned.contributes && !filtered, returned.shows && !filtered
			return f
		}
	}
	if keys.members > 0 {
		f.shape.objects = append(f.shape.objects, a.objectForm(keys))
	}
	f.contributes, f.shows = keys.contributes && !filtered, keys.shows && !filtered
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

// keySet gathers the ordinary members of an object. A key belongs to the first
// member that contributes to it, which may be a computed one.
type keySet struct {
	named    []*namedKey
	byName   map[string]*namedKey
	computed keyFacts
	members  int

	late, contributes, shows bool // each holds for some member
}

type keyFacts struct {
	shape   shape
	late    bool
	members int
}

type namedKey struct {
	keyFacts
	name           string
	shows          bool
	taken          bool // a member so far always contributes, so later ones never own it
	beforeComputed bool // and it stands before every computed key
}

func (k *keyFacts) add(s shape, late bool) {
	k.shape.add(s)
	k.late = k.late || late
	k.members++
}

func (a *analyser) field(keys *keySet, member *syntax.Member) {
	name, isNamed := member.Key.(*syntax.NameKey)
	f := a.fieldValue(member, isNamed)
	keys.members++
	keys.late = keys.late || f.late
	if !isNamed {
		keys.computed.add(a.shown(f), f.late)
		return
	}
	keys.contributes, keys.shows = keys.contributes || f.contributes, keys.shows || f.shows
	key := keys.byName[name.Name]
	if key == nil {
		key = &namedKey{name: name.Name}
		keys.byName[name.Name], keys.named = key, append(keys.named, key)
	}
	if !key.taken {
		key.add(a.shown(f), f.late)
		key.shows = key.shows || f.shows
		key.taken, key.beforeComputed = f.contributes, f.contributes && keys.computed.members == 0
	}
}

// fieldValue analyses a member whose constraint, if any, filters the object.
func (a *analyser) fieldValue(member *syntax.Member, isNamed bool) facts {
	v, ok := member.Value.(*syntax.Value)
	switch {
	case !ok:
		return a.template(member.Value, member.Modifiers)
	case isNamed && len(member.Modifiers) == 0:
		return a.value(v, true)
	}
	// Under a modifier, one true visit satisfies a constraint for all of them, so
	// the value may come from a visit where it was false.
	unconstrained := *v
	unconstrained.Constraint = nil
	return a.template(&unconstrained, member.Modifiers)
}

func (a *analyser) objectForm(keys *keySet) objectForm {
	form := objectForm{others: keys.computed.shape, nonEmpty: !keys.late}
	var shared *definition
	for _, key := range keys.named {
		if keys.computed.members > 0 && !key.beforeComputed {
			if shared == nil {
				a.definitions++
				shared = &definition{name: fmt.Sprint("computed-", a.definitions), shape: form.others, finished: true}
				form.others = shared.reference()
			}
			key.add(form.others, keys.computed.late)
		}
		form.properties = append(form.properties, &property{name: key.name, shape: key.shape, required: key.shows && !key.late})
	}
	return form
}
