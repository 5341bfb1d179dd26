package xmldoc

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/antchfx/xpath"
)

// A formula is a predicate or a computed value. The library gets paths wrong
// inside an expression, so it is never shown one. It runs the formula on a
// stand-in document, which has an element for each operand with that operand's
// nodes as its children: "a[2] = 1" becomes "/n0/node() = 1".
type formula struct {
	source   string
	kind     valueKind
	operands []operand
	compiled *xpath.Expr
}

// An operand is what a formula needs to know of its context.
type operand struct {
	element *Node
	use     operandUse
	paths   []path
}

type operandUse uint8

const (
	allNodes operandUse = iota
	anyNode             // only whether there are nodes counts
	nodeSum             // the library's sum() passes over what is not a number
	contextPosition
	contextSize
)

// operand adds one to the formula in progress, and returns the source of its nodes.
func (p *parser) operand(use operandUse, paths []path) string {
	if p.checkOnly {
		return ""
	}
	element := &Node{kind: elementNode, name: "n" + strconv.Itoa(len(p.operands))}
	p.operands = append(p.operands, operand{element, use, paths})
	return "/" + element.name + "/node()"
}

// compile wraps the source in a conversion. The library's expressions keep
// state, but a call evaluates a fresh copy of its argument.
func (f *formula) compile() (err error) {
	for _, operand := range f.operands {
		if err := compilePaths(operand.paths); err != nil {
			return err
		}
	}
	f.compiled, err = compileSource(f.kind.String() + "(" + f.source + ")")
	return err
}

// isPositional reports whether a predicate depends on the node's place among others.
func (f *formula) isPositional() bool {
	return f.kind == number || slices.ContainsFunc(f.operands, func(o operand) bool {
		return o.use == contextPosition || o.use == contextSize
	})
}

// An evaluation is one run of a formula.
type evaluation struct {
	operands       []operand
	nodes          [][]*Node // of each operand, once it has been asked for
	node           *Node
	position, size int
}

func (s *selection) evaluate(f *formula, node *Node, position, size int) any {
	s.spendOnText(len(f.source))
	e := &evaluation{f.operands, make([][]*Node, len(f.operands)), node, position, size}
	return f.compiled.Evaluate(&operandNavigator{navigator: navigator{s, s.root}, evaluation: e, operand: -1})
}

// An operandNavigator is the library's cursor over a formula's stand-in
// document. Formulas move only to the root, down and forwards.
type operandNavigator struct {
	navigator
	*evaluation
	operand int     // -1 at the root
	rest    []*Node // from the node at the cursor on, if it is below an operand's element
}

func (n *operandNavigator) Copy() xpath.NodeNavigator {
	n.spend(1)
	return new(*n)
}

func (n *operandNavigator) MoveTo(other xpath.NodeNavigator) bool {
	to, ok := other.(*operandNavigator)
	if ok {
		*n = *to
	}
	return ok
}

func (n *operandNavigator) MoveToRoot() { n.at, n.operand, n.rest = n.root, -1, nil }

func (n *operandNavigator) MoveToChild() bool {
	if n.operand < 0 {
		return n.moveToOperand(0)
	}
	if n.nodes[n.operand] == nil {
		n.nodes[n.operand] = n.nodesOf(n.operands[n.operand])
	}
	return n.rest == nil && n.moveToFirstOf(n.nodes[n.operand])
}

func (n *operandNavigator) MoveToNext() bool {
	if n.rest != nil {
		return n.moveToFirstOf(n.rest[1:])
	}
	return n.operand >= 0 && n.moveToOperand(n.operand+1)
}

func (n *operandNavigator) moveToOperand(index int) bool {
	if index == len(n.operands) {
		return false
	}
	n.operand = index
	return n.move(n.operands[index].element)
}

func (n *operandNavigator) moveToFirstOf(nodes []*Node) bool {
	if len(nodes) == 0 {
		return false
	}
	n.rest = nodes
	return n.move(nodes[0])
}

func (n *operandNavigator) nodesOf(o operand) []*Node {
	switch o.use {
	case contextPosition:
		return numberAsNodes(float64(n.position))
	case contextSize:
		return numberAsNodes(float64(n.size))
	case nodeSum:
		sum := 0.0
		for _, node := range n.union(o.paths, n.node, allNodes) {
			sum += parseNumber((&navigator{n.selection, node}).Value())
		}
		return numberAsNodes(sum)
	}
	return n.union(o.paths, n.node, o.use)
}

func numberAsNodes(number float64) []*Node {
	return []*Node{{kind: textNode, value: strconv.FormatFloat(number, 'f', -1, 64)}}
}

func parseNumber(text string) float64 {
	number, err := strconv.ParseFloat(strings.Trim(text, whitespace), 64)
	if err != nil {
		return math.NaN()
	}
	return number
}
