package plurnk

import "strings"

// text = { any byte } , up to an opener or the end of input .
func (p *parser) text() bool {
	for {
		skip := strings.IndexByte(p.src[p.pos:], '<')
		if skip < 0 {
			break
		}
		p.pos += skip
		op, certain := p.opener()
		if !certain {
			return false
		}
		if op != noOp {
			p.beginStatement(op)
			return true
		}
		p.pos++
	}
	p.pos = len(p.src)
	if p.eof {
		p.endItem(p.pos)
	}
	return false
}

// opener = "<<" op .
//
// It looks at pos without moving, and returns noOp where there is no opener.
// certain is false if only more input can tell.
func (p *parser) opener() (op opCode, certain bool) {
	name, isDouble := strings.CutPrefix(p.src[p.pos:], "<<")
	switch {
	case !isDouble:
		return noOp, p.eof || p.pos+1 < len(p.src)
	case len(name) < opSize:
		return noOp, p.eof || !beginsOp(name)
	}
	op = lookUpOp(name[:opSize])
	if op != noOp && p.tolerant {
		if mention, certain := isMention(name[opSize:]); mention || !certain && !p.eof {
			return noOp, certain
		}
	}
	return op, true
}

// beginStatement ends what came before the opener at pos.
func (p *parser) beginStatement(op opCode) {
	if p.pos > 0 || p.overflow != nil {
		p.endItem(p.pos)
	}
	p.op, p.pos, p.state = op, openerSize, inSuffix
}

// body = { any byte } closeTag .
func (p *parser) body() bool {
	for p.seekCloseTag() {
		end := p.pos + p.tagMatched
		if end == len(p.src) && !p.eof {
			return false // the next byte may yet make it another word
		}
		if end == len(p.src) || !isWordByte(p.src[end]) {
			p.endItem(end)
			return true
		}
		p.pos, p.tagMatched = end, 0
	}
	return p.needMore("close tag")
}

// closeTag = ":" op suffix .
//
// seekCloseTag moves pos to the next close tag and reports whether all of it is
// there. If not, pos is left at the last bytes that could begin one, or at the
// end. The tag has one colon, so after a mismatch no earlier byte can start it.
func (p *parser) seekCloseTag() bool {
	for {
		if p.tagMatched == 0 && !p.seekCloser() {
			return false
		}
		want, have := p.suffix[p.tagMatched-1-opSize:], p.src[p.pos+p.tagMatched:]
		size := min(len(want), len(have))
		if want[:size] == have[:size] {
			p.tagMatched += size
			return size == len(want)
		}
		p.pos, p.tagMatched = p.pos+p.tagMatched, 0
	}
}

// seekCloser does the same for the colon and the operation alone, as in ":EDIT".
func (p *parser) seekCloser() bool {
	closer := p.op.closer()
	if skip := strings.Index(p.src[p.pos:], closer); skip >= 0 {
		p.pos, p.tagMatched = p.pos+skip, len(closer)
		return true
	}
	p.pos = max(p.pos, len(p.src)-opSize)
	for !strings.HasPrefix(closer, p.src[p.pos:]) {
		p.pos++
	}
	return false
}

func isWordByte(c byte) bool { return isLetter(c) || isDigit(c) || c == '_' }
func isLetter(c byte) bool   { return 'a' <= c|0x20 && c|0x20 <= 'z' }
func isDigit(c byte) bool    { return '0' <= c && c <= '9' }
func isSpace(c byte) bool    { return c == ' ' || c == '\t' || c == '\n' || c == '\r' }
