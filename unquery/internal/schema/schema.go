// Package schema works out, from a template alone, a JSON Schema that all its
// results satisfy.
//
// It goes through the template from the values outwards. For each expression it
// finds a shape, which is the set of values that the expression can have. For
// each template it finds facts: a shape, and whether a visit is sure to fill it.
//
// In {"n": "$count", "a": "age"}, $count has the shape "an integer from 0", and
// every visit fills it, so "n" is required. The path age can be anything or
// missing, so "a" is optional and never null. With no input there is no visit,
// so the root may also be {}. Last, write.go turns the root's shape into JSON.
package schema

import (
	"slices"

	"github.com/triglot/triglot/unquery/internal/builtin"
	"github.com/triglot/triglot/unquery/syntax"
)

// Of returns the schema of a template that parsed without error.
func Of(root syntax.Template, keepNulls bool) []byte {
	a := &analyser{keepNulls: keepNulls, functions: map[string]*function{}}
	a.defineFunctions(root)
	a.showsNulls = keepNulls
	return write(a.rootShape(a.template(root, nil)))
}

type analyser struct {
	keepNulls bool
	// showsNulls is set where a null is certain to be kept. A function's body
	// drops them when it is called inside a larger expression.
	showsNulls  bool
	functions   map[string]*function
	definitions int // how many have been made for computed keys
}

// facts is what is known of one template's result, whatever the input.
type facts struct {
	shape     shape // its possible results, other than null, once a visit has contributed
	idle      kinds // its result before that: null, or an empty array or object
	late      bool  // it may be dropped when the result is read, as by a condition with an aggregate
	claims    bool  // by keeping state, it may take a key to which it contributes nothing
	findsNull bool  // where nulls are kept, it may show as null
	// These two describe the first visit, even if the result is dropped later.
	contributes bool // the visit always contributes
	shows       bool // it always contributes, or finds a null that is kept
}

// shown returns what a key or an element with these facts can hold.
func (a *analyser) shown(f facts) shape {
	if a.keepNulls && (f.findsNull || f.late) {
		f.shape.kinds |= null
	}
	return f.shape
}

// rootShape adds the null, [] or {} that the root gives when nothing contributed.
// Anywhere else such a result is left out.
func (a *analyser) rootShape(f facts) shape {
	s := a.shown(f)
	if f.late || f.idle.may(null) {
		s.kinds |= null
	}
	if f.idle.may(array) {
		if len(s.arrays) == 0 {
			s.arrays = make([]arrayForm, 1)
		}
		s.arrays[0].nonEmpty = false
	}
	if f.idle.may(object) {
		if len(s.objects) == 0 {
			s.objects = make([]objectForm, 1)
		}
		s.objects[0].orEmpty = true
	}
	return s
}

func (a *analyser) template(template syntax.Template, modifiers []syntax.Modifier) facts {
	var f facts
	switch t := template.(type) {
	case *syntax.Object:
		f = a.object(t, shape{})
	case *syntax.Array:
		f = a.array(t)
	case *syntax.Value:
		f = a.value(t, false)
	}
	return f.under(modifiers)
}

// under returns the facts of the same template behind modifiers, which may
// make no visit at all.
func (f facts) under(modifiers []syntax.Modifier) facts {
	for _, modifier := range modifiers {
		if !alwaysVisits(modifier) {
			f.contributes, f.shows = false, false
		}
	}
	f.late = f.late || filtersLate(modifiers)
	return f
}

func alwaysVisits(modifier syntax.Modifier) bool {
	switch m := modifier.(type) {
	case *syntax.Enter, *syntax.Descend:
		return true
	case *syntax.Switch:
		b, ok := m.Document.(*syntax.Builtin)
		return !ok || b.Name != "xpath_all"
	}
	return false
}

// filtersLate reports whether a modifier has a condition with an aggregate.
func filtersLate(modifiers []syntax.Modifier) bool {
	return slices.ContainsFunc(modifiers, func(modifier syntax.Modifier) bool {
		switch m := modifier.(type) {
		case *syntax.Where:
			return hasAggregate(m.Cond)
		case *syntax.Union:
			return slices.ContainsFunc(m.Alternatives, filtersLate)
		}
		return false
	})
}

// hasAggregate reports whether there is an aggregate in root, which may be nil.
func hasAggregate(root syntax.Node) (found bool) {
	syntax.Walk(root, func(node syntax.Node) bool {
		if b, ok := node.(*syntax.Builtin); ok {
			signature, _ := builtin.Lookup(b.Name)
			found = found || signature.Aggregate
		}
		return !found
	})
	return found
}

func (a *analyser) array(t *syntax.Array) facts {
	f, form := facts{idle: array}, arrayForm{nonEmpty: true}
	for _, template := range t.Elements {
		element := a.template(template, nil)
		form.items.add(a.shown(element))
		form.nonEmpty = form.nonEmpty && !element.late
		f.contributes = f.contributes || element.contributes
		f.shows = f.shows || element.shows
	}
	if len(t.Elements) == 0 {
		return f
	}
	// unique_ drops a repeat only if the sort puts it next to its twin. That is
	// certain when all items are text, or all are integers.
	if v, ok := t.Elements[0].(*syntax.Value); ok && len(t.Elements) == 1 && v.Sort != nil && v.Sort.Unique {
		all := form.items.allKinds()
		form.unique = all.only(text) || all.only(exact)
	}
	f.shape.arrays = []arrayForm{form}
	return f
}
