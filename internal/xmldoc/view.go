package xmldoc

import "strings"

// A View is a node, less the elements below it that Hide picks. A nil Hide
// picks none. To an XPath, the view of an element is a document of its own.
type View struct {
	Node *Node
	Hide func(element *Node) bool
}

// Hides reports whether n is an element that the view leaves out.
func (v View) Hides(n *Node) bool {
	return v.Hide != nil && n.kind == Element && v.Hide(n)
}

// Markup returns the node as its document spells it, with LF line ends.
func (v View) Markup() string {
	if v.Hide == nil {
		return v.Node.markup
	}
	var out strings.Builder
	source, base := v.Node.markup, v.Node.offset
	written := 0
	v.walk(v.Node, func(n *Node, hidden bool) {
		if hidden {
			out.WriteString(source[written : n.offset-base])
			written = n.offset - base + len(n.markup)
		}
	})
	if written == 0 {
		return source
	}
	out.WriteString(source[written:])
	return out.String()
}

// Text returns all the text inside an element or document, or the value of
// any other node.
func (v View) Text() string {
	text, _ := v.TextAndCost()
	return text
}

// TextAndCost is Text, and also reports how many nodes it looked at.
func (v View) TextAndCost() (text string, visited int) {
	if v.Node.kind != Element && v.Node.kind != Document {
		return v.Node.value, 1
	}
	if only := v.Node.firstChild; only != nil && only.next == nil && only.kind == Text {
		return only.value, 1
	}
	var out strings.Builder
	v.walk(v.Node, func(n *Node, _ bool) {
		visited++
		if n.kind == Text {
			out.WriteString(n.value)
		}
	})
	return out.String(), visited
}

// walk visits what is below parent in order, and stays out of hidden elements.
func (v View) walk(parent *Node, visit func(n *Node, hidden bool)) {
	for child := parent.firstChild; child != nil; child = child.next {
		hidden := v.Hides(child)
		visit(child, hidden)
		if !hidden {
			v.walk(child, visit)
		}
	}
}
