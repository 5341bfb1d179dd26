package check

import (
	"slices"

	"github.com/triglot/triglot/unquery/internal/spell"
	"github.com/triglot/triglot/unquery/syntax"
)

// variables knows which names are declared anywhere, and which are bound at
// the place being checked.
type variables struct {
	declared map[string]bool
	names    []string        // the declared ones, in a fixed order
	given    map[string]bool // by the program, so they are bound everywhere
	bindings map[string]int  // how many #vars of each name are in force
	stack    []string        // the bound names, the innermost last
}

func newVariables(tree syntax.Template, given []string) *variables {
	v := &variables{declared: map[string]bool{}, given: map[string]bool{}, bindings: map[string]int{}}
	for _, name := range given {
		v.declare(name)
		v.given[name] = true
	}
	syntax.Walk(tree, func(node syntax.Node) bool {
		if d, ok := node.(*syntax.Directive); ok {
			if d.Kind == syntax.DirectiveVar || d.Kind == syntax.DirectiveAssign {
				v.declare(d.Name)
			}
			for _, param := range d.Params {
				v.declare(param)
			}
		}
		return true
	})
	return v
}

func (v *variables) declare(name string) {
	if !v.declared[name] {
		v.declared[name] = true
		v.names = append(v.names, name)
	}
}

func (v *variables) bind(name string) {
	v.bindings[name]++
	v.stack = append(v.stack, name)
}

func (v *variables) isBound(name string) bool { return v.given[name] || v.bindings[name] > 0 }

// hideBindings puts every #var out of sight until restore is called.
func (v *variables) hideBindings() (restore func()) {
	hidden := v.bindings
	v.bindings = map[string]int{}
	return func() { v.bindings = hidden }
}

func (v *variables) mark() int { return len(v.stack) }

func (v *variables) unbindTo(mark int) {
	for _, name := range v.stack[mark:] {
		v.bindings[name]--
	}
	v.stack = v.stack[:mark]
}

// suggest returns the end of a message that offers the nearest declared name.
func (v *variables) suggest(name string) string {
	if nearest, ok := spell.Nearest(name, slices.Values(v.names)); ok {
		return "; did you mean %" + nearest + "?"
	}
	return ""
}
