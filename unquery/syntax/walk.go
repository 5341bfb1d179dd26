package syntax

import "slices"

// Walk calls visit for node and then, unless visit returns false, walks each of
// its children from left to right. The expression that a [Value] shares with
// its constraint is visited once, as a child of the constraint.
func Walk(node Node, visit func(Node) bool) {
	if visit(node) {
		for _, child := range children(node) {
			Walk(child, visit)
		}
	}
}

func children(node Node) []Node {
	switch n := node.(type) {
	case Expr:
		return operands(n)
	case Modifier:
		return modifierChildren(n)
	case *Object:
		return asNodes(n.Members)
	case *Member:
		return append(append([]Node{n.Key}, asNodes(n.Modifiers)...), n.Value)
	case *Array:
		return asNodes(n.Elements)
	case *Value:
		return valueChildren(n)
	case *Condition:
		return present(n.Cond)
	case *ComputedKey:
		return present(n.Expr)
	case *Step:
		return present(n.Segment)
	case *Or:
		return present(n.X, n.Y)
	case *And:
		return present(n.X, n.Y)
	case *Not:
		return present(n.X)
	case *Compare:
		return present(n.X, n.Y)
	case *Test:
		return present(n.X)
	}
	return nil
}

// valueChildren leaves the expression to the constraint, if there is one.
func valueChildren(v *Value) []Node {
	nodes := present(v.Expr, v.Guard)
	if v.Constraint != nil {
		nodes = present(v.Constraint, v.Guard)
	}
	if v.Sort != nil {
		nodes = append(nodes, v.Sort)
	}
	return nodes
}

func operands(expr Expr) []Node {
	switch e := expr.(type) {
	case *Field:
		return present(e.X)
	case *Index:
		return present(e.X, e.Index)
	case *Lookup:
		return present(e.X, e.Path)
	case *Rebase:
		return present(e.X)
	case *Binary:
		return present(e.X, e.Y)
	case *If:
		return present(e.Cond, e.Then, e.Else)
	case *Builtin:
		return asNodes(e.Args)
	case *Call:
		return asNodes(e.Args)
	}
	return nil
}

func modifierChildren(modifier Modifier) []Node {
	switch m := modifier.(type) {
	case *Enter:
		return present(m.Path)
	case *Elements:
		return present(m.Path)
	case *Where:
		return present(m.Cond)
	case *Union:
		var nodes []Node
		for _, chain := range m.Alternatives {
			nodes = append(nodes, asNodes(chain)...)
		}
		return nodes
	case *Switch:
		return present(m.Document)
	case *Nodes:
		return asNodes(m.Steps)
	case *Each:
		return present(m.Identifiers)
	case *AsOf:
		return present(m.Date)
	case *OnBranch:
		return present(m.Branch)
	}
	return nil
}

func present(nodes ...Node) []Node {
	return slices.DeleteFunc(nodes, func(n Node) bool { return n == nil })
}

func asNodes[N Node](list []N) []Node {
	nodes := make([]Node, len(list))
	for i, n := range list {
		nodes[i] = n
	}
	return nodes
}
