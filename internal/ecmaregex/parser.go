package ecmaregex

import (
	"math"
	"strings"
	"unicode/utf8"
)

const (
	maxDepth  = 500
	maxGroups = 32767 // as in Node
	unbounded = math.MaxInt32
)

// parser reads the grammar of ECMA-262 with its Annex B, and writes the
// translation as it goes. The first error empties the input, which ends every
// production.
type parser struct {
	rest  string
	flags flags
	out   writer
	err   *SyntaxError
	depth int

	traits traits
	groups groups // those read so far

	known       groups // all of them, from an earlier reading
	knowsGroups bool
	needsGroups bool
}

// A shape is what the parser must know of a piece that it has read.
type shape struct {
	nullable bool // it can match the empty string
	size     int  // about how many instructions it has, with a{3} counted as aaa
}

func oneChar() shape   { return shape{size: 1} }
func zeroWidth() shape { return shape{nullable: true, size: 1} }

func (p *parser) fail(reason string) {
	if p.err == nil {
		p.err = &SyntaxError{reason}
	}
	p.rest = ""
}

func (p *parser) sees(prefix string) bool {
	return strings.HasPrefix(p.rest, prefix)
}

func (p *parser) accept(prefix string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, prefix)
	return found
}

func (p *parser) next() rune {
	char, size := utf8.DecodeRuneInString(p.rest)
	p.rest = p.rest[size:]
	return char
}

func (p *parser) enter() {
	if p.depth++; p.depth > maxDepth {
		p.fail("pattern is nested too deeply")
	}
}

func (p *parser) leave() { p.depth-- }

// pattern = disjunction
func (p *parser) pattern() shape {
	whole := p.disjunction()
	if p.rest != "" {
		p.fail("unmatched ')'")
	}
	return whole
}

// disjunction = alternative { "|" alternative }
func (p *parser) disjunction() shape {
	whole := p.alternative()
	for p.accept("|") {
		p.out.write("|")
		branch := p.alternative()
		whole = shape{whole.nullable || branch.nullable, capSize(whole.size + branch.size + 1)}
	}
	return whole
}

// alternative = { term }
func (p *parser) alternative() shape {
	whole := shape{nullable: true}
	for p.rest != "" && p.rest[0] != '|' && p.rest[0] != ')' {
		term := p.term()
		whole = shape{whole.nullable && term.nullable, capSize(whole.size + term.size)}
	}
	return whole
}

// term = anchor | lookbehind | ( lookahead | atom ) [ quantifier ]
func (p *parser) term() shape {
	switch {
	case isPlain(p.rest[0]) && (len(p.rest) == 1 || isPlain(p.rest[1])):
		p.literal(p.next()) // most terms, so they skip the tests below
		return oneChar()
	case p.anchor():
		return zeroWidth()
	case p.sees("(?<="), p.sees("(?<!"):
		return p.lookaround(len("(?<="))
	case p.sees("(?="), p.sees("(?!"):
		if p.flags.unicode {
			return p.lookaround(len("(?="))
		}
		return p.quantifier(p.lookaround(len("(?=")))
	}
	return p.quantifier(p.atom())
}

// isPlain reports whether char is one of the common ones that mean themselves.
func isPlain(char byte) bool {
	return 'a' <= char|0x20 && char|0x20 <= 'z' || '0' <= char && char <= '9' || char == ' ' || char == '_'
}

// anchor = "^" | "$" | `\b` | `\B`
func (p *parser) anchor() bool {
	const inLine = `[^\n\r\u2028\u2029]`
	switch {
	case p.accept("^"):
		p.traits.looksBack = true
		p.lineAnchor("^", "(?<!"+inLine+")")
	case p.accept("$"):
		p.lineAnchor("$", "(?!"+inLine+")")
	case p.sees(`\b`), p.sees(`\B`):
		p.out.write(p.rest[:2])
		p.rest = p.rest[2:]
		p.traits.looksBack = true
		if p.flags.unicode {
			p.leaveFoldingToEngine() // which makes word characters of the Kelvin sign and long s
		}
	default:
		return false
	}
	return true
}

func (p *parser) lineAnchor(anchor, asLookaround string) {
	if !p.flags.multiline {
		p.out.write(anchor)
		return
	}
	p.traits.lineAnchors = true
	p.out.either("(?m:"+anchor+")", asLookaround)
}

// lookaround = ( "(?=" | "(?!" | "(?<=" | "(?<!" ) groupBody
func (p *parser) lookaround(openerLength int) shape {
	p.traits.backtracks = true
	p.out.write("(?:") // so that a quantifier may follow
	p.out.write(p.rest[:openerLength])
	p.rest = p.rest[openerLength:]
	p.groupBody()
	p.out.write(")")
	return zeroWidth()
}

// atom = "." | group | class | atomEscape | character
func (p *parser) atom() shape {
	if _, _, isCount := p.count(); isCount {
		p.fail("nothing to repeat")
		return shape{}
	}
	switch char := p.next(); char {
	case '.':
		p.dot()
	case '(':
		return p.group()
	case '[':
		return p.class()
	case '\\':
		return p.atomEscape()
	case '*', '+', '?':
		p.fail("nothing to repeat")
	case '{', '}', ']':
		if p.flags.unicode {
			p.fail("unescaped '" + string(char) + "'")
		}
		p.literal(char)
	default:
		p.literal(char)
	}
	return oneChar()
}

func (p *parser) dot() {
	if p.flags.dotAll {
		p.out.everything(true)
	} else {
		p.out.either(`[^\n\r\x{2028}\x{2029}]`, `[^\n\r\u2028\u2029]`)
	}
}

func (p *parser) literal(char rune) {
	if p.flags.ignoreCase && p.out.syntax != noSyntax {
		p.writeSet(charSet{ranges: []charRange{{char, char}}}, false)
	} else {
		p.out.char(char)
	}
}

// group = "(" [ "?:" | "?<" groupName ] groupBody
func (p *parser) group() shape {
	if p.accept("?:") {
		p.out.write("(?:")
		return p.groupBody()
	}
	if p.groups.count++; p.groups.count > maxGroups {
		p.fail("too many groups")
	}
	if p.accept("?<") {
		p.nameGroup(p.groupName())
	} else if p.sees("?") {
		p.fail("invalid group")
	}
	p.out.either("(?:", "(")
	return p.groupBody()
}

func (p *parser) nameGroup(name string) {
	if p.groups.byName[name] != 0 {
		p.fail("duplicate group name")
	}
	if p.groups.byName == nil {
		p.groups.byName = map[string]int{}
	}
	p.groups.byName[name] = p.groups.count
}

// groupBody = disjunction ")"
func (p *parser) groupBody() shape {
	p.enter()
	body := p.disjunction()
	p.leave()
	if !p.accept(")") {
		p.fail("unterminated group")
	}
	p.out.write(")")
	return body
}

// quantifier = ( "*" | "+" | "?" | count ) [ "?" ]
func (p *parser) quantifier(atom shape) shape {
	least, most, found := 0, unbounded, true
	switch {
	case p.accept("*"):
	case p.accept("+"):
		least = 1
	case p.accept("?"):
		most = 1
	default:
		least, most, found = p.count()
	}
	if !found {
		return atom
	}
	if least > most {
		p.fail("numbers out of order in {} quantifier")
	}
	copies := least + 1
	p.out.write("{")
	p.out.number(min(least, unbounded-1))
	p.out.write(",")
	if most != unbounded {
		p.out.number(most)
		copies = most
	}
	p.out.write("}")
	if p.accept("?") {
		p.out.write("?")
	}
	p.traits.repeatsEmpty = p.traits.repeatsEmpty || atom.nullable && most > least
	return shape{atom.nullable || least == 0, capSize((atom.size + 1) * min(copies, maxLinearCount))}
}

// count = "{" decimal [ "," [ decimal ] ] "}"
//
// It reads nothing unless all of it is there.
func (p *parser) count() (least, most int, found bool) {
	start := p.rest
	if !p.accept("{") {
		return 0, 0, false
	}
	least, found = p.decimal()
	most = least
	if p.accept(",") {
		var bounded bool
		if most, bounded = p.decimal(); !bounded {
			most = unbounded
		}
	}
	if !found || !p.accept("}") {
		p.rest = start
		return 0, 0, false
	}
	return least, most, true
}

// decimal = digit { digit }
func (p *parser) decimal() (n int, found bool) {
	for p.seesDigit('9') {
		n, found = int(min(int64(n)*10+int64(p.next()-'0'), unbounded)), true
	}
	return n, found
}

func (p *parser) seesDigit(highest byte) bool {
	return p.rest != "" && '0' <= p.rest[0] && p.rest[0] <= highest
}

// capSize keeps a size from overflowing. Past the limit, how far does not matter.
func capSize(size int) int { return min(size, maxLinearSize+1) }
