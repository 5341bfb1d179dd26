package xpath

import (
	"regexp"
	"regexp/syntax"
)

// FunctionCall ::= FunctionName '(' ( Expr ( ',' Expr )* )? ')'
func (p *parser) functionCall() expr {
	name := p.token
	wanted, known := signatureOf(name.text)
	if !known {
		p.fail("the function %.30s() is not supported", name.text)
	}
	p.advance()
	p.enter()
	c, count := call{name: name.text}, 0
	for more := p.token.text != ")"; more; more = p.accept(",") {
		if count++; count > 1 && c.name == "matches" {
			c.pattern, c.size = p.pattern()
		}
		argument := p.expr()
		if wanted.takesNodes {
			p.needNodes(argument)
		}
		c.arguments = add(p, c.arguments, argument)
	}
	p.leave(")")
	if count < wanted.least || count > wanted.most {
		p.failAt(name.offset, "wrong number of arguments for %s()", name.text)
	}
	if count == 0 && wanted.most > 0 { // name() is name(.)
		c.arguments = add(p, c.arguments, build(p, nodeSet, path{}))
	}
	switch c.name {
	case "position", "last":
		p.usesPosition = true
	case "concat":
		p.concatArguments += count
	case "string-length":
		p.beyondLibrary = p.beyondLibrary || count == 0
	}
	return build(p, wanted.result, c)
}

// pattern compiles the current token as the pattern of matches. It must be a
// small constant, because a match cannot be interrupted.
func (p *parser) pattern() (compiled *regexp.Regexp, size int) {
	const largestProgram = 500
	if rest := p.rest(); p.token.kind != literalToken || rest != "" && rest[0] != ')' && rest[0] != ',' {
		p.fail("the pattern of matches() must be a quoted string")
		return nil, 0
	}
	pattern := unquote(p.token.text)
	var err error
	if size = len(pattern); size <= largestProgram {
		size, err = patternSize(pattern)
	}
	if size > largestProgram {
		p.fail("the pattern of matches() is too large")
	} else if err == nil && !p.checkOnly {
		compiled, err = regexp.Compile(pattern)
	}
	if err != nil {
		p.fail("the pattern of matches() is malformed")
	}
	return compiled, size
}

// patternSize estimates the instructions of a pattern without compiling it.
func patternSize(pattern string) (int, error) {
	parsed, err := syntax.Parse(pattern, syntax.Perl)
	if err != nil {
		return 0, err
	}
	return programSize(parsed), nil
}

func programSize(re *syntax.Regexp) int {
	size := 1
	if re.Op == syntax.OpLiteral {
		size = len(re.Rune)
	}
	for _, sub := range re.Sub {
		size += programSize(sub)
	}
	return size * max(re.Min, re.Max, 1)
}
