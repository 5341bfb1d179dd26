package pattern

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	octalDigits   = "01234567"
	decimalDigits = "0123456789"
	hexDigits     = "0123456789abcdefABCDEF"
)

// escape = "\" ( "A" | "Z" | "b" | "B" | shorthand | groupNumber | escapedChar )
func (p *parser) escape() *node {
	switch {
	case p.accept("A"):
		return &node{op: opTextStart}
	case p.accept("Z"), p.accept("z"):
		return &node{op: opTextEnd}
	case p.accept("b"):
		return anchor(p.flags.ascii, opASCIIBoundary, opBoundary)
	case p.accept("B"):
		return anchor(p.flags.ascii, opNotASCIIBoundary, opNotBoundary)
	}
	if set := p.shorthand(); set != nil {
		return &node{chars: set}
	}
	if group, ok := p.groupNumber(); ok {
		return p.backreference(group)
	}
	return p.literal(p.escapedChar())
}

// shorthand = "d" | "D" | "s" | "S" | "w" | "W"
func (p *parser) shorthand() charSet {
	letter := p.span("dDsSwW", 1)
	switch {
	case letter == "":
		return nil
	case p.flags.ascii:
		return asciiShorthands()[rune(letter[0])]
	}
	return unicodeShorthands()[rune(letter[0])]
}

// groupNumber = digit [ digit ], unless a zero or a third digit makes it octal
func (p *parser) groupNumber() (group int, ok bool) {
	if strings.HasPrefix(p.rest, "0") || len(p.rest) >= 3 && strings.Trim(p.rest[:3], octalDigits) == "" {
		return 0, false
	}
	group, err := strconv.Atoi(p.span(decimalDigits, 2))
	return group, err == nil
}

// escapedChar = octal | "x" hex2 | "u" hex4 | "U" hex8 | control | punctuation
func (p *parser) escapedChar() rune {
	if digits := p.span(octalDigits, 3); digits != "" {
		return p.codePoint(digits, 8, 0o377)
	}
	r := p.next()
	if i := strings.IndexRune("abfnrtv", r); i >= 0 {
		return rune("\a\b\f\n\r\t\v"[i])
	}
	if i := strings.IndexRune("xuU", r); i >= 0 {
		length := 2 << i
		digits := p.span(hexDigits, length)
		if len(digits) < length {
			p.fail(`\%c needs %d hexadecimal digits`, r, length)
		}
		return p.codePoint(digits, 16, unicode.MaxRune)
	}
	if r == 'N' {
		p.fail(`\N{name} is not supported: write the character itself`)
	} else if r < utf8.RuneSelf && r != '_' && isWord(r) {
		p.fail(`bad escape \%c`, r)
	}
	return r
}

func (p *parser) codePoint(digits string, base int, limit int64) rune {
	code, err := strconv.ParseInt(digits, base, 64)
	if err != nil || code > limit {
		p.fail("character code out of range")
		return 0
	}
	return rune(code)
}

// class = "[" [ "^" ] member { member } "]"
func (p *parser) class() *node {
	negate := p.accept("^")
	var listed, shorthands charSet
	for first := true; p.err == nil && (first || !p.accept("]")); first = false {
		if set, isShorthand := p.member(); isShorthand {
			shorthands = evaluate(append(shorthands, set...).String())
		} else {
			listed = append(listed, set...)
		}
	}
	set := append(p.withCases(listed), shorthands...)
	if negate {
		return &node{chars: set.negated()}
	}
	return &node{chars: evaluate(set.String())}
}

// member = classChar [ "-" classChar ]
func (p *parser) member() (set charSet, isShorthand bool) {
	low, shorthand := p.classChar()
	if strings.HasPrefix(p.rest, "-]") || !p.accept("-") {
		if shorthand != nil {
			return shorthand, true
		}
		return charSet{low, low}, false
	}
	high, highShorthand := p.classChar()
	if shorthand != nil || highShorthand != nil || high < low {
		p.fail("bad character range")
		return nil, false
	}
	return charSet{low, high}, false
}

// classChar = "\" shorthand | "\" escapedChar | character
func (p *parser) classChar() (char rune, shorthand charSet) {
	if p.rest == "" {
		p.fail("missing ]")
	}
	if !p.accept(`\`) {
		return p.next(), nil
	}
	if set := p.shorthand(); set != nil {
		return 0, set
	}
	return p.escapedChar(), nil
}
