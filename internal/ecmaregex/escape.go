package ecmaregex

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
)

// atomEscape = `\` ( backreference | setEscape | characterEscape )
func (p *parser) atomEscape() shape {
	if group, found := p.backreference(); found {
		p.traits.backtracks = true
		p.leaveFoldingToEngine()
		p.out.write(`(?:\`)
		p.out.number(group)
		p.out.write(")")
		return zeroWidth()
	}
	if complement, found := p.foldedComplement(); found {
		return p.writeSetExpression(complement)
	}
	if set, found := p.setEscape(); found {
		p.out.set(set, false)
	} else {
		p.literal(p.characterEscape(false))
	}
	return oneChar()
}

// backreference = decimal | "k<" groupName
func (p *parser) backreference() (group int, found bool) {
	start := p.rest
	switch {
	case p.seesDigit('9') && !p.sees("0"):
		p.needsGroups = true
		if group, _ = p.decimal(); !p.knowsGroups || group <= p.known.count {
			return group, true
		}
		if p.flags.unicode {
			p.fail("reference to a group that does not exist")
			return 0, true
		}
		p.rest = start // an octal escape, or a plain digit
	case p.sees("k") && p.namesGroups():
		if p.accept("k<") {
			group = p.known.byName[p.groupName()]
		}
		if group == 0 && p.knowsGroups {
			p.fail("invalid named reference")
		}
		return group, true
	}
	return 0, false
}

// namesGroups reports whether \k is more than the letter.
func (p *parser) namesGroups() bool {
	p.needsGroups = true
	return p.flags.unicode || len(p.known.byName) > 0
}

// groupName = identifier ">"
func (p *parser) groupName() string {
	var name []rune
	for len(name) == 0 || !p.accept(">") {
		char, valid := p.next(), true
		if char == '\\' {
			char, valid = p.unicodeEscape(true)
		}
		if !valid || !isIdentifierChar(char, len(name) == 0) {
			p.fail("invalid group name")
			break
		}
		name = append(name, char)
	}
	return string(name)
}

func isIdentifierChar(char rune, first bool) bool {
	if char == '$' || char == '_' || unicode.In(char, unicode.L, unicode.Nl, unicode.Other_ID_Start) {
		return true
	}
	return !first && unicode.In(char, unicode.Mn, unicode.Mc, unicode.Nd, unicode.Pc, unicode.Other_ID_Continue, unicode.Join_Control)
}

// setEscape = "d" | "D" | "s" | "S" | "w" | "W" | property
func (p *parser) setEscape() (set charSet, found bool) {
	if p.flags.properties && (p.sees("p") || p.sees("P")) {
		return p.property(p.next()), true
	}
	if p.rest == "" || strings.IndexByte("dDsSwW", p.rest[0]) < 0 {
		return set, false
	}
	letter := p.next()
	if p.out.syntax == noSyntax {
		return set, true
	}
	set.ranges = p.folded(shorthand(unicode.ToLower(letter)))
	if unicode.IsUpper(letter) {
		set.ranges = complement(set.ranges)
	}
	return set, true
}

// property = ( "p" | "P" ) "{" name [ "=" value ] "}"
func (p *parser) property(letter rune) charSet {
	opened := p.accept("{")
	name, rest, closed := strings.Cut(p.rest, "}")
	p.rest = rest
	isCategory := unicode.Categories[name] != nil
	if !opened || !closed || !isCategory && !isProperty(name) {
		p.fail("unknown or unsupported Unicode property")
	}
	// The engines name the other properties differently.
	if !isCategory {
		p.traits.backtracks = true
		p.out.classChars += unicode.MaxRune // at worst: regexp2 expands it into ranges
	}
	p.leaveFoldingToEngine()
	p.traits.properties++
	return charSet{properties: `\` + string(letter) + "{" + name + "}"}
}

// characterEscape = control | "c" letter | octal | "x" hex hex | unicodeEscape | character
func (p *parser) characterEscape(inClass bool) rune {
	if p.rest == "" {
		p.fail(`'\' at end of pattern`)
		return 0
	}
	if i := strings.IndexByte("fnrtv", p.rest[0]); i >= 0 {
		p.next()
		return rune("\f\n\r\t\v"[i])
	}
	if inClass && p.accept("b") {
		return '\b'
	}
	start := p.rest
	if char, found := p.codedEscape(inClass); found {
		return char
	}
	p.rest = start
	return p.identityEscape(inClass)
}

// codedEscape reads the escapes that spell a character's number.
func (p *parser) codedEscape(inClass bool) (char rune, found bool) {
	switch {
	case p.accept("c"):
		char = p.next()
		isLetter := 'a' <= char|0x20 && char|0x20 <= 'z'
		isLegacy := inClass && !p.flags.unicode && (char == '_' || '0' <= char && char <= '9')
		return char % 32, isLetter || isLegacy
	case p.accept("x"):
		return p.hex(2)
	case p.flags.unicode && p.accept("0"):
		return 0, !p.seesDigit('9')
	case !p.flags.unicode && p.seesDigit('7'):
		return p.octal(), true
	}
	return p.unicodeEscape(p.flags.unicode)
}

// identityEscape = character
func (p *parser) identityEscape(inClass bool) rune {
	if !p.flags.unicode && p.sees("c") {
		return '\\' // a \c with no letter is two plain characters
	}
	char := p.next()
	allowed := char != 'k' || !p.namesGroups()
	if p.flags.unicode {
		allowed = strings.ContainsRune(`^$\.*+?()[]{}|/`, char) ||
			inClass && (char == '-' || p.flags.unicodeSets && strings.ContainsRune("&!#%,:;<=>@`~", char))
	}
	if !allowed {
		p.fail("invalid escape")
	}
	return char
}

// octal = up to three octal digits, worth at most 0377
func (p *parser) octal() (char rune) {
	for digits := 0; digits < 3 && char < 0o40 && p.seesDigit('7'); digits++ {
		char = char*8 + p.next() - '0'
	}
	return char
}

// unicodeEscape = "u{" hex { hex } "}" | "u" hex4 [ `\u` hex4 ]
func (p *parser) unicodeEscape(braces bool) (char rune, found bool) {
	if braces && p.accept("u{") {
		char, found = p.hex(strings.IndexByte(p.rest, '}'))
		return char, found && p.accept("}")
	}
	if !p.accept("u") {
		return 0, false
	}
	char, found = p.hex(4)
	afterFirst := p.rest
	if p.accept(`\u`) {
		second, _ := p.hex(4)
		if pair := utf16.DecodeRune(char, second); pair != unicode.ReplacementChar {
			return pair, true
		}
	}
	p.rest = afterFirst
	return char, found
}

func (p *parser) hex(digits int) (char rune, found bool) {
	if digits < 0 || digits > len(p.rest) {
		return 0, false
	}
	n, err := strconv.ParseUint(p.rest[:digits], 16, 31)
	if err != nil || n > unicode.MaxRune {
		return 0, false
	}
	p.rest = p.rest[digits:]
	return rune(n), true
}
