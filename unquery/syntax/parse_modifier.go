package syntax

// modifiers = [ ":" ] alternative { "||" [ ":" ] alternative }
func (p *parser) modifiers() []Modifier {
	p.accept(":")
	first := p.alternative()
	if !p.at("||") {
		return first
	}
	union := &Union{Pos: p.tok.pos, Alternatives: [][]Modifier{first}}
	for p.accept("||") {
		p.accept(":")
		union.Alternatives = append(union.Alternatives, p.alternative())
	}
	return []Modifier{union}
}

// alternative = filtered { [ "." ] filtered } [ modifiers ]
//
// The dot is optional before "[", "{" and "->", and modifiers starts with ":".
func (p *parser) alternative() []Modifier {
	chain := p.filtered(nil)
	for p.at("[", "{", "->", ".") {
		if p.accept(".") && !p.tok.isName() && !p.tok.isComputed() && !p.at("[", "{", "**") {
			p.failExpecting("a modifier after the dot")
		}
		chain = p.filtered(chain)
	}
	if p.at(":") {
		chain = append(chain, p.modifiers()...)
	}
	return chain
}

// filtered = modifier [ "?" condition ]
func (p *parser) filtered(chain []Modifier) []Modifier {
	p.link()
	chain = append(chain, p.modifier())
	if p.at("?") {
		p.link()
		mark := p.next()
		chain = append(chain, &Where{Pos: mark.pos, Cond: p.filter()})
	}
	return chain
}

// modifier = pattern | "**" | computedText | arrow | "[" "]" | "." | pathModifier | EMPTY
func (p *parser) modifier() Modifier {
	pos := p.tok.pos
	switch {
	case p.at("{"):
		return &Members{Pos: pos, Pattern: p.pattern()}
	case p.accept("**"):
		return &Descend{Pos: pos}
	case p.tok.isComputed():
		return &Enter{Pos: pos, Path: &Lookup{Pos: pos, Path: p.computedText()}}
	case p.at("->"):
		return p.arrow()
	case p.acceptBrackets():
		return &Elements{Pos: pos}
	case p.accept("."):
		return &Enter{Pos: pos, Path: &Current{Pos: pos}}
	case p.tok.isName() || p.at("["):
		return p.pathModifier()
	case !p.atEnd() && !p.at(":", "?", "||"):
		p.failExpecting("a modifier")
	}
	return &Enter{Pos: pos}
}

// pathModifier = ( path | constantIndex pathSteps ) [ "[" "]" ]
func (p *parser) pathModifier() Modifier {
	pos := p.tok.pos
	var path Expr
	switch {
	case p.tok.isName():
		path = p.path()
	case p.atConstantIndex():
		path = p.pathSteps(p.constantIndex(nil))
	default:
		p.failf(p.tok, "a modifier's brackets hold a whole number or nothing; compute a path with :$(...)")
	}
	if p.acceptBrackets() {
		return &Elements{Pos: pos, Path: path}
	}
	return &Enter{Pos: pos, Path: path}
}

func (p *parser) atBrackets() bool { return p.at("[") && p.peek(1).text == "]" }

func (p *parser) acceptBrackets() bool {
	if !p.atBrackets() {
		return false
	}
	p.next()
	p.next()
	return true
}
