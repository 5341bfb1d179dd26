// Package projection works out which parts of a document a template can touch,
// so that the reader can skip the rest. It follows the template's paths over a
// Shape, as the evaluator would over a document. Where it cannot tell, it keeps
// more.
//
// For {"n:items[]": "$sum(qty)", "k": "$size(tags)"} it steps into items and
// keeps all of each item's qty. Of tags it keeps only enough to count the
// elements. The reader skips every other field.
package projection

import (
	"github.com/triglot/triglot/unquery/internal/jsonread"
	"github.com/triglot/triglot/unquery/syntax"
)

// Of returns the Shape of all that root can read from an input document.
func Of(root syntax.Template) *jsonread.Shape {
	a := &analysis{input: new(jsonread.Shape), functions: map[string]*syntax.Member{}, calling: map[string]bool{}, budget: budget}
	syntax.Walk(root, func(node syntax.Node) bool {
		if member, ok := node.(*syntax.Member); ok {
			if d, ok := member.Key.(*syntax.Directive); ok && d.Kind == syntax.DirectiveFunc {
				a.functions[d.Name] = member
			}
		}
		return true
	})
	a.template(root, newDocument(a.input, nil))
	return a.input
}

// budget bounds the analysis, which calls and || can make exponential.
const budget = 20_000

type analysis struct {
	input     *jsonread.Shape
	functions map[string]*syntax.Member
	calling   map[string]bool
	budget    int
}

// giveUp keeps the whole input, and ends the analysis.
func (a *analysis) giveUp() {
	a.input.KeepWhole()
	a.budget = 0
}

// proceed takes one node from the budget, and reports whether the analysis goes on.
func (a *analysis) proceed() bool {
	if a.budget--; a.budget <= 0 {
		a.giveUp()
	}
	return a.budget > 0
}

func (a *analysis) template(t syntax.Template, at *place) {
	if !a.proceed() {
		return
	}
	switch t := t.(type) {
	case *syntax.Object:
		for _, member := range t.Members {
			a.member(member, at)
		}
	case *syntax.Array:
		for _, element := range t.Elements {
			a.template(element, at)
		}
	case *syntax.Condition:
		a.cond(t.Cond, at)
	case *syntax.Value:
		a.use(t.Expr, at)
		a.cond(t.Guard, at)
		a.cond(t.Constraint, at)
	}
}

func (a *analysis) member(member *syntax.Member, at *place) {
	switch key := member.Key.(type) {
	case *syntax.Directive:
		// A #func is followed from its calls, and a #then reads a result, not the input.
		if key.Kind == syntax.DirectiveFunc || key.Kind == syntax.DirectiveThen {
			return
		}
	case *syntax.PatternKey:
		at.keepWhole()
	case *syntax.ComputedKey:
		a.use(key.Expr, at)
	}
	a.modified(member, member.Modifiers, at)
}

// modified follows the modifiers that remain of a member, and then its template.
func (a *analysis) modified(member *syntax.Member, modifiers []syntax.Modifier, at *place) {
	for _, modifier := range modifiers {
		if union, ok := modifier.(*syntax.Union); ok {
			for _, alternative := range union.Alternatives {
				if a.proceed() {
					a.modified(member, alternative, at)
				}
			}
			return
		}
		at = a.modifier(modifier, member.Key, at)
	}
	a.template(member.Value, at)
}

func (a *analysis) modifier(modifier syntax.Modifier, key syntax.Key, at *place) *place {
	if !a.proceed() {
		return at
	}
	switch modifier := modifier.(type) {
	case *syntax.Enter:
		if modifier.Path != nil {
			return a.follow(modifier.Path, at)
		}
		if key, ok := key.(*syntax.NameKey); ok {
			return at.field(key.Name)
		}
		return at.anyField()
	case *syntax.Elements:
		return a.follow(modifier.Path, at)
	case *syntax.Members:
		return at.anyField()
	case *syntax.Descend:
		return at.anywhereBelow()
	case *syntax.Where:
		a.cond(modifier.Cond, at)
		return at
	case *syntax.Switch:
		a.use(modifier.Document, at)
		return newDocument(jsonread.Whole(), at)
	}
	a.giveUp() // after an arrow into the store, a path may read either the input or a node
	return at
}
