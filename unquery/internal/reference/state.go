package reference

import (
	"slices"

	"github.com/triglot/triglot/unquery/syntax"
)

// contains reports whether any node of a tree passes the test.
func contains(tree syntax.Node, test func(syntax.Node) bool) (found bool) {
	syntax.Walk(tree, func(node syntax.Node) bool {
		found = found || test(node)
		return !found
	})
	return found
}

func hasBuiltin(tree syntax.Node, names ...string) bool {
	return contains(tree, func(node syntax.Node) bool {
		builtin, ok := node.(*syntax.Builtin)
		return ok && slices.Contains(names, builtin.Name)
	})
}

func hasAggregate(tree syntax.Node) bool {
	return hasBuiltin(tree, "count", "sum", "avg", "min", "max")
}

func isEndTest(cond syntax.Cond) bool { return hasAggregate(cond) }

func hasEndTest(modifier syntax.Modifier) bool {
	return contains(modifier, func(node syntax.Node) bool { return is[*syntax.Where](node) && hasAggregate(node) })
}

func isAssign(node syntax.Node) bool {
	member, ok := node.(*syntax.Member)
	return ok && kindOf(member) == syntax.DirectiveAssign
}

// reaches is contains, but also looks into the functions that are called.
func (r *run) reaches(tree syntax.Node, test func(syntax.Node) bool, callers ...string) bool {
	return contains(tree, func(node syntax.Node) bool {
		call, ok := node.(*syntax.Call)
		return test(node) || ok && !slices.Contains(callers, call.Name) &&
			r.reaches(r.funcs[call.Name], test, append(slices.Clip(callers), call.Name)...)
	})
}

// hasState reports whether an expression or a condition depends on more visits
// than one. A call in a condition starts afresh, so it does not count.
func (r *run) hasState(tree syntax.Node, variables *variable) bool {
	found := hasAggregate(tree) || contains(tree, func(node syntax.Node) bool {
		v, ok := node.(*syntax.Var)
		return ok && variables.find(v.Name) != nil && variables.find(v.Name).total
	})
	syntax.Walk(tree, func(node syntax.Node) bool {
		if call, ok := node.(*syntax.Call); ok && r.gathers(call) {
			found = true
		}
		return !is[syntax.Cond](node)
	})
	return found
}

// gathers reports whether a call is of a function that is not plain. The
// callers are the functions whose bodies led here.
func (r *run) gathers(call *syntax.Call, callers ...string) bool {
	definition := r.funcs[call.Name]
	if definition == nil {
		unsupported("$" + call.Name)
	}
	body := definition.Value
	if !is[*syntax.Value](body) || len(definition.Modifiers) > 0 || hasAggregate(body) || hasBuiltin(body, "prev") {
		return true
	}
	return slices.Contains(callers, call.Name) || contains(body, func(node syntax.Node) bool {
		inner, ok := node.(*syntax.Call)
		return ok && inner.Name != call.Name && r.gathers(inner, append(slices.Clip(callers), call.Name)...)
	})
}
