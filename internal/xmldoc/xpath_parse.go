package xmldoc

import "strings"

// A parser holds an XPath to the grammar of XPath 1.0, and writes it out again
// in a form that the library reads rightly.
type parser struct {
	scanner
	checkOnly       bool // write nothing out
	depth, maxDepth int
	appetite        appetite
	operands        []operand // of the formula in progress
}

// Expr ::= OrExpr
func (p *parser) expr() term { return p.binaryExpr(orLevel) }

// The precedence of the binary operators, loosest first.
const (
	orLevel = iota + 1
	andLevel
	equalityLevel
	relationalLevel
	additiveLevel
	multiplicativeLevel
)

func precedence(operator string) int {
	switch operator {
	case "or":
		return orLevel
	case "and":
		return andLevel
	case "=", "!=":
		return equalityLevel
	case "<", "<=", ">", ">=":
		return relationalLevel
	case "+", "-":
		return additiveLevel
	case "*", "div", "mod":
		return multiplicativeLevel
	}
	return 0
}

// OrExpr ::= UnaryExpr ( Operator UnaryExpr )*
func (p *parser) binaryExpr(loosest int) term {
	left := p.unaryExpr()
	for precedence(p.token.text) >= loosest {
		operator := p.token.text
		p.advance()
		left = p.binary(left, operator, p.binaryExpr(precedence(operator)+1))
	}
	return left
}

// UnaryExpr ::= '-'* UnionExpr
func (p *parser) unaryExpr() term {
	signs := 0
	for p.accept("-") {
		signs++
	}
	operand := p.unionExpr()
	if signs == 0 {
		return operand
	}
	return term{kind: number, source: p.join("-"[:signs%2], p.convert(operand, number))}
}

// UnionExpr ::= PathExpr ( '|' PathExpr )*
func (p *parser) unionExpr() term {
	union := p.pathExpr()
	for p.token.text == "|" {
		p.needNodes(union)
		p.advance()
		next := p.pathExpr()
		p.needNodes(next)
		union.paths = append(union.paths, next.paths...)
	}
	return union
}

// PathExpr ::= FilterExpr Steps | '/' ( Step Steps )? | '//' Step Steps | Step Steps
func (p *parser) pathExpr() term {
	var route path
	switch {
	case p.startsPrimary():
		primary := p.primaryExpr()
		if p.token.text != "[" && p.token.text != "/" && p.token.text != "//" {
			return primary
		}
		p.needNodes(primary)
		route.from, route.filter = primary.paths, p.predicates()
	case p.token.text == "//":
		route.absolute = true
	case p.accept("/"):
		route.absolute = true
		if !p.startsStep() {
			return p.finish(route)
		}
		p.step(&route, "")
	default:
		p.step(&route, "")
	}
	p.steps(&route)
	return p.finish(route)
}

func (p *parser) startsPrimary() bool {
	if p.token.kind == nameToken {
		return strings.HasPrefix(p.rest(), "(") && !isNodeType(p.token.text)
	}
	return p.token.kind == literalToken || p.token.kind == numberToken || p.token.text == "(" || p.token.text == "$"
}

// PrimaryExpr ::= '(' Expr ')' | Literal | Number | FunctionCall
func (p *parser) primaryExpr() term {
	first := p.token
	switch {
	case first.text == "$":
		p.fail("variables are not supported")
		return term{}
	case first.text == "(":
		p.enter()
		inner := p.expr()
		p.leave(")")
		inner.source = p.join("(", inner.source, ")")
		return inner
	case first.kind == nameToken:
		return p.functionCall()
	}
	p.advance()
	if first.kind == numberToken {
		return term{kind: number, source: first.text}
	}
	return term{kind: text, source: first.text}
}

// enter consumes an opening bracket.
func (p *parser) enter() {
	if p.depth++; p.depth > p.maxDepth && p.err == nil {
		p.fail("nested more than %d deep", p.maxDepth)
		p.err.limit = ErrTooDeep
	}
	p.advance()
}

func (p *parser) leave(bracket string) {
	p.depth--
	p.expect(bracket)
}

func (p *parser) needNodes(t term) {
	if t.kind != nodeSet {
		p.fail("a %s stands where nodes are needed", t.kind.String())
	}
}

func (p *parser) join(parts ...string) string {
	if p.checkOnly {
		return ""
	}
	return strings.Join(parts, "")
}
