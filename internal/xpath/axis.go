package xpath

import "github.com/triglot/triglot/internal/xmldoc"

// An axis is the direction in which a step looks for nodes.
type axis uint8

const (
	self axis = iota
	child
	attribute
	descendant
	descendantOrSelf
	parent
	ancestor
	ancestorOrSelf
	followingSibling
	precedingSibling
	following
	preceding
)

var axisNames = [...]string{
	"self", "child", "attribute", "descendant", "descendant-or-self", "parent", "ancestor", "ancestor-or-self",
	"following-sibling", "preceding-sibling", "following", "preceding",
}

// A visitor is shown a node, and reports whether to go on.
type visitor func(*xmldoc.Node) bool

// walk visits the nodes of an axis, nearest first: in document order, except on
// the ancestor and preceding axes.
func (r *run) walk(along axis, from *xmldoc.Node, visit visitor) {
	switch along {
	case self:
		visit(from)
	case child:
		each(r.firstChild(from), r.next, visit)
	case attribute:
		from.Attributes()(visit)
	case descendant:
		r.descendants(from, visit)
	case descendantOrSelf:
		r.subtree(from, visit)
	case parent:
		if above := r.parent(from); above != nil {
			visit(above)
		}
	case ancestor:
		each(r.parent(from), r.parent, visit)
	case ancestorOrSelf:
		each(from, r.parent, visit)
	case followingSibling:
		each(r.next(from), r.next, visit)
	case precedingSibling:
		each(r.previous(from), r.previous, visit)
	case following:
		// An element's content follows its attributes.
		if from.Kind() == xmldoc.Attribute && !r.descendants(r.parent(from), visit) {
			return
		}
		each(from, r.parent, func(above *xmldoc.Node) bool {
			return r.spend(1) && each(r.next(above), r.next, func(n *xmldoc.Node) bool { return r.subtree(n, visit) })
		})
	case preceding:
		each(from, r.parent, func(above *xmldoc.Node) bool {
			return r.spend(1) && each(r.previous(above), r.previous, func(n *xmldoc.Node) bool { return r.subtreeBackwards(n, visit) })
		})
	}
}

// each visits first, move(first) and so on. It reports whether it reached the end.
func each(first *xmldoc.Node, move func(*xmldoc.Node) *xmldoc.Node, visit visitor) bool {
	for n := first; n != nil; n = move(n) {
		if !visit(n) {
			return false
		}
	}
	return true
}

func (r *run) subtree(n *xmldoc.Node, visit visitor) bool { return visit(n) && r.descendants(n, visit) }

func (r *run) descendants(n *xmldoc.Node, visit visitor) bool {
	return each(r.firstChild(n), r.next, func(below *xmldoc.Node) bool { return r.subtree(below, visit) })
}

func (r *run) subtreeBackwards(n *xmldoc.Node, visit visitor) bool {
	var last *xmldoc.Node
	each(r.firstChild(n), r.next, func(below *xmldoc.Node) bool {
		last = below
		return r.spend(1)
	})
	return each(last, r.previous, func(below *xmldoc.Node) bool { return r.subtreeBackwards(below, visit) }) && visit(n)
}

// The four moves below stay inside the view, and return nil where they cannot go.

func (r *run) parent(n *xmldoc.Node) *xmldoc.Node {
	if n == r.view.Node && n != r.root {
		return r.root
	}
	return n.Parent()
}

func (r *run) firstChild(n *xmldoc.Node) *xmldoc.Node {
	if n == r.root && n != r.view.Node {
		return r.view.Node
	}
	return r.skipHidden(n.FirstChild(), (*xmldoc.Node).Next)
}

func (r *run) next(n *xmldoc.Node) *xmldoc.Node     { return r.sibling(n, (*xmldoc.Node).Next) }
func (r *run) previous(n *xmldoc.Node) *xmldoc.Node { return r.sibling(n, (*xmldoc.Node).Previous) }

func (r *run) sibling(n *xmldoc.Node, move func(*xmldoc.Node) *xmldoc.Node) *xmldoc.Node {
	if n == r.view.Node || n.Kind() == xmldoc.Attribute {
		return nil
	}
	return r.skipHidden(move(n), move)
}

func (r *run) skipHidden(n *xmldoc.Node, move func(*xmldoc.Node) *xmldoc.Node) *xmldoc.Node {
	for n != nil && r.view.Hides(n) {
		r.spend(1)
		n = move(n)
	}
	return n
}
