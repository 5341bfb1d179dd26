package xpath

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"
)

// A parser builds the tree of an XPath, with one method for each production of
// the grammar.
type parser struct {
	scanner
	checkOnly       bool // build no tree, and so allocate nothing
	depth, maxDepth int
	concatArguments int
	usesPosition    bool // the current predicate has called position or last

	// beyondLibrary is set by the two parts of XPath 1.0 that antchfx/xpath
	// would wrongly refuse: names outside ASCII, of whose letters it knows only
	// some, and string-length with no argument.
	beyondLibrary bool
}

func (p *parser) parse(limits Limits) (expr, error) {
	if longest := cmp.Or(limits.Length, 4096); len(p.source) > longest {
		return expr{}, &Error{Reason: fmt.Sprintf("longer than %d bytes", longest), limit: ErrTooLong}
	}
	if nul := strings.IndexByte(p.source, 0); nul >= 0 || !utf8.ValidString(p.source) {
		return expr{}, &Error{Offset: max(nul, 0), Reason: "holds bytes that are not text"}
	}
	p.maxDepth = cmp.Or(limits.Depth, 32)
	p.advance()
	whole := p.expr()
	if p.token.kind != endToken {
		p.unexpected()
	}
	if p.err != nil {
		return expr{}, p.err
	}
	return whole, nil
}

// build makes an expression, which has only its type if p builds no tree.
func build[F form](p *parser, kind valueKind, f F) expr {
	if p.checkOnly {
		return expr{kind: kind}
	}
	return expr{kind, f}
}

// add is append, unless p builds no tree.
func add[T any](p *parser, list []T, item T) []T {
	if p.checkOnly {
		return nil
	}
	return append(list, item)
}

// Expr ::= OrExpr
func (p *parser) expr() expr { return p.binaryExpr(orLevel) }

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
func (p *parser) binaryExpr(loosest int) expr {
	left := p.unaryExpr()
	for precedence(p.token.text) >= loosest {
		operator, level, kind := p.token.text, precedence(p.token.text), boolean
		if level >= additiveLevel {
			kind = number
		}
		p.advance()
		left = build(p, kind, binary{left, operator, p.binaryExpr(level + 1)})
	}
	return left
}

// UnaryExpr ::= '-'* UnionExpr
func (p *parser) unaryExpr() expr {
	signs := 0
	for p.accept("-") {
		signs++
	}
	operand := p.unionExpr()
	if signs == 0 {
		return operand
	}
	return build(p, number, negation{operand, signs})
}

// UnionExpr ::= PathExpr ( '|' PathExpr )*
func (p *parser) unionExpr() expr {
	left := p.pathExpr()
	for p.token.text == "|" {
		p.needNodes(left)
		p.advance()
		right := p.pathExpr()
		p.needNodes(right)
		left = build(p, nodeSet, binary{left, "|", right})
	}
	return left
}

func (p *parser) startsPrimary() bool {
	if p.token.kind == nameToken {
		return strings.HasPrefix(p.rest(), "(") && !isNodeType(p.token.text)
	}
	return p.token.kind == literalToken || p.token.kind == numberToken || p.token.text == "(" || p.token.text == "$"
}

// PrimaryExpr ::= '(' Expr ')' | Literal | Number | FunctionCall
func (p *parser) primaryExpr() expr {
	first := p.token
	switch {
	case first.text == "$":
		p.fail("variables are not supported")
		return expr{}
	case first.text == "(":
		p.enter()
		inner := p.expr()
		p.leave(")")
		return inner
	case first.kind == nameToken:
		return p.functionCall()
	}
	p.advance()
	if first.kind == numberToken {
		return build(p, number, literal{numberValue(parseNumber(first.text))})
	}
	return build(p, text, literal{textValue(unquote(first.text))})
}

func unquote(quoted string) string { return quoted[1 : len(quoted)-1] }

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

func (p *parser) needNodes(e expr) {
	if e.kind != nodeSet {
		p.fail("a %s stands where nodes are needed", e.kind.String())
	}
}
