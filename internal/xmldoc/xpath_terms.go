package xmldoc

import "strings"

type valueKind uint8

const (
	nodeSet valueKind = iota
	boolean
	number
	text
)

func (k valueKind) String() string { return [...]string{"node-set", "boolean", "number", "string"}[k] }

// A term is an expression as the library is to read it. The library gets many
// of XPath's implicit conversions wrong, so the source spells each one out.
type term struct {
	source string
	paths  []path // of a node-set
	kind   valueKind
	// strays marks a node-set after which the library has lost the context
	// node, and repeats one in which it may give a node twice.
	strays, repeats bool
}

// Until a predicate is run, these stand in its source for position() and last().
const (
	positionMark = "\x00p"
	lastMark     = "\x00l"
)

func withPlace(source, position, last string) string {
	return strings.ReplaceAll(strings.ReplaceAll(source, positionMark, position), lastMark, last)
}

// convert returns the source of t as a value of another kind.
func (p *parser) convert(t term, to valueKind) string {
	switch {
	case t.kind == to:
		return t.source
	case t.strays && to == boolean:
		return p.steadyBoolean(p.join("boolean(", t.source, ")"))
	case t.strays && to == number:
		return p.steadyNumber(t.source)
	case t.strays:
		return p.join("string(", p.steadyNodes(t), ")")
	}
	return p.join(to.String(), "(", t.source, ")")
}

// The library restores the context node after each operand of + and the first
// of |, where it also drops repeats. Adding zero or no nodes gets that done.
func (p *parser) steadyNumber(source string) string  { return p.join("(", source, " + 0)") }
func (p *parser) steadyBoolean(source string) string { return p.join("(", source, " + 0 = 1)") }

func (p *parser) steadyNodes(t term) string {
	if !t.strays && !t.repeats {
		return t.source
	}
	return p.join("(", t.source, "|/..)")
}

func (p *parser) binary(left term, operator string, right term) term {
	kind := number
	switch precedence(operator) {
	case equalityLevel, relationalLevel:
		return term{kind: boolean, source: p.comparison(left, operator, right)}
	case orLevel, andLevel:
		kind = boolean
	}
	return term{kind: kind, source: p.join(p.convert(left, kind), " ", operator, " ", p.convert(right, kind))}
}

// comparison reduces the cases of section 3.4 to those that the library has
// right: both sides of one kind, or nodes on the left of a number or string.
func (p *parser) comparison(left term, operator string, right term) string {
	if right.kind == nodeSet && left.kind != nodeSet {
		left, operator, right = right, mirrored(operator), left
	}
	if left.kind == nodeSet && right.kind == boolean {
		left = term{kind: boolean, source: p.convert(left, boolean)}
	}
	compare := func(a, b string) string { return p.join("(", a, " ", operator, " ", b, ")") }
	switch {
	case left.kind == nodeSet && right.kind == nodeSet:
		return compare(p.steadyNodes(left), p.steadyNodes(right))
	case left.strays:
		return p.steadyBoolean(compare(left.source, right.source))
	case left.kind == nodeSet:
		return compare(left.source, right.source)
	}
	common := min(left.kind, right.kind)
	if precedence(operator) == relationalLevel {
		common = number
	}
	return compare(p.convert(left, common), p.convert(right, common))
}

func mirrored(operator string) string {
	switch operator {
	case "<":
		return ">"
	case "<=":
		return ">="
	case ">":
		return "<"
	case ">=":
		return "<="
	}
	return operator
}
