package pattern

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	// maxDepth keeps the recursion of the parser, and of the engines, shallow.
	maxDepth = 100
	// maxRanges bounds the work of compiling, where each \w is some 750 ranges.
	maxRanges = 200_000
)

// A parser reads the syntax of Python's re module. Its first error sticks and
// ends the input, so that the productions need not pass errors up.
type parser struct {
	source string
	rest   string
	flags  flags
	depth  int
	ranges int    // in all the classes so far
	closed []bool // for each capture group, whether its ")" has been read
	names  map[string]int
	err    error
}

type flags struct {
	ascii, ignoreCase, multiline, dotAll, verbose bool
}

// pattern = { globalFlags } alternation
func parse(source string) (tree *node, groups int, err error) {
	p := parser{source: source, rest: source, names: map[string]int{}}
	for p.globalFlags() {
		p.skipIgnored()
	}
	tree = p.alternation()
	if p.rest != "" {
		p.fail("unbalanced parenthesis")
	}
	return tree, len(p.closed), p.err
}

// alternation = sequence { "|" sequence }
func (p *parser) alternation() *node {
	branches := []*node{p.sequence()}
	for p.accept("|") {
		branches = append(branches, p.sequence())
	}
	if len(branches) == 1 {
		return branches[0]
	}
	return &node{op: opAlternation, subs: branches}
}

// sequence = { repeat }
func (p *parser) sequence() *node {
	sequence := &node{op: opSequence}
	for p.skipIgnored(); p.rest != "" && p.rest[0] != '|' && p.rest[0] != ')'; p.skipIgnored() {
		sequence.subs = append(sequence.subs, p.repeat())
	}
	return sequence
}

// repeat = atom [ quantifier [ "?" | "+" ] ]
func (p *parser) repeat() *node {
	if _, _, ok := p.quantifier(); ok {
		return p.fail("nothing to repeat")
	}
	atom := p.atom()
	if p.ranges += len(atom.chars) / 2; p.ranges > maxRanges {
		return p.fail("too many character classes")
	}
	if opTextEnd <= atom.op && atom.op < opSpecialGroup {
		return atom // an anchor cannot be repeated
	}
	p.skipIgnored()
	least, most, ok := p.quantifier()
	if !ok {
		return atom
	}
	repeat := &node{op: opRepeat, subs: []*node{atom}, min: least, max: most, lazy: p.accept("?")}
	if !repeat.lazy && p.accept("+") {
		return &node{op: opSpecialGroup, opening: "(?>", subs: []*node{repeat}}
	}
	return repeat
}

// quantifier = "*" | "+" | "?" | counts
func (p *parser) quantifier() (least, most int, ok bool) {
	switch {
	case p.accept("*"):
		return 0, unbounded, true
	case p.accept("+"):
		return 1, unbounded, true
	case p.accept("?"):
		return 0, 1, true
	}
	return p.counts()
}

// counts = "{" digits "}" | "{" [ digits ] "," [ digits ] "}"
func (p *parser) counts() (least, most int, ok bool) {
	start := p.rest
	if strings.HasPrefix(p.rest, "{}") || !p.accept("{") {
		return 0, 0, false
	}
	low := p.span(decimalDigits, len(p.rest))
	high := low
	if p.accept(",") {
		high = p.span(decimalDigits, len(p.rest))
	}
	if !p.accept("}") {
		p.rest = start // a brace that counts nothing is an ordinary character
		return 0, 0, false
	}
	least, most = p.count(low, 0), p.count(high, unbounded)
	if most != unbounded && most < least {
		p.fail("the least count is above the most")
	}
	return least, most, true
}

func (p *parser) count(digits string, absent int) int {
	if digits == "" {
		return absent
	}
	n, err := strconv.ParseInt(digits, 10, 31)
	if err != nil {
		p.fail("the count is too large")
	}
	return int(n)
}

// atom = group | class | escape | "." | "^" | "$" | character
func (p *parser) atom() *node {
	switch r := p.next(); {
	case r == '(':
		return p.group()
	case r == '[':
		return p.class()
	case r == '\\':
		return p.escape()
	case r == '.' && p.flags.dotAll:
		return &node{chars: charSet{0, unicode.MaxRune}}
	case r == '.':
		return &node{chars: charSet{'\n', '\n'}.negated()}
	case r == '^':
		return anchor(p.flags.multiline, opLineStart, opTextStart)
	case r == '$':
		return anchor(p.flags.multiline, opLineEnd, opFinalLineEnd)
	default:
		return p.literal(r)
	}
}

func anchor(flag bool, with, without op) *node {
	if flag {
		return &node{op: with}
	}
	return &node{op: without}
}

func (p *parser) literal(r rune) *node {
	return &node{chars: p.withCases(charSet{r, r})}
}

func (p *parser) withCases(set charSet) charSet {
	if p.flags.ignoreCase {
		return set.folded(p.flags.ascii)
	}
	return set
}

// skipIgnored passes over (?#comments), and the layout of a verbose pattern.
func (p *parser) skipIgnored() {
	for {
		switch {
		case p.accept("(?#"):
			p.until(")")
		case p.flags.verbose && p.accept("#"):
			_, p.rest, _ = strings.Cut(p.rest, "\n")
		case !p.flags.verbose || p.span(" \t\n\r\v\f", len(p.rest)) == "":
			return
		}
	}
}

func (p *parser) accept(token string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, token)
	return found
}

func (p *parser) next() rune {
	r, size := utf8.DecodeRuneInString(p.rest)
	if size == 0 {
		p.fail("unexpected end of pattern")
	}
	p.rest = p.rest[size:]
	return r
}

// span reads at most limit of the given ASCII characters.
func (p *parser) span(chars string, limit int) string {
	head := p.rest[:min(limit, len(p.rest))]
	head = head[:len(head)-len(strings.TrimLeft(head, chars))]
	p.rest = p.rest[len(head):]
	return head
}

// until reads up to and including end, and returns what stood before it.
func (p *parser) until(end string) string {
	text, rest, found := strings.Cut(p.rest, end)
	if p.rest = rest; !found {
		p.fail("missing %s", end)
	}
	return text
}

// fail records an error and returns a placeholder for the caller to return.
func (p *parser) fail(format string, args ...any) *node {
	if p.err == nil {
		position := utf8.RuneCountInString(p.source[:len(p.source)-len(p.rest)])
		p.err = fmt.Errorf("%s at position %d", fmt.Sprintf(format, args...), position)
	}
	p.rest = ""
	return &node{op: opSequence}
}
