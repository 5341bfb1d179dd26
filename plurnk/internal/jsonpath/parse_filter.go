package jsonpath

import (
	"strings"

	"github.com/triglot/triglot/internal/ecmaregex"
)

// A term is a filter's test, or a part of one.
type term struct {
	op       string // an operator, a function, or one of the constants below
	operands []*term
	steps    []step       // of a path
	values   []value      // of a literal: one, or none for undefined
	regex    regexLiteral // if the literal is one
}

// The terms that are not operators or functions.
const (
	literalOp  = "literal"
	listOp     = "list"
	relativeOp = "@"
	absoluteOp = "$"
)

// The precedence of the binary operators, loosest first.
const (
	orLevel = iota + 1
	andLevel
	comparisonLevel
	additiveLevel
	multiplicativeLevel
)

// binaryOperators lists each spelling before any that it begins with.
var binaryOperators = [...]struct {
	spelling, op string
	level        int
}{
	{"||", "||", orLevel}, {"&&", "&&", andLevel},
	{"===", "==", comparisonLevel}, {"==", "==", comparisonLevel},
	{"!==", "!=", comparisonLevel}, {"!=", "!=", comparisonLevel},
	{"<=", "<=", comparisonLevel}, {"<", "<", comparisonLevel},
	{">=", ">=", comparisonLevel}, {">", ">", comparisonLevel},
	{"=~", "search", comparisonLevel}, {"~=", "search", comparisonLevel},
	{"in", "in", comparisonLevel}, {"empty", "empty", comparisonLevel},
	{"has", "has", comparisonLevel}, {"exists", "exists", comparisonLevel},
	{"+", "+", additiveLevel}, {"-", "-", additiveLevel},
	{"*", "*", multiplicativeLevel}, {"/", "/", multiplicativeLevel},
}

// expression = operand { operator operand } .
//
// It stops before an operator that is looser than loosest.
func (p *parser) expression(loosest int) *term {
	left := p.operand()
	for {
		if p.peek() == '*' { // with no space before it, ojg reads a wildcard
			p.beyondLibrary = true
		}
		op, level := p.operator(loosest)
		if op == "" {
			return left
		}
		left = &term{op: op, operands: []*term{left, p.expression(level + 1)}}
	}
}

// operator reads a binary operator, unless it is looser than loosest or the
// expression ends here.
func (p *parser) operator(loosest int) (op string, level int) {
	next := p.rest[skipSpace(p.rest, 0):]
	if next == "" || strings.IndexByte(",)]", next[0]) >= 0 {
		return "", 0
	}
	for i := range binaryOperators {
		if o := &binaryOperators[i]; strings.HasPrefix(next, o.spelling) {
			if o.level < loosest {
				return "", 0
			}
			p.rest = next[len(o.spelling):]
			p.beyondLibrary = p.beyondLibrary || o.spelling == "===" || o.spelling == "!=="
			p.countOperator()
			return o.op, o.level
		}
	}
	p.skipSpace()
	p.unexpected("expected an operator")
	return "", 0
}

// countOperator limits the operators, which take ojg cubic time to parse.
func (p *parser) countOperator() {
	if p.operators++; p.operators/2 > p.maxDepth {
		p.failWith(ErrTooDeep)
	}
}

// operand = "!" expression | "(" expression ")" | "[" list "]" | path | number | string | regex | word .
//
// A "!" applies to a whole comparison: !@.a == 1 is !(@.a == 1).
func (p *parser) operand() *term {
	switch p.skipSpace(); {
	case p.accept("!"):
		p.countOperator()
		return &term{op: "!", operands: []*term{p.expression(comparisonLevel)}}
	case p.open("("):
		defer p.close(")")
		return p.expression(orLevel)
	case p.open("["):
		return &term{op: listOp, operands: p.list("]")}
	case p.peek() == '@' || p.peek() == '$':
		return p.path()
	case p.atNumber():
		return literal(p.number())
	case p.atString():
		return literal(stringValue(p.quoted()))
	case p.peek() == '/':
		pattern, regex := p.regex()
		return &term{op: literalOp, values: []value{pattern}, regex: regex}
	}
	return p.word()
}

func literal(values ...value) *term { return &term{op: literalOp, values: values} }

// list = expression { "," expression } .
func (p *parser) list(closingBracket string) (terms []*term) {
	for more := true; more; more = p.separator(",") {
		terms = append(terms, p.expression(orLevel))
	}
	p.close(closingBracket)
	return terms
}

// path = ( "@" | "$" | "@root" ) steps .
func (p *parser) path() *term {
	op := absoluteOp
	if !p.accept("$") {
		p.accept("@")
		switch place := p.take(isLetter); place {
		case "":
			op = relativeOp
		case "root":
			p.beyondLibrary = true
		default:
			p.fail("'@%.29s' is not supported", place)
		}
	}
	return &term{op: op, steps: p.steps()}
}

// word = "true" | "false" | "null" | "undefined" | "Nothing" | function "(" list ")" .
func (p *parser) word() *term {
	if p.accept("Nothing") {
		return literal()
	}
	word, arguments := p.take(isLower), 2
	switch word {
	case "true", "false", "null":
		return literal(value{json: word})
	case "undefined":
		p.beyondLibrary = true
		return literal()
	case "value":
		p.beyondLibrary, arguments = true, 1
	case "length", "count":
		arguments = 1
	case "match", "search", "in", "empty", "has", "exists":
	case "":
		p.unexpected("expected a value")
	default:
		p.fail("'%.30s' is not a value or function", word)
	}
	if !p.open("(") {
		p.fail("expected '(' after %s", word)
		return nil
	}
	call := &term{op: word}
	if !p.accept(")") {
		call.operands = p.list(")")
	}
	if len(call.operands) != arguments {
		p.fail("wrong number of arguments for %s()", word)
	}
	return call
}

// regex = "/" pattern "/" flags .
func (p *parser) regex() (pattern value, regex regexLiteral) {
	p.beyondLibrary = true // its regexes are Go's, not ECMAScript's
	source := p.delimited("regex")
	flags := p.take(isLower)
	if err := ecmaregex.Check(source, flags); err != nil {
		p.failWith(err)
	}
	return stringValue(source), regexLiteral{true, flags}
}
