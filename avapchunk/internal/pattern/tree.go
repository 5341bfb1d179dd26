package pattern

import "slices"

// A node is one construct of a parsed pattern. Flags leave no trace in the
// tree: the parser has applied them.
type node struct {
	op       op
	subs     []*node
	chars    charSet // opChars
	min, max int     // opRepeat; max may be unbounded
	lazy     bool    // opRepeat
	group    int     // opBackreference, opConditional
	foldCase bool    // opBackreference
	opening  string  // opSpecialGroup, such as "(?<="
}

type op uint8

const (
	opChars op = iota
	opSequence
	opAlternation
	opRepeat
	opCapture

	// From here on, a construct looks at text that it does not consume.
	opTextEnd
	opFinalLineEnd // $: the end, or just before a final newline
	opLineEnd
	opTextStart
	opLineStart
	opBoundary
	opNotBoundary
	opASCIIBoundary
	opNotASCIIBoundary

	// From here on, a construct needs a backtracking engine.
	opSpecialGroup // lookaround or atomic
	opBackreference
	opConditional
)

const unbounded = -1

// has reports whether any of the operators occurs in the tree.
func (n *node) has(ops ...op) bool {
	return slices.Contains(ops, n.op) || slices.ContainsFunc(n.subs, func(sub *node) bool { return sub.has(ops...) })
}

// isBelow reports whether all operators in the tree come before limit.
func (n *node) isBelow(limit op) bool {
	return n.op < limit && !slices.ContainsFunc(n.subs, func(sub *node) bool { return !sub.isBelow(limit) })
}

// items returns what n matches one after the other, without the grouping.
func (n *node) items() []*node {
	if n.op != opSequence && n.op != opCapture {
		return []*node{n}
	}
	var items []*node
	for _, sub := range n.subs {
		items = append(items, sub.items()...)
	}
	return items
}

// isAnchored reports whether every way through n begins with ^.
func (n *node) isAnchored() bool {
	items := n.items()
	if len(items) == 0 {
		return false
	}
	if first := items[0]; first.op == opAlternation {
		return !slices.ContainsFunc(first.subs, func(sub *node) bool { return !sub.isAnchored() })
	}
	return items[0].op == opTextStart || items[0].op == opLineStart
}
