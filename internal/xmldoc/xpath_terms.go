package xmldoc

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
	kind   valueKind
	source string // of anything but a node-set
	paths  []path // of a node-set
}

// convert returns the source of t as a value of a kind.
func (p *parser) convert(t term, to valueKind) string {
	source := t.source
	if t.kind == nodeSet {
		use := allNodes
		if to == boolean {
			use = anyNode
		}
		source = p.operand(use, t.paths)
	}
	switch {
	case t.kind == to:
		return source
	case t.kind == number && to == boolean: // the library takes NaN for true
		return p.join("not(contains('|0|-0|NaN|',concat('|',string(", source, "),'|')))")
	}
	return p.join(to.String(), "(", source, ")")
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
	leftKind, rightKind := left.kind, right.kind
	switch {
	case precedence(operator) == relationalLevel && left.kind != nodeSet:
		leftKind, rightKind = number, number
	case left.kind != nodeSet:
		leftKind = min(left.kind, right.kind)
		rightKind = leftKind
	}
	return p.join("(", p.convert(left, leftKind), " ", operator, " ", p.convert(right, rightKind), ")")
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
