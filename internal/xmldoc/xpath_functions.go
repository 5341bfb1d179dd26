package xmldoc

import (
	"math"
	"regexp/syntax"
)

// An appetite is what an XPath's functions can do with each text that they
// read. They cannot be stopped halfway, so it is charged for beforehand.
type appetite struct {
	passes int // the time that they take, in plain passes over the text
	copies int // how many times over they can hold it
}

func (a *appetite) add(function string, result valueKind, arguments int) {
	switch {
	case function == "concat":
		a.copies += arguments
	case function == "translate":
		a.passes += 16
	case result == text:
		a.passes += 2
	}
}

type signature struct {
	result       valueKind
	first, later valueKind // what the arguments are converted to
	least, most  int
}

func signatureOf(function string) (signature, bool) {
	switch function {
	case "position", "last":
		return signature{result: number}, true
	case "true", "false":
		return signature{result: boolean}, true
	case "count", "sum":
		return signature{number, nodeSet, nodeSet, 1, 1}, true
	case "name", "local-name", "namespace-uri":
		return signature{text, nodeSet, nodeSet, 0, 1}, true
	case "string", "normalize-space":
		return signature{text, text, text, 0, 1}, true
	case "lower-case":
		return signature{text, text, text, 1, 1}, true
	case "concat":
		return signature{text, text, text, 2, math.MaxInt}, true
	case "starts-with", "ends-with", "contains", "matches":
		return signature{boolean, text, text, 2, 2}, true
	case "substring-before", "substring-after":
		return signature{text, text, text, 2, 2}, true
	case "substring":
		return signature{text, text, number, 2, 3}, true
	case "translate":
		return signature{text, text, text, 3, 3}, true
	case "string-length":
		return signature{number, text, text, 0, 1}, true
	case "boolean", "not":
		return signature{boolean, boolean, boolean, 1, 1}, true
	case "number":
		return signature{number, number, number, 0, 1}, true
	case "floor", "ceiling", "round":
		return signature{number, number, number, 1, 1}, true
	}
	return signature{}, false
}

// FunctionCall ::= FunctionName '(' ( Expr ( ',' Expr )* )? ')'
func (p *parser) functionCall() term {
	name := p.token
	wanted, known := signatureOf(name.text)
	if !known {
		p.fail("the function %.30s() is not supported", name.text)
	}
	p.advance()
	p.enter()
	arguments, count := "", 0
	for more := p.token.text != ")"; more; more = p.accept(",") {
		if count++; count == 1 {
			arguments = p.argument(name.text, wanted.first)
			continue
		}
		if name.text == "matches" {
			p.checkPattern()
		}
		arguments = p.join(arguments, ",", p.argument(name.text, wanted.later))
	}
	p.leave(")")
	if count < wanted.least || count > wanted.most {
		p.failAt(name.offset, "wrong number of arguments for %s()", name.text)
	}
	p.appetite.add(name.text, wanted.result, count)
	if count == 2 && name.text == "substring" { // with no length, the library panics on a start of NaN
		arguments = p.join(arguments, ",1 div 0")
	}
	if count == 0 && wanted.most > 0 {
		arguments = p.operand(allNodes, []path{{}}) // the context node
	}
	return term{kind: wanted.result, source: p.call(name.text, arguments)}
}

func (p *parser) argument(function string, kind valueKind) string {
	argument := p.expr()
	if kind == nodeSet {
		p.needNodes(argument)
	}
	if function == "sum" {
		return p.operand(nodeSum, argument.paths)
	}
	return p.convert(argument, kind)
}

func (p *parser) call(function, arguments string) string {
	switch function {
	case "position":
		function, arguments = "number", p.operand(contextPosition, nil)
	case "last":
		function, arguments = "number", p.operand(contextSize, nil)
	case "sum":
		function = "number"
	}
	return p.join(function, "(", arguments, ")")
}

// checkPattern holds the pattern of matches() to a small constant, because a
// match cannot be interrupted.
func (p *parser) checkPattern() {
	const largestProgram = 500
	if rest := p.rest(); p.token.kind != literalToken || rest != "" && rest[0] != ')' && rest[0] != ',' {
		p.fail("the pattern of matches() must be a quoted string")
		return
	}
	pattern := p.token.text[1 : len(p.token.text)-1]
	size := len(pattern)
	if size <= largestProgram {
		parsed, err := syntax.Parse(pattern, syntax.Perl)
		if err != nil {
			p.fail("the pattern of matches() is malformed")
		} else {
			size = programSize(parsed)
		}
	}
	if size > largestProgram {
		p.fail("the pattern of matches() is too large")
	}
	p.appetite.passes += size
}

// programSize estimates the instructions of a pattern without expanding it.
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
