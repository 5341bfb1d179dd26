// Package xmldoc reads XML into an immutable tree that remembers its source. It
// is safe on untrusted text. Package xpath selects nodes of the tree.
//
// The reader is hand-written because encoding/xml refuses names that XML 1.0
// allows, such as oraș, and does not say where an attribute stands.
package xmldoc

import (
	"iter"
	"strings"

	"github.com/triglot/triglot/internal/textenc"
)

// A Kind says what a node is.
type Kind uint8

// The kinds of node. An Instruction is a processing instruction: <?name value?>.
const (
	Document Kind = iota
	Element
	Attribute
	Text
	Comment
	Instruction
)

// A Node is a document or a part of one. It never changes once it is parsed.
// The zero Node is an empty document.
type Node struct {
	parent, previous, next     *Node
	firstChild, firstAttribute *Node

	name      string // as written, with any prefix
	namespace string
	value     string // of anything but a document or an element
	markup    string // the node's source text
	offset    int    // of markup in the document
	order     int32  // how many nodes come before it
	line      int32
	kind      Kind
	anyCase   bool
}

// NewText returns a text node that is in no document, and so on line 0.
func NewText(text string) *Node { return &Node{kind: Text, value: text} }

// Kind returns what the node is.
func (n *Node) Kind() Kind { return n.kind }

// Parent returns the element or document that holds the node, or nil.
func (n *Node) Parent() *Node { return n.parent }

// FirstChild returns the first child, or nil. Attributes are not children.
func (n *Node) FirstChild() *Node { return n.firstChild }

// Next returns the parent's next child, or next attribute, or nil.
func (n *Node) Next() *Node { return n.next }

// Previous is the reverse of Next.
func (n *Node) Previous() *Node { return n.previous }

// Order returns the node's place in document order, in which an element comes
// before its attributes, and they come before its children.
func (n *Node) Order() int { return int(n.order) }

// Name returns the name of an element or attribute, with its prefix.
func (n *Node) Name() string { return n.name }

// HasName reports whether the node has a name, prefix included. In HTML the
// letter case does not matter.
func (n *Node) HasName(name string) bool {
	return n.name == name || n.anyCase && strings.EqualFold(n.name, name)
}

// LocalName returns the name without its prefix.
func (n *Node) LocalName() string { return n.name[strings.IndexByte(n.name, ':')+1:] }

// Namespace returns the URI of the name's namespace, or "".
func (n *Node) Namespace() string { return n.namespace }

// Line returns the line on which the node starts, from 1.
func (n *Node) Line() int { return int(n.line) }

// Column returns the column at which the node starts, from 1. It takes time in
// proportion to the node's offset.
func (n *Node) Column() int {
	document := n
	for document.parent != nil {
		document = document.parent
	}
	_, column := textenc.Position([]byte(document.markup[:n.offset]), n.offset)
	return column
}

// Size returns the length of the node's source text in bytes.
func (n *Node) Size() int { return len(n.markup) }

// Root returns the root element of a document.
func (n *Node) Root() *Node {
	for element := range n.Elements() {
		return element
	}
	return nil
}

// Elements returns the child elements in order.
func (n *Node) Elements() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		for child := n.firstChild; child != nil; child = child.next {
			if child.kind == Element && !yield(child) {
				return
			}
		}
	}
}

// Attributes returns an element's attributes in order. Namespace declarations
// are not attributes.
func (n *Node) Attributes() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		for attribute := n.firstAttribute; attribute != nil; attribute = attribute.next {
			if !yield(attribute) {
				return
			}
		}
	}
}
