package code

import (
	"cmp"
	"slices"
	"strings"
)

// A bracket is the offsets of an opening bracket and its partner. The quotes of
// a string that spans lines count as brackets too.
type bracket struct {
	open, close int32
}

const neverCloses = -1

// matchBrackets pairs all the brackets of a blanked text in one pass, which is
// what keeps the search for a close linear. A closing bracket abandons those of
// other kinds that opened since its partner; one without a partner is ignored.
func matchBrackets(text string, longStrings []bracket) []bracket {
	brackets := make([]bracket, 0, strings.Count(text, "(")+strings.Count(text, "[")+strings.Count(text, "{"))
	var stack []int32
	var waiting [3]int // by kind
	for i := range len(text) {
		switch c := text[i]; c {
		case '(', '[', '{':
			stack = append(stack, int32(len(brackets)))
			brackets = append(brackets, bracket{int32(i), neverCloses})
			waiting[kindOf(c)]++
		case ')', ']', '}':
			for kind := kindOf(c); waiting[kind] > 0; {
				top := &brackets[stack[len(stack)-1]]
				stack = stack[:len(stack)-1]
				topKind := kindOf(text[top.open])
				if waiting[topKind]--; topKind == kind {
					top.close = int32(i)
					break
				}
			}
		}
	}
	if len(longStrings) > 0 {
		brackets = append(brackets, longStrings...)
		slices.SortFunc(brackets, func(a, b bracket) int { return cmp.Compare(a.open, b.open) })
	}
	return brackets
}

func kindOf(c byte) int {
	switch c {
	case '(', ')':
		return 0
	case '[', ']':
		return 1
	}
	return 2
}

// An extent is a line together with those that continue it, because a bracket is
// open or because the line before matches the config's line_continuation.
type extent struct {
	last     int
	unclosed int  // the offset of the bracket that ended it by never closing, or neverCloses
	hasBody  bool // a brace that may open a block's body stands in it
	bodyEnds bool // and closes in it
}

// extend finds the extent of a line. With allowBody, a brace outside all other
// brackets continues nothing, since it may open the body of a block.
func (p *parser) extend(line int, allowBody bool) extent {
	for p.bracket < len(p.brackets) && int(p.brackets[p.bracket].open) < p.text.Start(line) {
		p.bracket++
	}
	e := extent{last: line, unclosed: neverCloses}
	var body bracket
	passed := int32(-1) // the brackets up to here lie inside another
	for rest := p.brackets[p.bracket:]; e.unclosed == neverCloses; {
		if len(rest) == 0 || int(rest[0].open) > p.text.End(e.last) {
			bodyIsOpen := e.hasBody && (body.close == neverCloses || int(body.close) > p.text.End(e.last))
			next := p.continuation(e.last)
			if bodyIsOpen || next == noLine {
				break
			}
			e.last = next
			continue
		}
		b := rest[0]
		switch rest = rest[1:]; {
		case b.open < passed:
		case allowBody && p.clean[b.open] == '{' && (!e.hasBody || body.close != neverCloses && body.close < b.open):
			body, e.hasBody = b, true
		case b.close == neverCloses:
			e.unclosed = int(b.open)
		default:
			for passed = b.close; p.text.End(e.last) < int(b.close); {
				e.last++
			}
		}
	}
	e.bodyEnds = e.hasBody && body.close != neverCloses && int(body.close) < p.text.End(e.last)
	return e
}

// continuation returns the line of code that carries the given one on, or noLine.
func (p *parser) continuation(line int) int {
	continues := p.language.Lexer.Continuation
	if continues == nil || !p.matcher.Match(continues, strings.TrimRight(p.joined(line, line), " \t")) {
		return noLine
	}
	// After a trailing comma, a "}" ends the block around the line.
	if next := p.nextCode(line + 1); next < p.text.Lines() && !p.startsWith(next, "}") {
		return next
	}
	return noLine
}

// unclosedMessage is the warning about an opening bracket.
func unclosedMessage(opener byte) string {
	return [...]string{`"(" never closes`, `"[" never closes`, `"{" never closes`}[kindOf(opener)]
}
