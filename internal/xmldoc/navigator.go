package xmldoc

import "github.com/antchfx/xpath"

// A navigator is the library's cursor over a view. The library can do nothing
// but through it, so this is where its work is counted and stopped.
type navigator struct {
	*selection
	at *Node
}

func (n *navigator) NodeType() xpath.NodeType {
	switch n.at.kind {
	case documentNode:
		return xpath.RootNode
	case elementNode:
		return xpath.ElementNode
	case attributeNode:
		return xpath.AttributeNode
	case textNode:
		return xpath.TextNode
	default:
		// The library has no type for instructions: they are comments with a name.
		return xpath.CommentNode
	}
}

func (n *navigator) LocalName() string    { return n.at.LocalName() }
func (n *navigator) Prefix() string       { return n.at.prefix() }
func (n *navigator) NamespaceURL() string { return n.at.namespace }

func (n *navigator) Value() string {
	text, visited := n.viewOf(n.at).text()
	n.spend(visited)
	n.spendOnText(len(text))
	return text
}

func (n *navigator) Copy() xpath.NodeNavigator {
	n.spend(1)
	return &navigator{n.selection, n.at}
}

func (n *navigator) MoveTo(other xpath.NodeNavigator) bool {
	to, ok := other.(*navigator)
	return ok && n.move(to.at)
}

func (n *navigator) MoveToRoot() { n.move(n.root) }

func (n *navigator) MoveToParent() bool {
	if n.at == n.view.Node && n.at != n.root {
		return n.move(n.root)
	}
	return n.move(n.at.parent)
}

func (n *navigator) MoveToChild() bool {
	if n.at == n.root && n.at != n.view.Node {
		return n.move(n.view.Node)
	}
	return n.moveForward(n.at.firstChild)
}

func (n *navigator) MoveToNextAttribute() bool {
	if n.at.kind == attributeNode {
		return n.move(n.at.next)
	}
	return n.move(n.at.firstAttribute)
}

func (n *navigator) MoveToNext() bool {
	if n.at.kind == attributeNode { // for the following axis, which goes on with its element's content
		return n.moveForward(n.at.parent.firstChild)
	}
	return n.hasSiblings() && n.moveForward(n.at.next)
}

func (n *navigator) MoveToPrevious() bool {
	if !n.hasSiblings() {
		return false
	}
	to := n.at.previous
	for ; to != nil && n.view.hides(to); to = to.previous {
		n.spend(1)
	}
	return n.move(to)
}

func (n *navigator) MoveToFirst() bool {
	from := n.at
	return n.hasSiblings() && n.moveForward(from.parent.firstChild) && n.at != from
}

func (n *navigator) hasSiblings() bool {
	return n.at != n.view.Node && n.at != n.root && n.at.kind != attributeNode
}

// moveForward moves to a node, or to its first later sibling that is not hidden.
func (n *navigator) moveForward(to *Node) bool {
	for ; to != nil && n.view.hides(to); to = to.next {
		n.spend(1)
	}
	return n.move(to)
}

func (n *navigator) move(to *Node) bool {
	n.spend(1)
	if to != nil {
		n.at = to
	}
	return to != nil
}
