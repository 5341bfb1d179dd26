package xpath

import (
	"math"

	"github.com/triglot/triglot/internal/xmldoc"
)

const (
	bytesPerStep = 16 // reading this much text costs as much as visiting a node
	maxBuiltText = 128 << 20
)

// A run is one evaluation of an XPath. After the first error every expression
// is empty and every loop ends, so only Select has to look at the error.
type run struct {
	view            xmldoc.View
	root            *xmldoc.Node // the view's node if that is a document, and else a document above it
	budget          xmldoc.Budget
	concatArguments int
	err             error
}

// A focus is what XPath calls the context: the node that relative paths start
// from, and its place, from 1, among the nodes that a predicate is tried on.
type focus struct {
	node           *xmldoc.Node
	position, size int
}

// spend counts work, and reports whether the run may go on.
func (r *run) spend(steps int) bool {
	if r.err == nil {
		r.err = r.budget.Spend(steps)
	}
	return r.err == nil
}

func (r *run) viewOf(n *xmldoc.Node) xmldoc.View {
	if n == r.root {
		return r.view
	}
	return xmldoc.View{Node: n, Hide: r.view.Hide}
}

// textOf returns what XPath calls the string-value of a node.
func (r *run) textOf(n *xmldoc.Node) string {
	s, visited := r.viewOf(n).TextAndCost()
	// Only concat makes a text much longer, by one copy for each argument.
	if r.spend(visited+len(s)/bytesPerStep) && int64(len(s))*int64(r.concatArguments) > maxBuiltText {
		r.err = &Error{Reason: "concat() could build too long a text", limit: ErrTooLong}
	}
	return s
}

func (r *run) eval(e expr, at focus) value {
	if !r.spend(1) {
		return value{}
	}
	return e.form.eval(r, at)
}

func (r *run) number(e expr, at focus) float64 { return r.toNumber(r.eval(e, at)) }

func (r *run) text(e expr, at focus) string {
	s := r.toText(r.eval(e, at))
	if !r.spend(len(s) / bytesPerStep) {
		return ""
	}
	return s
}

func (r *run) boolean(e expr, at focus) bool {
	if p, ok := e.form.(path); ok {
		return len(r.follow(p, at, true)) > 0
	}
	return toBoolean(r.eval(e, at))
}

func (l literal) eval(*run, focus) value { return l.value }

func (n negation) eval(r *run, at focus) value {
	if n.signs%2 == 0 {
		return numberValue(r.number(n.operand, at))
	}
	return numberValue(-r.number(n.operand, at))
}

func (b binary) eval(r *run, at focus) value {
	switch b.operator {
	case "or":
		return booleanValue(r.boolean(b.left, at) || r.boolean(b.right, at))
	case "and":
		return booleanValue(r.boolean(b.left, at) && r.boolean(b.right, at))
	case "=", "!=", "<", "<=", ">", ">=":
		return booleanValue(r.compare(r.eval(b.left, at), b.operator, r.eval(b.right, at)))
	case "|":
		return value{nodes: r.inDocumentOrder(append(r.eval(b.left, at).nodes, r.eval(b.right, at).nodes...))}
	}
	return numberValue(arithmetic(r.number(b.left, at), b.operator, r.number(b.right, at)))
}

func arithmetic(left float64, operator string, right float64) float64 {
	switch operator {
	case "+":
		return left + right
	case "-":
		return left - right
	case "*":
		return left * right
	case "div":
		return left / right
	}
	return math.Mod(left, right)
}
