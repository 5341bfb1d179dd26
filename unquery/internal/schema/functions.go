package schema

import (
	"slices"

	"github.com/triglot/triglot/unquery/syntax"
)

// function is a #func. Until its body is analysed, its facts promise nothing.
type function struct {
	definition
	facts facts
	plain bool // its body is one value that keeps no state, so a call is just that expression
}

func (a *analyser) function(name string) *function {
	if a.functions[name] == nil {
		a.functions[name] = &function{
			definition: definition{name: name},
			facts:      facts{idle: null | array | object, late: true, claims: true, findsNull: true},
		}
	}
	return a.functions[name]
}

// call returns the facts of the function's body, with a reference as their shape.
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
				a.define(a.function(d.Name), member)
			}
		}
	}
}

// define analyses the body of a function. It writes no cycle of bare references,
// such as f is g and g is f, which a validator would follow for ever.
func (a *analyser) define(fn *function, member *syntax.Member) {
	_, isValue := member.Value.(*syntax.Value)
	fn.plain = true // a call of itself does not count against it
	fn.plain = isValue && len(member.Modifiers) == 0 && !a.keepsState(member.Value)

	f := a.template(member.Value, member.Modifiers)
	f.shape.refs = slices.DeleteFunc(f.shape.refs, func(d *definition) bool { return d == &fn.definition })
	if slices.ContainsFunc(f.shape.refs, func(d *definition) bool { return !d.finished }) {
		f.shape = shape{kinds: nonNull}
	}
	fn.facts, fn.shape, fn.finished = f, f.shape, true
}

// keepsState reports whether root has an aggregate, or a call that may gather.
// Such a value is worked out after the last visit, and may turn out null then.
func (a *analyser) keepsState(root syntax.Node) bool {
	found := hasAggregate(root)
	syntax.Walk(root, func(node syntax.Node) bool {
		if call, ok := node.(*syntax.Call); ok && !call.External {
			found = found || !a.function(call.Name).plain
		}
		return !found
	})
	return found
}
