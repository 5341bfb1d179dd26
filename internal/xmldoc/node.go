// Package xmldoc reads XML and runs XPath 1.0 on it, safely on untrusted text.
//
// The XML comes through encoding/xml into an immutable tree that remembers its
// source. The XPath runs on antchfx/xpath, behind a strict parser that refuses
// what the library would misread and steers round its faults.
package xmldoc

import (
	"iter"
	"strings"

	"github.com/triglot/triglot/internal/textenc"
)

type nodeKind uint8

const (
	documentNode nodeKind = iota
	elementNode
	attributeNode
	textNode
	commentNode
	instructionNode
)

// A Node is a document or a part of one. It never changes once it is parsed.
type Node struct {
	parent, previous, next     *Node
	firstChild, firstAttribute *Node

	name      string // as written, with any prefix
	namespace string
	value     string // of anything but a document or an element
	markup    string // the node's source text
	offset    int    // of markup in the document, which gives document order
	line      int32
	kind      nodeKind
}

// Name returns the name of an element or attribute, with its prefix.
func (n *Node) Name() string { return n.name }

// LocalName returns the name without its prefix.
func (n *Node) LocalName() string { return n.name[strings.IndexByte(n.name, ':')+1:] }

func (n *Node) prefix() string { return n.name[:max(strings.IndexByte(n.name, ':'), 0)] }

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
			if child.kind == elementNode && !yield(child) {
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
