package xpath

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/triglot/triglot/internal/xmldoc"
)

// PathExpr ::= PrimaryExpr Predicate* Steps | '/' ( Step Steps )? | '//' Step Steps | Step Steps
// Steps    ::= ( ( '/' | '//' ) Step )*
func (p *parser) pathExpr() expr {
	var route path
	switch {
	case p.startsPrimary():
		primary := p.primaryExpr()
		if p.token.text != "[" && p.token.text != "/" && p.token.text != "//" {
			return primary
		}
		p.needNodes(primary)
		route.from, route.filter = primary, p.predicates()
	case p.token.text == "//":
		route.absolute = true
	case p.accept("/"):
		route.absolute = true
		if !p.startsStep() {
			return build(p, nodeSet, route)
		}
		fallthrough
	default:
		route.steps = add(p, route.steps, p.step())
	}
	for p.token.text == "/" || p.token.text == "//" {
		descends := p.token.text == "//"
		p.advance()
		next := p.step()
		// "//" is short for /descendant-or-self::node()/. With no positional
		// predicate, //a selects what descendant::a does in half the steps.
		if descends && next.axis == child && len(next.late) == 0 {
			next.axis = descendant
		} else if descends {
			route.steps = add(p, route.steps, step{axis: descendantOrSelf, test: nodeTest{anyKind: true}})
		}
		route.steps = add(p, route.steps, next)
	}
	return build(p, nodeSet, route)
}

func (p *parser) startsStep() bool {
	switch p.token.text {
	case ".", "..", "@", "*":
		return true
	}
	return p.token.kind == nameToken
}

// Step ::= ( '.' | '..' | AxisSpecifier NodeTest ) Predicate*
func (p *parser) step() step {
	s := step{axis: self, test: nodeTest{anyKind: true}}
	switch {
	case p.accept("."):
	case p.accept(".."):
		s.axis = parent
	default:
		s.axis = p.axisSpecifier()
		s.test = p.nodeTest(s.axis)
	}
	s.early = p.predicates()
	if i := slices.IndexFunc(s.early, func(p predicate) bool { return p.positional }); i >= 0 {
		s.early, s.late = s.early[:i], s.early[i:]
	}
	return s
}

// AxisSpecifier ::= AxisName '::' | '@'?
func (p *parser) axisSpecifier() axis {
	if p.accept("@") {
		return attribute
	}
	if p.token.kind != nameToken || !strings.HasPrefix(p.rest(), "::") {
		return child
	}
	index := slices.Index(axisNames[:], p.token.text)
	if p.token.text == "namespace" {
		p.fail("the namespace axis is not supported")
	} else if index < 0 {
		p.fail("unknown axis '%.30s'", p.token.text)
	}
	p.advance()
	p.advance()
	return axis(index)
}

// NodeTest ::= '*' | Prefix ':*' | QName | NodeType '(' Literal? ')'
func (p *parser) nodeTest(along axis) nodeTest {
	name := p.token.text
	if p.token.kind != nameToken && name != "*" {
		p.unexpected()
		return nodeTest{}
	}
	p.advance()
	if isNodeType(name) && p.accept("(") {
		return p.nodeType(name)
	}
	if !p.checkOnly && utf8.RuneCountInString(name) < len(name) {
		p.beyondLibrary = true
	}
	test := nodeTest{kind: xmldoc.Element}
	if along == attribute {
		test.kind = xmldoc.Attribute
	}
	test.name, test.anyName = strings.CutSuffix(name, "*")
	return test
}

// nodeType reads what follows the opening parenthesis of a test such as text().
func (p *parser) nodeType(name string) nodeTest {
	test := nodeTest{anyName: true}
	switch name {
	case "node":
		test.anyKind = true
	case "text":
		test.kind = xmldoc.Text
	case "comment":
		test.kind = xmldoc.Comment
	default:
		test.kind = xmldoc.Instruction
		if p.token.kind == literalToken {
			test.name, test.anyName = unquote(p.token.text), false
			p.advance()
		}
	}
	p.expect(")")
	return test
}

func isNodeType(name string) bool {
	return name == "node" || name == "text" || name == "comment" || name == "processing-instruction"
}

// Predicate ::= '[' Expr ']'
func (p *parser) predicates() (list []predicate) {
	outer := p.usesPosition
	for p.token.text == "[" {
		p.usesPosition = false
		p.enter()
		condition := p.expr()
		p.leave("]")
		list = add(p, list, predicate{condition, condition.kind == number || p.usesPosition})
	}
	p.usesPosition = outer
	return list
}
