package syntax

import (
	"fmt"
	"slices"

	"github.com/triglot/triglot/unquery/internal/builtin"
	"github.com/triglot/triglot/unquery/internal/times"
)

// function = conditional | variable | callByName | date | builtin | call
func (p *parser) function() Expr {
	name := p.next()
	switch name.text {
	case "$if":
		return p.conditional(name)
	case "$var":
		return p.variable(name, func(v Expr) Expr { return v })
	case "$call":
		return p.callByName(name)
	case "$D":
		return p.date(name)
	}
	if signature, ok := p.file.funcs.builtin(name.value()); ok {
		return p.builtin(name, signature)
	}
	return p.call(name)
}

// conditional = "$if" "(" condition "," expression "," expression ")"
func (p *parser) conditional(name token) *If {
	branch := func() Expr {
		if p.at(")") {
			p.failf(name, "$if takes a condition and two values")
		}
		p.expect(",")
		return p.expression()
	}
	p.expect("(")
	expr := &If{Pos: name.pos, Cond: p.condition(), Then: branch(), Else: branch()}
	p.expect(")")
	return expr
}

// variable = "$var" "(" WORD ")"
//
// After an arrow, steps parses a path that may follow the word.
func (p *parser) variable(name token, steps func(Expr) Expr) Expr {
	p.expect("(")
	expr := steps(&Var{Pos: name.pos, Name: p.word("a variable name").text})
	p.expect(")")
	return expr
}

// callByName = "$call" "(" WORD ")"
func (p *parser) callByName(name token) *Call {
	p.expect("(")
	callee := p.word("a function name")
	p.expect(")")
	call := &Call{Pos: name.pos, Name: callee.text}
	p.file.funcs.resolveLater(call, p.errorAt(callee, ""))
	return call
}

// date = "$D" QUOTED
func (p *parser) date(name token) *Date {
	at := p.tok
	text := p.quoted().Value
	return &Date{Pos: name.pos, Text: text, Seconds: p.dateSeconds(at, text)}
}

// builtin = FUNCTION arguments
func (p *parser) builtin(name token, signature builtin.Func) *Builtin {
	if signature.Aggregate {
		p.aggregates++
	}
	args := p.arguments(name, signature.Params)
	if len(args) < signature.Required || len(args) > len(signature.Params) {
		p.reportArity(name, signature.Required, len(signature.Params), len(args))
	}
	return &Builtin{Pos: name.pos, Name: name.value(), Args: args}
}

// call = FUNCTION arguments
func (p *parser) call(name token) *Call {
	callee, known := p.file.funcs.lookup(name.value())
	if !known {
		p.reportUnknownFunction(name)
	}
	args := p.arguments(name, nil)
	if known && callee.arity != anyArity && len(args) != callee.arity {
		p.reportArity(name, callee.arity, callee.arity, len(args))
	}
	return &Call{Pos: name.pos, Name: name.value(), Args: args, External: callee.external}
}

// arguments = [ "(" argument { "," argument } ")" ]
func (p *parser) arguments(name token, params []builtin.Param) []Expr {
	if !p.accept("(") {
		return nil
	}
	if p.at(")") {
		p.failf(p.tok, "empty parentheses; give the arguments, or write %s alone if it takes none", abridge(name.text))
	}
	var args []Expr
	for more := true; more; more = p.accept(",") {
		param := builtin.Expr
		if len(args) < len(params) {
			param = params[len(args)]
		}
		p.refuseComputed(name, param)
		args = append(args, p.argument(param))
	}
	p.expect(")")
	return args
}

// argument = expression | QUOTED | "true" | "false" | INTEGER | separator
func (p *parser) argument(param builtin.Param) Expr {
	switch param {
	case builtin.Quoted:
		return p.quoted()
	case builtin.XPath:
		return p.xpath()
	case builtin.ReadFormat:
		return p.timeFormat(times.CheckParseFormat)
	case builtin.WriteFormat:
		return p.timeFormat(times.CheckFormat)
	case builtin.Boolean:
		return p.boolean()
	case builtin.Integer:
		return p.integer()
	case builtin.Separator:
		return p.separator()
	}
	return p.expression()
}

// refuseComputed fails at an expression where an XPath or a time format belongs.
func (p *parser) refuseComputed(name token, param builtin.Param) {
	var what, instead string
	switch param {
	case builtin.XPath:
		what, instead = "XPath", "visit the candidates with ->$xpath_all('...') and filter them with ?"
	case builtin.ReadFormat, builtin.WriteFormat:
		what, instead = "format", "choose between calls with $if"
	default:
		return
	}
	if p.atEnd() || p.at(",", ")") || p.tok.kind == tokenQuoted && p.peek(1).text != "+" {
		return
	}
	p.failf(p.tok, "the %s of %s cannot be computed; write it as one text in quotes, or %s", what, name.text, instead)
}

func (p *parser) reportArity(name token, least, most, given int) {
	p.reportf(name, "%s takes %s, not %d", abridge(name.text), describeArity(least, most), given)
}

func describeArity(least, most int) string {
	switch {
	case least < most:
		return fmt.Sprintf("%d to %d arguments", least, most)
	case most == 0:
		return "no arguments"
	case most == 1:
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", most)
}

func (p *parser) reportUnknownFunction(name token) {
	if slices.Contains(arrowWords, name.value()) {
		p.reportf(name, "%s can only follow -> in a key", name.text)
		return
	}
	names := append(builtin.Names(), p.file.funcs.names...)
	if p.afterArrow(name) {
		names = append(slices.Clone(arrowWords), names...)
	}
	err := p.errorAt(name, "unknown function "+abridge(name.text)+suggest("$", name.value(), names))
	p.file.report(err)
	p.file.funcs.noteUnknown(name.value(), err)
}
