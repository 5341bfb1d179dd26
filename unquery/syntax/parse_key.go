package syntax

import "slices"

var directiveKinds = []DirectiveKind{
	DirectiveIf, DirectiveExists, DirectiveNotExists, DirectiveVar,
	DirectiveAssign, DirectiveFunc, DirectiveReturn, DirectiveReturnIf, DirectiveThen,
}

// memberName = key [ modifiers ] END
func (p *parser) memberName(member *Member) {
	member.Key = p.key()
	if _, constant := member.Key.(*NameKey); constant && !p.atEnd() && !p.at(":", "->") {
		p.failf(p.tok, "unexpected %s%s", describe(p.tok), p.backtickHint())
	}
	if p.at(":", "->") {
		member.Modifiers = p.modifiers()
	}
	p.expectEnd()
}

// key = computed | expression | pattern | directive | NAME
func (p *parser) key() Key {
	pos := p.tok.pos
	switch {
	case p.tok.isComputed():
		return &ComputedKey{Pos: pos, Expr: p.computedText()}
	case p.at("{"):
		return &PatternKey{Pos: pos, Pattern: p.pattern()}
	case p.at("#"):
		return p.directive()
	case !p.tok.isName():
		p.failf(p.tok, "expected a key, found %s%s", describe(p.tok), p.backtickHint())
	}
	return &NameKey{Pos: pos, Name: p.next().value()}
}

// computedText = computed | expression, where the expression starts with $ or %
func (p *parser) computedText() Expr {
	if p.at("$") {
		return p.computed()
	}
	return p.expression()
}

// directive = "#" ( "if" | "exists" | "notexists" | "return" | "returnif" | "then"
//
//	| ( "var" | "assign" ) WORD | "func" definition )
func (p *parser) directive() *Directive {
	hash := p.next()
	kind := DirectiveKind(p.tok.text)
	if !slices.Contains(directiveKinds, kind) {
		p.failf(hash, "unknown directive #%s%s", abridge(p.tok.text), suggest("#", p.tok.text, asStrings(directiveKinds)))
	}
	p.next()
	directive := &Directive{Pos: hash.pos, Kind: kind}
	switch kind {
	case DirectiveVar, DirectiveAssign:
		directive.Name = p.word("a variable name").text
	case DirectiveFunc:
		directive.Name, directive.Params = p.definition()
	}
	return directive
}

// definition = WORD [ "(" parameters ")" ]
func (p *parser) definition() (name string, params []string) {
	word := p.word("a function name")
	first := p.file.funcs.declare(word.text)
	if !first {
		p.reportf(word, "function %s is already defined", abridge(word.text))
	}
	if p.accept("(") {
		params = p.parameters()
		p.expect(")")
	}
	if first {
		p.file.funcs.setArity(word.text, len(params))
	}
	return word.text, params
}

// parameters = WORD { "," WORD }
func (p *parser) parameters() []string {
	if p.at(")") {
		p.failf(p.tok, "a function without parameters has no parentheses")
	}
	var names []string
	seen := map[string]bool{}
	for more := true; more; more = p.accept(",") {
		param := p.word("a parameter name")
		if seen[param.text] {
			p.reportf(param, "parameter %s is repeated", abridge(param.text))
		}
		seen[param.text] = true
		names = append(names, param.text)
	}
	return names
}
