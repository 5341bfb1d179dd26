package code

// fallbackStatement is the type of a line that no statement pattern matches.
const fallbackStatement = "statement"

func (p *parser) statement(line int, head extent, text string) {
	// The "{" of a "} else {" that the closer does not match continues nothing either.
	reopens := len(p.stack) > 0 && p.stack[len(p.stack)-1].IsBraced && p.startsWith(line, "}")
	last := p.consume(line, head, reopens).last
	name := fallbackStatement
	if p.isCloser(text) {
		p.warn(line, "this closes no open block")
	} else if len(p.stack) == 0 {
		name = p.classify(text)
	}
	p.addStatement(name, p.takeDecorators(line), last)
}

// addStatement adds lines at the top level to the group before them, or begins one.
func (p *parser) addStatement(name string, first, last int) {
	if len(p.stack) > 0 {
		return
	}
	if n := len(p.constructs); n > 0 && p.constructs[n-1].statement == name {
		p.constructs[n-1].last = last
		return
	}
	p.constructs = append(p.constructs, construct{statement: name, lines: lines{first, last}})
}

func (p *parser) isCloser(text string) bool {
	for i := range p.language.Blocks {
		if closer := p.language.Blocks[i].Closer; closer != nil && p.matcher.Match(closer, text) {
			return true
		}
	}
	return false
}

func (p *parser) classify(text string) string {
	for _, statement := range p.language.Statements {
		if p.matcher.Match(statement.Pattern, text) {
			return statement.Name
		}
	}
	return fallbackStatement
}
