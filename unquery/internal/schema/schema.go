// Package schema works out, from a template alone, a JSON Schema that all its
// results satisfy.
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

// facts is what holds for every accumulator of one template.
type facts struct {
	shape     shape // its result, null aside, once a visit has left something to show
	idle      kinds // its result before that: null, or an empty array or object
	late      bool  // it may be dropped when the result is read, as by a condition with an aggregate
	findsNull bool  // where nulls are kept, it may show as null
	// These two are about a first visit, and ignore late.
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

// rootShape adds the idle results, which show only at the root.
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

// hasAggregate accepts a nil node.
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
	// Repeats are dropped where they meet, which is certain only among values of one kind.
	if v, ok := t.Elements[0].(*syntax.Value); ok && len(t.Elements) == 1 && v.Sort != nil && v.Sort.Unique {
		all := form.items.allKinds()
		form.unique = all.only(text) || all.only(exact)
	}
	f.shape.arrays = []arrayForm{form}
	return f
}
