package syntax

import (
	"errors"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/triglot/triglot/internal/ecmaregex"
	"github.com/triglot/triglot/internal/xpath"
	"github.com/triglot/triglot/unquery/internal/times"
)

// number = [ "-" ] NUMBER
func (p *parser) number() Expr {
	start, sign := p.tok, ""
	if p.accept("-") {
		sign = "-"
		if p.tok.kind != tokenNumber {
			p.failf(start, "a minus sign can only start a number; write 0-x to negate x")
		}
	}
	number := numberLiteral(start.pos, sign+p.next().text)
	if number == nil {
		p.failf(start, "the number is too large")
	}
	return number
}

// numberLiteral reads a well-formed number, and returns nil if no float holds it.
func numberLiteral(pos Pos, text string) Expr {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return &Int{Pos: pos, Value: n}
	}
	f, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return nil
	}
	number := &Float{Pos: pos, Value: f}
	if !strings.ContainsAny(text, ".eE") {
		number.Digits = strings.TrimLeft(text, "-0")
		if f < 0 {
			number.Digits = "-" + number.Digits
		}
	}
	return number
}

func (p *parser) integer() *Int {
	if !p.tok.isInteger() {
		p.failExpecting("a whole number")
	}
	n, err := strconv.ParseInt(p.tok.text, 10, 64)
	if err != nil {
		p.failf(p.tok, "the number is too large")
	}
	return &Int{Pos: p.next().pos, Value: n}
}

func (p *parser) boolean() *Bool {
	if !p.at("true", "false") {
		p.failExpecting("true or false")
	}
	t := p.next()
	return &Bool{Pos: t.pos, Value: t.text == "true"}
}

func (p *parser) quoted() *String {
	if p.tok.kind != tokenQuoted {
		p.failExpecting("text in quotes")
	}
	t := p.next()
	return &String{Pos: t.pos, Value: t.value()}
}

// separator = [ QUOTED | SYMBOL ]
func (p *parser) separator() *String {
	separator := &String{Pos: p.tok.pos}
	switch {
	case p.at(","):
	case p.tok.kind == tokenSymbol && !p.at(")") && utf8.RuneCountInString(p.tok.text) == 1:
		separator.Value = p.next().text
	default:
		return p.quoted()
	}
	return separator
}

// pattern = "{" [ QUOTED ] "}"
func (p *parser) pattern() string {
	p.next()
	if p.accept("}") {
		return ""
	}
	if p.tok.kind != tokenQuoted {
		p.failExpecting(`"}" or a regex in quotes`)
	}
	regex := p.next()
	p.checkRegex(regex, regex.value())
	p.expect("}")
	return regex.value()
}

func (p *parser) checkRegex(at token, pattern string) {
	if err := ecmaregex.Check(pattern, ""); err != nil {
		p.reportf(at, "invalid regex: %v", err)
	}
}

func (p *parser) xpath() *String {
	at := p.tok
	path := p.quoted()
	if err := xpath.Check(path.Value, xpath.Limits{}); err != nil {
		fault := p.errorAt(at, "invalid XPath: "+err.Error())
		if errors.Is(err, xpath.ErrTooDeep) || errors.Is(err, xpath.ErrTooLong) {
			fault.cause = ErrLimit
		}
		p.file.report(fault)
	}
	return path
}

func (p *parser) timeFormat(check func(string) error) *String {
	at := p.tok
	format := p.quoted()
	if err := check(format.Value); err != nil {
		p.reportf(at, "invalid time format: %v", err)
	}
	return format
}

func (p *parser) dateSeconds(at token, text string) int64 {
	seconds, ok := times.Parse(text)
	if !ok {
		p.reportf(at, "invalid date %q; write it as 2024-03-05T10:00:00 or 03/05/2024 10:00:00, the time optional", abridge(text))
	}
	return seconds
}
