package xmldoc

import "strings"

// A route is a path being parsed, in both its forms: the steps that we take
// one by one, and the source for where the library must run all of it.
type route struct {
	path
	source          string
	length          int // in steps
	strays, repeats bool
}

func (p *parser) finish(r route, source string) term {
	result := term{kind: nodeSet, source: source, strays: r.strays, repeats: r.repeats}
	if !p.checkOnly {
		result.paths = []path{r.path}
	}
	return result
}

// Steps ::= ( ( '/' | '//' ) Step )*
func (p *parser) steps(r *route) {
	for p.token.text == "/" || p.token.text == "//" {
		separator := p.token.text
		p.advance()
		p.step(r, separator)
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
func (p *parser) step(r *route, separator string) {
	axis, test := "self", "node()"
	switch {
	case p.accept("."):
	case p.accept(".."):
		axis = "parent"
	default:
		axis = p.axisSpecifier()
		test = p.nodeTest()
	}
	r.source = p.join(r.source, separator, axis, "::", test)
	r.strays = r.strays || axis == "following" || axis == "preceding" || strings.HasSuffix(test, "]")
	spreads := axis != "child" && axis != "attribute" && axis != "self"
	r.repeats = r.repeats || spreads && (r.length > 0 || separator != "") || separator == "//" && r.length > 0
	if axis != "self" {
		r.length++
	}
	predicates := p.predicates(r)
	if !p.checkOnly {
		r.add(separator, axis, test, predicates)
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
func (p *parser) predicates(r *route) (list []predicate) {
	for p.token.text == "[" {
		p.enter()
		condition := p.expr()
		p.leave("]")
		if p.checkOnly {
			continue
		}
		source := condition.source
		if condition.kind != number {
			source = p.convert(condition, boolean)
		}
		r.source = p.join(r.source, "[", withPlace(source, "position()", "last()"), "]")
		r.strays = true
		list = append(list, predicate{source: source, numeric: condition.kind == number})
	}
	return list
}
