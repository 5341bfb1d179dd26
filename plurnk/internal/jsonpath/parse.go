package jsonpath

import "strings"

// A parser builds the steps of an expression, with one method for each
// production of the grammar.
type parser struct {
	scanner
	filters   int // how many are open
	operators int

	// beyondLibrary is set by each form that ojg has no syntax for, such as
	// === or $.content-type, so that it is not asked to validate them.
	beyondLibrary bool
}

// query = "$" steps .
func (p *parser) query() []step {
	if !p.accept("$") {
		p.unexpected("expected '$'")
	}
	steps := p.steps()
	if p.rest != "" {
		p.skipSpace()
		p.unexpected("unexpected character")
	}
	return steps
}

// steps = { ".." [ member ] | "." member | [ "." ] brackets | "*" } [ "$" | "@" ] .
//
// A bare "*" is a wildcard, except in a filter. A last "$" or "@" means nothing:
// ojg accepts it, so stored statements may have one.
func (p *parser) steps() []step {
	steps := make([]step, 0, 8)
	for {
		if next := p.rest[skipSpace(p.rest, 0):]; strings.HasPrefix(next, ".") || strings.HasPrefix(next, "[") {
			p.rest = next
		}
		switch {
		case p.accept(".."):
			steps = append(steps, descent{})
			if p.peek() == '*' || p.nameSize() > 0 {
				steps = append(steps, p.member())
			}
		case p.accept("."):
			if p.peek() == '[' {
				p.beyondLibrary = true
			} else {
				steps = append(steps, p.member())
			}
		case p.open("["):
			steps = append(steps, p.brackets())
		case p.filters == 0 && p.accept("*"):
			steps = append(steps, filter{})
		default:
			if p.rest == "$" || p.rest == "@" {
				p.rest = ""
			}
			return steps
		}
	}
}

// member = "*" | name | name "(" call .
func (p *parser) member() step {
	if p.accept("*") {
		return filter{}
	}
	written := p.name()
	if written == "" {
		p.unexpected("expected a name after '.'")
	}
	if p.accept("(") {
		return p.call(written)
	}
	return name(written)
}

func (p *parser) name() string {
	size := p.nameSize()
	written := p.rest[:size]
	p.rest = p.rest[size:]
	for _, c := range []byte(written) {
		p.beyondLibrary = p.beyondLibrary || c == '-' || c == '$' || c == '@' || c == ':'
	}
	return written
}

// nameSize measures a name without quotes. In a filter a hyphen belongs to it
// only before a letter, so that @.total-1 still subtracts.
func (p *parser) nameSize() int {
	for i := range len(p.rest) {
		switch c := p.rest[i]; {
		case isWordByte(c) || c >= 0x80 || strings.IndexByte("$@#;{}", c) >= 0:
		case c == ':' && i > 0:
		case c == '%' && p.filters == 0:
		case c == '~' && p.filters > 0 && !strings.HasPrefix(p.rest[i:], "~="):
		case c == '-' && (p.filters == 0 || i+1 < len(p.rest) && isLetter(p.rest[i+1])):
		default:
			return i
		}
	}
	return len(p.rest)
}

// brackets = "[" selector { "," selector } "]" .
func (p *parser) brackets() step {
	defer p.close("]")
	first := p.selector()
	if !p.separator(",") {
		return first
	}
	selectors := union{first, p.selector()}
	for p.separator(",") {
		selectors = append(selectors, p.selector())
	}
	for _, selector := range selectors {
		switch selector.(type) {
		case slice, filter:
			p.beyondLibrary = true
		}
	}
	return selectors
}

// selector = string | name | "*" | indexOrSlice | "?" expression .
func (p *parser) selector() step {
	switch next := p.peek(); {
	case p.atString():
		return name(p.quoted())
	case p.filters == 0 && (isLetter(next) || next == '_'): // in a filter, JavaScript would see a variable
		p.beyondLibrary = true
		return name(p.name())
	case p.accept("*"):
		return filter{}
	case p.atNumber() || next == ':':
		return p.indexOrSlice()
	case p.accept("?"):
		p.filters++
		test := p.expression(orLevel)
		p.filters--
		return filter{test}
	case next == '(':
		p.fail("script index '[(...)]' is not supported")
	}
	p.unexpected("unexpected character")
	return nil
}

// indexOrSlice = integer | [ integer ] ":" [ integer ] [ ":" [ integer ] ] .
func (p *parser) indexOrSlice() step {
	s := slice{start: p.optionalInteger()}
	if !p.separator(":") {
		return index(*s.start)
	}
	if s.end = p.optionalInteger(); p.separator(":") {
		s.stride = p.optionalInteger()
	}
	return s
}

func (p *parser) optionalInteger() *int {
	if !p.atNumber() {
		return nil
	}
	return new(p.integer())
}

// call = [ string | integer | regex ] ")" .
func (p *parser) call(methodName string) step {
	m := method{name: methodName}
	takesArgument, known := isMethod(m.name)
	if !known {
		p.fail("the method %.30s() is not supported", m.name)
	} else if p.filters == 0 {
		p.fail("the method %s() may stand only in a filter", m.name)
	}
	p.beyondLibrary = true
	p.countOperator()
	switch p.skipSpace(); {
	case !takesArgument:
	case p.atString():
		m.argument = stringValue(p.quoted())
	case p.atNumber():
		m.argument = intValue(p.integer())
	case p.peek() == '/' && m.name == "match":
		m.argument, m.regex = p.regex()
	default:
		p.fail("the argument of %s() must be a quoted string or an integer", m.name)
	}
	if p.skipSpace(); !p.accept(")") {
		p.fail("expected ')' to close %s()", m.name)
	}
	return m
}
