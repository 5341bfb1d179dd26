package schema

import (
	"slices"

	"github.com/triglot/triglot/unquery/syntax"
)

// function is a #func. Its facts assume the worst until its body is analysed.
type function struct {
	definition
	facts facts
}

func (a *analyser) function(name string) *function {
	if a.functions[name] == nil {
		a.functions[name] = &function{
			definition: definition{name: name},
			facts:      facts{idle: null | array | object, late: true, findsNull: true},
		}
	}
	return a.functions[name]
}

// call returns the facts of a call's accumulator, which is the body's.
func (a *analyser) call(call *syntax.Call) facts {
	callee := a.function(call.Name)
	f := callee.facts
	f.shape = callee.reference()
	return f
}

// defineFunctions analyses each #func after those inside it and before it,
// which are the ones that it usually calls.
func (a *analyser) defineFunctions(template syntax.Template) {
	switch t := template.(type) {
	case *syntax.Array:
		for _, element := range t.Elements {
			a.defineFunctions(element)
		}
	case *syntax.Object:
		for _, member := range t.Members {
			a.defineFunctions(member.Value)
			if d, ok := member.Key.(*syntax.Directive); ok && d.Kind == syntax.DirectiveFunc {
				a.function(d.Name).define(a.template(member.Value, member.Modifiers))
			}
		}
	}
}

// define keeps out of the schema any cycle of bare references, on which a
// validator would never end. A call of itself adds no new results.
func (fn *function) define(f facts) {
	f.shape.refs = slices.DeleteFunc(f.shape.refs, func(d *definition) bool { return d == &fn.definition })
	if slices.ContainsFunc(f.shape.refs, func(d *definition) bool { return !d.finished }) {
		f.shape = shape{kinds: nonNull}
	}
	fn.facts, fn.shape, fn.finished = f, f.shape, true
}
