package schema

import (
	"fmt"

	"github.com/triglot/triglot/unquery/syntax"
)

// keySet gathers the ordinary members of an object. A key belongs to the first
// member that contributes to it or keeps state under it, which may be a computed one.
type keySet struct {
	named    []*namedKey
	byName   map[string]*namedKey
	computed keyFacts
	members  int

	late, claims, contributes bool // each holds for some member
}

type keyFacts struct {
	shape   shape
	late    bool
	claimed bool // a member so far may own the key and leave it empty
	members int
}

type namedKey struct {
	keyFacts
	name           string
	shows          bool
	contested      bool // a member other than the first may claim it
	taken          bool // a member so far always contributes, so later ones never own it
	beforeComputed bool // and it stands before every computed key
}

// shows reports whether the first visit is sure to put a key in the result. A
// null that is kept does not own its key, so another member may claim it.
func (keys *keySet) shows(key *namedKey) bool {
	return key.shows && (key.taken || !key.contested && !keys.computed.claimed)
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
	claims := (f.claims || f.late) && !f.contributes
	keys.claims = keys.claims || f.claims || f.late
	if !isNamed {
		keys.computed.claimed = keys.computed.claimed || claims
		keys.computed.add(a.shown(f), f.late)
		return
	}
	key := keys.byName[name.Name]
	if key == nil {
		key = &namedKey{name: name.Name}
		keys.byName[name.Name], keys.named = key, append(keys.named, key)
	}
	if key.claimed || keys.computed.claimed {
		f.contributes, f.shows = false, false
	}
	key.claimed, key.contested = key.claimed || claims, key.contested || claims && key.members > 0
	keys.contributes = keys.contributes || f.contributes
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
		form.properties = append(form.properties, &property{name: key.name, shape: key.shape, required: keys.shows(key) && !key.late})
	}
	return form
}
