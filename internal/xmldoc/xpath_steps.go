package xmldoc

import "strings"

func (p *parser) finish(route path) term {
	if p.checkOnly {
		return term{kind: nodeSet}
	}
	return term{kind: nodeSet, paths: []path{route}}
}

// Steps ::= ( ( '/' | '//' ) Step )*
func (p *parser) steps(route *path) {
	for p.token.text == "/" || p.token.text == "//" {
		separator := p.token.text
		p.advance()
		p.step(route, separator)
	}
}

func (p *parser) startsStep() bool {
	switch p.token.text {
	case ".", "..", "@", "*":
		return true
	}
	return p.token.kind == nameToken
}

// Step ::= ( '.' | '..' | AxisSpecifier NodeTest ) Predicate*
func (p *parser) step(route *path, separator string) {
	axis, test := "self", "node()"
	switch {
	case p.accept("."):
	case p.accept(".."):
		axis = "parent"
	default:
		axis = p.axisSpecifier()
		test = p.nodeTest()
	}
	predicates := p.predicates()
	if !p.checkOnly {
		route.add(separator, axis, test, predicates)
	}
}

// AxisSpecifier ::= AxisName '::' | '@'?
func (p *parser) axisSpecifier() string {
	if p.accept("@") {
		return "attribute"
	}
	if p.token.kind != nameToken || !strings.HasPrefix(p.rest(), "::") {
		return "child"
	}
	axis := p.token.text
	switch axis {
	case "ancestor", "ancestor-or-self", "attribute", "child", "descendant", "descendant-or-self",
		"following", "following-sibling", "parent", "preceding", "preceding-sibling", "self":
	case "namespace":
		p.fail("the namespace axis is not supported")
	default:
		p.fail("unknown axis '%.30s'", axis)
	}
	p.advance()
	p.advance()
	return axis
}

// NodeTest ::= '*' | Prefix ':*' | QName | NodeType '(' Literal? ')'
func (p *parser) nodeTest() string {
	name := p.token.text
	if p.token.kind != nameToken && name != "*" {
		p.unexpected()
		return ""
	}
	p.advance()
	if strings.HasSuffix(name, ":*") { // which the library never matches
		return p.join("*[starts-with(name(),'", strings.TrimSuffix(name, "*"), "')]")
	}
	if !isNodeType(name) || !p.accept("(") {
		return name
	}
	test := p.join(name, "()")
	switch {
	case name == "comment":
		test = "comment()[name()='']"
	case name == "processing-instruction" && p.token.kind == literalToken:
		test = p.join("comment()[name()!='' and name()=", p.token.text, "]")
		p.advance()
	case name == "processing-instruction":
		test = "comment()[name()!='']"
	}
	p.expect(")")
	return test
}

func isNodeType(name string) bool {
	return name == "node" || name == "text" || name == "comment" || name == "processing-instruction"
}

// Predicate ::= '[' Expr ']'
func (p *parser) predicates() (list []*formula) {
	outer := p.operands
	for p.token.text == "[" {
		p.operands = nil
		p.enter()
		condition := p.expr()
		p.leave("]")
		if condition.kind != number {
			condition = term{kind: boolean, source: p.convert(condition, boolean)}
		}
		if !p.checkOnly {
			list = append(list, &formula{source: condition.source, kind: condition.kind, operands: p.operands})
		}
	}
	p.operands = outer
	return list
}
