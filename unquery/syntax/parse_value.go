package syntax

import "strings"

var sortOrders = []string{"ascending", "descending", "unique_ascending", "unique_descending"}

// value = expression [ "?" condition ] [ test ] [ sort ] END
func (p *parser) value() *Value {
	value := &Value{Pos: p.source.pos}
	subject := p.operand()
	value.Expr = subject.Expr
	if p.accept("?") {
		value.Guard = p.condition()
	}
	if p.atTest() {
		value.Constraint = p.test(subject)
		if p.at("&", "|", "||") {
			p.failf(p.tok, "a constraint is a single test; join tests with & or | after a ?, or in an #if")
		}
	}
	if p.at("@") {
		value.Sort = p.sort()
		if !p.atEnd() {
			p.failf(p.tok, "unexpected %s; the sort must come last", describe(p.tok))
		}
	}
	if p.tok.kind == tokenWord && !p.at("and", "or") {
		if hint := suggestOperator(p.tok); hint != "" {
			p.failf(p.tok, "unexpected %s%s", describe(p.tok), hint)
		}
	}
	p.expectEnd()
	return value
}

// sort = "@" ORDER [ "(" INTEGER ")" ]
func (p *parser) sort() *Sort {
	at := p.next()
	if !p.at(sortOrders...) {
		p.failf(p.tok, "expected ascending, descending, unique_ascending or unique_descending, found %s%s",
			describe(p.tok), suggest("@", p.tok.text, sortOrders))
	}
	order, unique := strings.CutPrefix(p.next().text, "unique_")
	sort := &Sort{Pos: at.pos, Descending: order == "descending", Unique: unique}
	if p.accept("(") {
		sort.Rank = int(p.integer().Value)
		p.expect(")")
	}
	return sort
}
