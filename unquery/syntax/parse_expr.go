package syntax

import "strings"

// expression = term { ( "+" | "-" ) term }
func (p *parser) expression() Expr {
	return nested(p, func() Expr { return p.expressionFrom(p.primary()) })
}

// expressionFrom parses the rest of an expression whose first primary is parsed.
func (p *parser) expressionFrom(first Expr) Expr {
	x := p.termFrom(first)
	for p.at("+", "-") {
		p.link()
		op := p.next()
		y := nested(p, func() Expr { return p.termFrom(p.primary()) })
		x = &Binary{Pos: op.pos, Op: BinaryOp(op.text), X: x, Y: y}
	}
	return x
}

// term = factor { ( "*" | "/" | "mod" ) factor }
func (p *parser) termFrom(first Expr) Expr {
	x := p.factorFrom(first)
	for p.at("*", "/", "mod") {
		p.link()
		op := p.next()
		x = &Binary{Pos: op.pos, Op: BinaryOp(op.text), X: x, Y: p.factorFrom(p.primary())}
	}
	return x
}

// factor = primary { "." selector | index }
func (p *parser) factorFrom(x Expr) Expr {
	for p.at(".", "[") {
		p.link()
		if _, ok := x.(*Current); ok {
			x = nil
		}
		if p.accept(".") {
			x = p.selector(x)
		} else {
			x = p.index(x)
		}
	}
	return x
}

// selector = NAME | computed | function | VARIABLE
func (p *parser) selector(x Expr) Expr {
	pos := p.tok.pos
	switch {
	case p.tok.isName():
		return &Field{Pos: pos, X: x, Name: p.next().value()}
	case p.at("$"):
		return &Lookup{Pos: pos, X: x, Path: p.computed()}
	case !p.tok.isComputed():
		p.failExpecting("a field name")
	}
	return &Lookup{Pos: pos, X: x, Path: p.primary()}
}

// index = "[" [ expression ] "]"
func (p *parser) index(x Expr) *Index {
	index := &Index{Pos: p.next().pos, X: x}
	if !p.at("]") {
		index.Index = p.expression()
	}
	p.expect("]")
	return index
}

// primary = "(" expression ")" | index | computed | function | VARIABLE
//
//	| QUOTED | number | "true" | "false" | rebase | "." | path
func (p *parser) primary() Expr {
	pos := p.tok.pos
	switch {
	case p.at("("):
		return p.parenthesised()
	case p.at("["):
		return p.index(nil)
	case p.at("$"):
		return &Lookup{Pos: pos, Path: p.computed()}
	case p.tok.kind == tokenFunc:
		return p.function()
	case p.tok.kind == tokenVar:
		return &Var{Pos: pos, Name: p.next().value()}
	case p.tok.kind == tokenQuoted:
		return p.quoted()
	case p.tok.kind == tokenNumber || p.at("-"):
		return p.number()
	case p.at("true", "false"):
		return p.boolean()
	case p.at("/", "..", "<<"):
		return p.rebase()
	case p.accept("."):
		return &Current{Pos: pos}
	case !p.tok.isName():
		p.failExpecting("an expression")
	}
	return p.path()
}

// parenthesised = "(" expression ")"
func (p *parser) parenthesised() Expr {
	p.expect("(")
	expr := p.expression()
	p.expect(")")
	return expr
}

// computed = "$" "(" expression ")"
func (p *parser) computed() Expr {
	p.next()
	return p.parenthesised()
}

// rebase = "/" primary | ".." [ "/" primary ] | "<<" primary
func (p *parser) rebase() *Rebase {
	op := p.next()
	origin := Origin(op.text)
	if op.text == ".." {
		origin = OriginUp
		if !p.accept("/") {
			return &Rebase{Pos: op.pos, Origin: origin, X: &Current{Pos: op.pos}}
		}
	}
	return &Rebase{Pos: op.pos, Origin: origin, X: nested(p, p.primary)}
}

// path = NAME pathSteps
func (p *parser) path() Expr {
	if p.tok.kind == tokenWord && strings.Contains(p.tok.text, ".") {
		p.failf(p.tok, "%s is not a number; a name like this goes in backticks", describe(p.tok))
	}
	name := p.next()
	return p.pathSteps(&Field{Pos: name.pos, Name: name.value()})
}

// pathSteps = { "." NAME | "[" INTEGER "]" }
func (p *parser) pathSteps(x Expr) Expr {
	for {
		switch {
		case p.at(".") && p.peek(1).isName():
			p.link()
			p.next()
			x = p.selector(x)
		case p.atConstantIndex():
			p.link()
			x = p.constantIndex(x)
		default:
			return x
		}
	}
}

func (p *parser) atConstantIndex() bool {
	return p.at("[") && p.peek(1).isInteger() && p.peek(2).text == "]"
}

// constantIndex = "[" INTEGER "]"
func (p *parser) constantIndex(x Expr) *Index {
	index := &Index{Pos: p.next().pos, X: x}
	index.Index = p.integer()
	p.expect("]")
	return index
}
