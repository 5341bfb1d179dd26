package eval

import (
	"github.com/triglot/triglot/unquery/syntax"
)

// usage says what a part of a template depends on, one thing to a bit.
type usage uint8

const (
	usesAggregate     usage = 1 << iota
	usesGatheringCall       // outside a condition, where it would start afresh
	usesPrevious
	usesContext  // the place that is visited
	usesBindings // a variable that the template binds, or a function, which may read one

	gathers = usesAggregate | usesGatheringCall
)

// uses returns the usage of a node, which may be nil. It does not look into the
// bodies of the functions that the node calls.
func (c *compiler) uses(node syntax.Node) usage {
	if node == nil {
		return 0
	}
	uses, known := c.scope.usages[node]
	if known {
		return uses
	}
	for child := range children(node) {
		uses |= c.uses(child)
	}
	if _, isCondition := node.(syntax.Cond); isCondition {
		uses &^= usesGatheringCall
	}
	if b, ok := node.(*syntax.Builtin); ok && b.Name == "data_date" {
		uses = 0 // its argument is evaluated apart, in each revision
	}
	uses |= c.ownUsage(node)
	c.scope.usages[node] = uses
	return uses
}

// ownUsage is the usage of a node, without that of its children.
func (c *compiler) ownUsage(node syntax.Node) usage {
	switch node := node.(type) {
	case *syntax.Var:
		if c.scope.gathered[node.Name] {
			return usesAggregate
		}
		if c.bound[node.Name] {
			return usesBindings
		}
	case *syntax.Call:
		if c.isGathering(node) {
			return usesBindings | usesGatheringCall
		}
		return usesBindings
	case *syntax.Builtin:
		if isAggregate(node.Name) {
			return usesAggregate
		}
		if node.Name == "prev" {
			return usesPrevious
		}
	}
	if readsContext(node) {
		return usesContext
	}
	return 0
}

// readsContext reports whether a node itself looks at the place that is visited.
func readsContext(node syntax.Node) bool {
	switch node := node.(type) {
	case *syntax.Current, *syntax.Rebase, syntax.Modifier:
		return true
	case *syntax.Field:
		return node.X == nil
	case *syntax.Index:
		return node.X == nil
	case *syntax.Lookup:
		return node.X == nil
	case *syntax.Builtin:
		switch node.Name {
		case "now", "file", "csv", "env", "text", "prev":
			return false
		}
		return pureFunction(node.Name) == nil && !isAggregate(node.Name)
	}
	return false
}

// isLate reports whether a condition, which may be nil, holds an aggregate.
func (c *compiler) isLate(condition syntax.Cond) bool {
	return c.uses(condition)&usesAggregate != 0
}

// children yields the nodes directly below a node.
func children(parent syntax.Node) func(yield func(syntax.Node) bool) {
	return func(yield func(syntax.Node) bool) {
		more := true
		syntax.Walk(parent, func(node syntax.Node) bool {
			if node != parent && more {
				more = yield(node)
			}
			return node == parent
		})
	}
}

// builtinIn returns the first call of a built-in function of that name, or nil.
func builtinIn(root syntax.Node, name string) (found syntax.Node) {
	syntax.Walk(root, func(node syntax.Node) bool {
		if b, ok := node.(*syntax.Builtin); ok && b.Name == name && found == nil {
			found = b
		}
		return found == nil
	})
	return found
}
