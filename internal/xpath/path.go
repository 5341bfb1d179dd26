package xpath

import (
	"cmp"
	"slices"
	"strings"

	"github.com/triglot/triglot/internal/xmldoc"
)

func (p path) eval(r *run, at focus) value { return value{nodes: r.follow(p, at, false)} }

// follow returns the nodes that a path leads to. If one is enough, as it is to
// decide //a[b], it may return only some of them.
func (r *run) follow(p path, at focus, oneIsEnough bool) []*xmldoc.Node {
	nodes := []*xmldoc.Node{at.node}
	switch {
	case p.absolute:
		nodes[0] = r.root
	case p.from.form != nil:
		nodes = r.filter(r.eval(p.from, at).nodes, p.filter)
	}
	for i := range p.steps {
		nodes = r.stepFromEach(&p.steps[i], nodes, oneIsEnough && i == len(p.steps)-1)
	}
	return nodes
}

func (r *run) stepFromEach(s *step, from []*xmldoc.Node, oneIsEnough bool) (found []*xmldoc.Node) {
	sortAt := 1024 // sorting drops repeats, which could outgrow the document
	for _, node := range from {
		found = r.appendStep(found, s, node, s.nodesNeeded(oneIsEnough))
		if r.err != nil || oneIsEnough && len(found) > 0 {
			break
		}
		if len(found) > sortAt {
			found = r.inDocumentOrder(found)
			sortAt = max(sortAt, 2*len(found))
		}
	}
	return r.inDocumentOrder(found)
}

// nodesNeeded returns after how many nodes the walk along the axis can stop, or
// 0 if it cannot. It keeps following-sibling::a[1] from visiting every sibling.
func (s *step) nodesNeeded(oneIsEnough bool) int {
	if len(s.late) > 0 {
		if position, ok := s.late[0].condition.form.(literal); ok && position.value.number < 1<<31 {
			return int(position.value.number)
		}
	} else if oneIsEnough {
		return 1
	}
	return 0
}

// appendStep appends the nodes that a step selects from one node.
func (r *run) appendStep(found []*xmldoc.Node, s *step, from *xmldoc.Node, needed int) []*xmldoc.Node {
	start := len(found)
	r.walk(s.axis, from, func(n *xmldoc.Node) bool {
		if !r.spend(1) {
			return false
		}
		if !s.test.accepts(n) || slices.ContainsFunc(s.early, func(p predicate) bool { return !r.boolean(p.condition, focus{node: n}) }) {
			return true
		}
		found = append(found, n)
		return len(found)-start != needed
	})
	return found[:start+len(r.filter(found[start:], s.late))]
}

func (t *nodeTest) accepts(n *xmldoc.Node) bool {
	if t.anyKind || n.Kind() != t.kind {
		return t.anyKind
	}
	return n.HasName(t.name) || t.anyName && strings.HasPrefix(n.Name(), t.name)
}

// filter keeps, in place, the nodes that satisfy each predicate in turn.
func (r *run) filter(nodes []*xmldoc.Node, predicates []predicate) []*xmldoc.Node {
	for _, p := range predicates {
		kept := nodes[:0]
		for i, node := range nodes {
			if r.satisfies(p.condition, focus{node, i + 1, len(nodes)}) {
				kept = append(kept, node)
			}
		}
		nodes = kept
	}
	return nodes
}

func (r *run) satisfies(condition expr, at focus) bool {
	if condition.kind == number { // [2] is short for [position() = 2]
		return r.number(condition, at) == float64(at.position)
	}
	return r.boolean(condition, at)
}

func (r *run) inDocumentOrder(nodes []*xmldoc.Node) []*xmldoc.Node {
	if !r.spend(2 * len(nodes)) {
		return nil
	}
	slices.SortFunc(nodes, func(a, b *xmldoc.Node) int { return cmp.Compare(a.Order(), b.Order()) })
	return slices.Compact(nodes)
}
