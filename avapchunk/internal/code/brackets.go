package code

import "strings"

// A bracket is an opening one, with the offset of its partner.
type bracket struct {
	open, close int32
}

const neverCloses = -1

// matchBrackets pairs all the brackets of a blanked text in one pass, which is
// what keeps the search for a close linear. A closing bracket abandons those of
// other kinds that opened since its partner; one without a partner is ignored.
func matchBrackets(text string) []bracket {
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

// An extent is a line together with those that its brackets draw in.
type extent struct {
	last     int
	unclosed int  // the offset of the bracket that ended it by never closing, or neverCloses
	hasBody  bool // a brace that may open a block's body stands in it
	bodyEnds bool // and closes in it
}

// extend finds the extent of a line. With allowBody, a brace outside all other
// brackets draws in no lines, since it may open the body of a block.
func (p *parser) extend(line int, allowBody bool) extent {
	for p.bracket < len(p.brackets) && int(p.brackets[p.bracket].open) < p.text.Start(line) {
		p.bracket++
	}
	e := extent{last: line, unclosed: neverCloses}
	var body bracket
	passed := int32(-1) // the brackets up to here lie inside another
	for _, b := range p.brackets[p.bracket:] {
		if int(b.open) > p.text.End(e.last) || e.unclosed != neverCloses {
			break
		}
		switch {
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

// unclosedMessage is the warning about an opening bracket.
func unclosedMessage(opener byte) string {
	return [...]string{`"(" never closes`, `"[" never closes`, `"{" never closes`}[kindOf(opener)]
}
