package xmldoc

import (
	"cmp"
	"fmt"
	"slices"
)

const (
	bytesPerStep = 16
	maxBuiltText = 128 << 20
)

// A Match is a node that an XPath selected. An XPath that computes a number,
// string or boolean has one match, which holds its text and is on line 0.
type Match struct{ View }

// Value returns an element's markup, or the text of anything else.
func (m Match) Value() string {
	if kind := m.Node.kind; kind == elementNode || kind == documentNode {
		return m.Markup()
	}
	return m.Node.value
}

// Line returns the line on which the match starts, from 1.
func (m Match) Line() int { return m.Node.Line() }

// Select returns the matches in document order, each once, with the view's
// node as the context. The error is the meter's or an *[XPathError]. An XPath
// can take polynomial time, so only one that is trusted should have a nil meter.
func (x *XPath) Select(view View, meter Meter) (matches []Match, err error) {
	s := &selection{view: view, root: view.Node, budget: budget{meter: meter}, appetite: x.appetite}
	if view.Node.kind != documentNode {
		s.root = &Node{kind: documentNode, offset: -1}
	}
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case interruption:
			matches, err = nil, cause.err
		default:
			matches, err = nil, &XPathError{Reason: fmt.Sprintf("the XPath could not be run: %v", cause)}
		}
	}()
	if x.scalar != nil {
		value, _ := s.evaluate(x.scalar, view.Node, 1, 1).(string)
		matches = []Match{{View{Node: &Node{kind: textNode, value: value}}}}
	}
	for _, node := range s.union(x.paths, view.Node, allNodes) {
		matches = append(matches, Match{s.viewOf(node)})
	}
	stopOn(s.budget.settle())
	return matches, nil
}

// A selection is one run of an XPath.
type selection struct {
	view     View
	root     *Node // the view's node, or a stand-in document above it
	budget   budget
	appetite appetite
}

// An interruption is the panic that carries an error out through the library.
type interruption struct{ err error }

func stopOn(err error) {
	if err != nil {
		panic(interruption{err})
	}
}

func (s *selection) spend(steps int) { stopOn(s.budget.spend(steps)) }

func (s *selection) spendOnText(length int) {
	if length*s.appetite.copies > maxBuiltText {
		stopOn(&XPathError{Reason: "concat() could build too long a text", limit: ErrTooLong})
	}
	s.spend(length / bytesPerStep * (1 + s.appetite.passes))
}

func (s *selection) viewOf(n *Node) View {
	if n == s.root {
		return s.view
	}
	return View{n, s.view.Hide}
}

// union returns the nodes that the paths lead to from a context node. For
// anyNode it may return only some of them.
func (s *selection) union(paths []path, context *Node, use operandUse) []*Node {
	var nodes []*Node
	for i := range paths {
		nodes = inDocumentOrder(append(nodes, s.follow(&paths[i], context, use)...))
		s.spend(len(nodes))
	}
	return nodes
}

func (s *selection) follow(path *path, context *Node, use operandUse) []*Node {
	nodes := []*Node{context}
	switch {
	case path.absolute:
		nodes[0] = s.root
	case path.from != nil:
		nodes = s.filter(s.union(path.from, context, allNodes), path.filter)
	}
	for i := range path.steps {
		if i == len(path.steps)-1 {
			return s.takeFromEach(&path.steps[i], nodes, use)
		}
		nodes = s.takeFromEach(&path.steps[i], nodes, allNodes)
	}
	return nodes
}

func (s *selection) takeFromEach(step *step, nodes []*Node, use operandUse) (next []*Node) {
	tidyAt := 1024 // so that repeats cannot pile up beyond the document's size
	for _, node := range nodes {
		if next = append(next, s.take(step, node, use)...); len(next) > 0 && use == anyNode {
			break
		}
		if len(next) > tidyAt {
			s.spend(4 * len(next))
			next = inDocumentOrder(next)
			tidyAt = max(tidyAt, 2*len(next))
		}
	}
	return inDocumentOrder(next)
}

func (s *selection) take(step *step, from *Node, use operandUse) (nodes []*Node) {
	if step.axis == "attribute" && from.kind != elementNode || step.axis == "following-sibling" && from.kind == attributeNode {
		return nil // the library would go on to an attribute's neighbours
	}
	enough := step.enough(use)
	for found := step.compiled.Select(&navigator{s, from}); found.MoveNext(); {
		node := found.Current().(*navigator).at
		if slices.ContainsFunc(step.tests, func(test *formula) bool { return !s.holds(test, node, 1, 1) }) {
			continue
		}
		if nodes = append(nodes, node); len(nodes) == enough {
			break
		}
	}
	if nodes = inDocumentOrder(nodes); step.isReverse() {
		slices.Reverse(nodes)
	}
	return s.filter(nodes, step.positional)
}

func (s *selection) filter(nodes []*Node, predicates []*formula) []*Node {
	for _, predicate := range predicates {
		kept := nodes[:0]
		for i, node := range nodes {
			if s.holds(predicate, node, i+1, len(nodes)) {
				kept = append(kept, node)
			}
		}
		nodes = kept
	}
	return nodes
}

func (s *selection) holds(predicate *formula, node *Node, position, size int) bool {
	s.spend(1)
	result := s.evaluate(predicate, node, position, size)
	return result == true || result == float64(position)
}

func inDocumentOrder(nodes []*Node) []*Node {
	// A document starts where its first child does, and comes before it.
	slices.SortFunc(nodes, func(a, b *Node) int {
		return cmp.Or(cmp.Compare(a.offset, b.offset), cmp.Compare(a.kind, b.kind))
	})
	return slices.Compact(nodes)
}
