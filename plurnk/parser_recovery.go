package plurnk

import (
	"strings"

	"github.com/triglot/triglot/plurnk/internal/weburl"
)

// A broken statement gives one error item, which must cover its body too. The
// body may quote other statements, and those must not be run. In
//
//	<<EDIT(notes.md:never run <<EXEC(./):make clean:EXEC here:EDIT
//
// the ")" is missing, and the error item runs to the last ":EDIT".

// fail records an error in the header and starts to look for the statement's end.
func (p *parser) fail(source Source, at int, message string) bool {
	p.err = newParseError(source, p.position.after(p.src[:at]), message)
	p.state = inBrokenHeader
	if colon := bodyColon(p.pathSpan.in(p.src)); colon >= 0 {
		// The path's ")" was forgotten, and the body began there.
		p.pos, p.state = p.pathSpan.start+colon, inBody
	}
	return true
}

func (p *parser) pathLeftOpen() bool {
	if colon := bodyColon(p.pathSpan.in(p.src)); colon >= 0 {
		return p.fail(SourceParser, p.pathSpan.start+colon, "expected ')'; got ':'")
	}
	return p.fail(SourceParser, p.pos, "expected ')'; got end of line")
}

// pathHoldsBody reports whether a path that runs to the end of input holds the
// close tag. If so its ")" was forgotten; if not, the input was cut short.
func (p *parser) pathHoldsBody() bool {
	return holdsCloseTag(p.pathSpan.in(p.src), p.op.closer()+p.suffix)
}

// holdsCloseTag reports whether text holds tag with no word character after it.
func holdsCloseTag(text, tag string) bool {
	for {
		_, rest, found := strings.Cut(text, tag)
		if !found || rest == "" || !isWordByte(rest[0]) {
			return found
		}
		text = rest
	}
}

// bodyColon returns the offset of a path's first colon other than its scheme's,
// or -1.
func bodyColon(path string) int {
	from := 0
	if size := weburl.SchemeSize(path); size > 0 && startsAuthority(path[size:]) {
		from = size + 1
	}
	if colon := strings.IndexByte(path[from:], ':'); colon >= 0 {
		return from + colon
	}
	return -1
}

// startsAuthority tells a URL's "://" from a body that opens with a "// comment".
func startsAuthority(text string) bool {
	return strings.HasPrefix(text, "://") && !strings.HasPrefix(text, ":// ")
}

// brokenHeader = { any byte } , up to an opener, the body's ":" or the end of input .
func (p *parser) brokenHeader() bool {
	for ; p.pos < len(p.src); p.pos++ {
		switch rest := p.src[p.pos:]; rest[0] {
		case '<':
			op, certain := p.opener()
			if op != noOp && p.mayOpenSkippedText(p.src[:p.pos]) {
				p.state = inLostStatement // the opener may be a rehearsal or an example
				return true
			}
			if op != noOp {
				p.beginStatement(op)
			}
			if op != noOp || !certain {
				return certain
			}
		case ':':
			if !p.eof && (rest == ":" || rest == ":/" || rest == "://") {
				return false // too soon to tell
			}
			if !startsAuthority(rest) || !endsInScheme(p.src[:p.pos]) {
				p.state = inBody
				return true
			}
		}
	}
	return p.needMore("':'")
}

// endsInScheme reports whether text ends in a scheme where a path could begin:
// after a space, a slot or a quote, but not inside a file's name or a signal.
func endsInScheme(text string) bool {
	start := len(text)
	for start > 0 && weburl.IsSchemeByte(text[start-1]) {
		start--
	}
	return start > 0 && start < len(text) && isLetter(text[start]) &&
		(isSpace(text[start-1]) || strings.IndexByte("()]<>{\"'`", text[start-1]) >= 0)
}

// lostStatement = { any byte } , when the end of the statement cannot be known .
func (p *parser) lostStatement() bool {
	p.pos = len(p.src)
	return p.needMore("close tag")
}

// needMore waits for input. At the end of input it gives up on the statement,
// which becomes the unparsed tail.
func (p *parser) needMore(expected string) bool {
	if !p.eof {
		return false
	}
	from, tag := p.position, shortLine(string(p.op.name())+p.suffix)
	switch {
	case p.overflow != nil:
		from = p.overflow.itemPosition
	case p.err != nil: // the first error stands
	case p.state != inBody:
		// Recovery may yet find the close tag inside a path that was left open.
		return p.fail(SourceParser, len(p.src), "expected "+expected+"; got end of input")
	default:
		p.err = newParseError(SourceParser, p.position.after(p.src), missingCloseTag)
		p.err.CloseTag = ":" + tag
		if p.readsProse() {
			p.err.Message = p.err.messageWithTag()
		}
	}
	p.tail = &Tail{From: from, Reason: tag + neverClosed}
	p.endItem(len(p.src))
	return false
}
