package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// hint returns the end of a message about the current token, which is out of
// place, if the mistake is a common one.
func (p *parser) hint() string {
	first, _ := utf8.DecodeRuneInString(p.tok.text)
	afterOperand := p.last.isName() || p.last.kind == tokenVar || p.last.kind == tokenFunc || p.last.text == ")" || p.last.text == "]"
	switch {
	case first == '%' && afterOperand:
		return "; the remainder operator is mod"
	case p.at("@", "#") && !afterOperand && p.touchesWord():
		return "; a name like this goes in backticks: `" + p.tok.text + abridge(p.peek(1).text) + "`"
	case p.at("-") && p.last.kind == tokenWord && p.touchesWord():
		return "; a name with a hyphen goes in backticks"
	case p.at(",") && p.inList:
		return "; there are no lists: write x='a' | x='b', or x in $split('a,b', ',')"
	case p.at("and", "AND"):
		return "; write & for and"
	case p.at("or", "OR"):
		return "; write | for or"
	case strings.ContainsRune("‘’“”", first):
		return "; text goes in straight quotes: 'text'"
	case p.last.text == "." && p.tok.isName() && p.last.offset+1 == p.tok.offset:
		return "; a path starts with its first name, not with a dot"
	case first >= utf8.RuneSelf && unicode.IsLetter(first):
		return "; a name with letters outside ASCII goes in backticks"
	case p.last.kind == tokenWord && p.tok.kind == tokenWord:
		return "; a name with a space goes in backticks, and text in single quotes"
	}
	return ""
}

// touchesWord reports whether a word follows the current token with no space.
func (p *parser) touchesWord() bool {
	next := p.peek(1)
	return next.kind == tokenWord && next.offset == p.tok.offset+len(p.tok.text)
}

// backtickHint shows how to write a key whose name is more than one word.
func (p *parser) backtickHint() string {
	name, _, _ := strings.Cut(p.source.text, ":")
	name, _, _ = strings.Cut(name, "->")
	name = strings.TrimSpace(name)
	if name == "" || strings.ContainsAny(name, "`'\"") {
		return ""
	}
	hint := "; a key that is not one plain word goes in backticks: `" + abridge(name) + "`"
	if p.at("[", "{", "?") {
		hint += ", and a modifier starts with a colon"
	}
	return hint
}
