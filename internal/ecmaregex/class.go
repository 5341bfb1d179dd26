package ecmaregex

import (
	"unicode"
	"unicode/utf16"
)

// class = "[" [ "^" ] { classRange } "]"
func (p *parser) class() shape {
	if p.flags.unicodeSets {
		return p.writeSetExpression(p.setClass())
	}
	var set charSet
	negated := p.accept("^")
	for p.inClass() {
		p.classRange(&set)
	}
	p.writeSet(set, negated)
	return oneChar()
}

// inClass reads a class's "]", or reports that more members follow.
func (p *parser) inClass() bool {
	if p.rest == "" {
		p.fail("unterminated character class")
		return false
	}
	return !p.accept("]")
}

// classRange = classAtom [ "-" classAtom ]
func (p *parser) classRange(set *charSet) {
	low, lowIsChar := p.classAtom(set)
	if p.rest == "-" || p.sees("-]") || !p.accept("-") {
		if lowIsChar {
			p.addRange(set, low, low)
		}
		return
	}
	high, highIsChar := p.classAtom(set)
	if lowIsChar && highIsChar {
		p.addWrittenRange(set, low, high)
		return
	}
	if p.flags.unicode {
		p.fail("a class escape cannot bound a range")
	}
	for _, char := range [...]rune{low, '-', high} {
		p.addRange(set, char, char)
	}
}

// classAtom = `\` ( setEscape | characterEscape ) | character
//
// It adds a set escape to set, and then returns "-", which beside such an
// escape is a member anyway.
func (p *parser) classAtom(set *charSet) (char rune, isChar bool) {
	if !p.accept(`\`) {
		return p.next(), true
	}
	if escaped, found := p.setEscape(); found {
		p.addSet(set, escaped)
		return '-', false
	}
	return p.characterEscape(true), true
}

// addWrittenRange adds low-high. Without the u flag ECMAScript sees UTF-16, so
// the range lies between the two code units next to the hyphen.
func (p *parser) addWrittenRange(set *charSet, low, high rune) {
	from, to := low, high
	if !p.flags.unicode {
		if utf16.RuneLen(low) == 2 {
			_, from = utf16.EncodeRune(low)
		}
		if utf16.RuneLen(high) == 2 {
			to, _ = utf16.EncodeRune(high)
		}
		if from <= 0xD800 && 0xDFFF <= to {
			p.addRange(set, 0x10000, unicode.MaxRune)
		}
	}
	if from > to {
		p.fail("range out of order in character class")
		return
	}
	p.addRange(set, low, low)
	p.addRange(set, from, to)
	p.addRange(set, high, high)
}

func (p *parser) addRange(set *charSet, low, high rune) {
	if p.out.syntax != noSyntax {
		set.ranges = append(set.ranges, charRange{low, high})
	}
}

func (p *parser) addSet(set *charSet, more charSet) {
	if p.out.syntax != noSyntax {
		set.add(more)
	}
}

func (p *parser) writeSet(set charSet, negated bool) {
	if p.out.syntax != noSyntax {
		set.ranges = p.folded(set.ranges)
		p.out.set(set, negated)
	}
}

// leaveFoldingToEngine makes the engine ignore case under the i flag. For a
// letter the translation lists the cases itself, but for \p{Lu} it cannot.
func (p *parser) leaveFoldingToEngine() {
	if p.flags.ignoreCase {
		p.traits.backtracks, p.traits.engineFolds = true, true
	}
}

// folded returns ranges in order, with the other cases under the i flag.
func (p *parser) folded(ranges []charRange) []charRange {
	ranges = merge(ranges)
	if p.flags.ignoreCase {
		return withOtherCases(ranges, p.flags.unicode)
	}
	return ranges
}
