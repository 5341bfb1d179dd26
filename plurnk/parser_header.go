package plurnk

import (
	"strings"
	"unicode/utf8"
)

// openTag = opener suffix .
// suffix  = { letter | digit | "_" } .
func (p *parser) openTag() bool {
	for ; p.pos < len(p.src); p.pos++ {
		if !isWordByte(p.src[p.pos]) {
			if p.pos > openerSize {
				p.suffix = p.src[openerSize:p.pos]
			}
			p.state = inHeader
			return true
		}
	}
	if p.eof {
		p.suffix = p.src[openerSize:]
	}
	return p.needMore("':'")
}

// header = [ signal ] [ path ] [ lineMarker ] ":" , with any whitespace between .
func (p *parser) header() bool {
	for p.pos < len(p.src) && isSpace(p.src[p.pos]) {
		p.pos++
	}
	if p.pos == len(p.src) {
		return p.needMore("':'")
	}
	var slot state
	switch p.src[p.pos] {
	case '[':
		slot = inSignal
	case '(':
		slot = inPath
	case ':':
		slot = inBody
	case '<':
		double, certain := p.doubleAngle()
		if !certain {
			return false
		}
		if !double {
			slot = inMarker
		}
	}
	// A slot may not follow itself nor, in the strict language, a later one.
	seen := p.slots >> slot
	if p.tolerant {
		seen &= 1
	}
	if slot == inText || seen != 0 {
		return p.unrecognized("statement header")
	}
	p.pos++
	p.state, p.slots, p.slotStart = slot, p.slots|1<<slot, p.pos
	return true
}

// signal = "[" { any byte but "]", ":", whitespace and "<<" } "]" .
func (p *parser) signal() bool {
	for ; p.pos < len(p.src); p.pos++ {
		switch p.src[p.pos] {
		case ']':
			p.signalSpan = p.closeSlot()
			return true
		case ' ':
			if !p.toleratesSpace() {
				return p.unrecognized("signal")
			}
		case ':', '\t', '\n', '\r':
			return p.unrecognized("signal")
		case '<':
			if double, certain := p.doubleAngle(); double || !certain {
				return certain && p.unrecognized("signal")
			}
		}
	}
	return p.needMore("']'")
}

// toleratesSpace reports whether a space at pos is one of those after a comma.
func (p *parser) toleratesSpace() bool {
	return p.tolerant && (p.src[p.pos-1] == ',' || p.src[p.pos-1] == ' ')
}

// path = "(" { any byte but ")", a line end and "<<" } ")" .
func (p *parser) path() bool {
	for p.pos = pathStop(p.src, p.pos); p.pos < len(p.src); p.pos = pathStop(p.src, p.pos+1) {
		p.pathSpan = span{p.slotStart, p.pos}
		switch p.src[p.pos] {
		case ')':
			p.closeSlot()
			return true
		case '<':
			if double, certain := p.doubleAngle(); double || !certain {
				return certain && p.unrecognized("path")
			}
		default:
			return p.pathLeftOpen()
		}
	}
	if p.pathSpan = (span{p.slotStart, p.pos}); p.eof && p.pathHoldsBody() {
		return p.pathLeftOpen()
	}
	return p.needMore("')'")
}

// pathStop returns the offset of the next byte that may end a path.
func pathStop(src string, pos int) int {
	for i, c := range []byte(src[pos:]) {
		if endsPath[c] {
			return pos + i
		}
	}
	return len(src)
}

var endsPath = [256]bool{')': true, '<': true, '\n': true, '\r': true}

// lineMarker = "<" integer [ "-" integer ] ">" .
func (p *parser) lineMarker() bool {
	for ; p.pos < len(p.src); p.pos++ {
		c := p.src[p.pos]
		if tolerated := c == ',' && p.tolerant || c == ' ' && p.toleratesSpace(); !isDigit(c) && c != '-' && !tolerated {
			break
		}
	}
	if p.pos == len(p.src) && !p.eof {
		return false
	}
	if _, _, ok := splitMarker(p.src[p.slotStart:p.pos]); !ok || !strings.HasPrefix(p.src[p.pos:], ">") {
		return p.fail(SourceLexer, p.slotStart-1, "malformed line marker")
	}
	p.markerSpan = p.closeSlot()
	return true
}

// splitMarker divides a marker's text into its integers. last may be empty.
// The text holds a comma only if the parser is tolerant.
func splitMarker(text string) (first, last string, ok bool) {
	size := integerSize(text)
	if size == 0 || size == len(text) {
		return text, "", size > 0
	}
	last = text[size+1:]
	if text[size] == ',' {
		last = strings.TrimLeft(last, " ")
		return text[:size], last, isInteger(last)
	}
	return text[:size], last, text[size] == '-' && isInteger(last)
}

// integer = [ "-" ] digit { digit } .
func integerSize(text string) int {
	digits := strings.TrimPrefix(text, "-")
	count := 0
	for count < len(digits) && isDigit(digits[count]) {
		count++
	}
	if count == 0 {
		return 0
	}
	return len(text) - len(digits) + count
}

func isInteger(text string) bool { return text != "" && integerSize(text) == len(text) }

// closeSlot steps over the closing bracket at pos and returns the slot's content.
func (p *parser) closeSlot() span {
	p.pos++
	p.state = inHeader
	return span{p.slotStart, p.pos - 1}
}

// doubleAngle reports whether another "<" follows the one at pos.
func (p *parser) doubleAngle() (double, certain bool) {
	if p.pos+1 == len(p.src) {
		return false, p.eof
	}
	return p.src[p.pos+1] == '<', true
}

// unrecognized fails at the character at pos, once all of it has arrived.
func (p *parser) unrecognized(where string) bool {
	rest := p.src[p.pos:]
	if !utf8.FullRuneInString(rest) && !p.eof {
		return false
	}
	_, size := utf8.DecodeRuneInString(rest)
	if strings.HasPrefix(rest, "<<") {
		size = len("<<")
	}
	return p.fail(SourceLexer, p.pos, "unrecognized character '"+rest[:size]+"' in "+where)
}
