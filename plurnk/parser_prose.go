package plurnk

import (
	"slices"
	"strings"
)

// Under the reading options, the text between statements is read as prose: it
// may mention an opener, and it may hold reasoning and fences, in which nothing
// is an opener. None of these ends the text item.

// A prose is what must be remembered of the text before pos.
type prose struct {
	previous  byte
	fence     fence
	closing   string // the tag that will end the reasoning; empty outside reasoning
	skipStart int    // where the reasoning or fence began, in the whole text
}

// A region is a piece of reasoning or a fence, by its offsets in the whole text.
type region struct {
	span
	reasoning bool
	closed    bool
}

func (r *reading) readsProse() bool { return r.tolerant || r.skipFences || r.tags != nil }

// maxLookahead returns the most bytes needed to tell what a "<" in text begins.
func (r *reading) maxLookahead() int {
	size := openerSize
	if r.tolerant {
		size += maxMentionSize
	}
	for _, tag := range r.reasoningTags() {
		size = max(size, len(tag.closing))
	}
	return size
}

// prose = { any byte | reasoning | fence } , up to an opener or the end of input .
func (p *parser) proseText() bool {
	if p.pos == 0 && p.overflow == nil {
		p.prose = prose{}
		if p.position.Column > 0 {
			p.prose.fence.part = inRestOfLine
		}
	}
	for p.pos < len(p.src) {
		if p.prose.closing != "" {
			if !p.reasoning() {
				return false
			}
			continue
		}
		c := p.src[p.pos]
		if p.skipFences {
			p.followFence(c)
		}
		if c == '<' && !p.prose.fence.isOpen() {
			op, certain := p.opener()
			if op != noOp {
				p.beginStatement(op)
				return true
			}
			if !certain || !p.openReasoning() {
				return false
			}
		}
		p.prose.previous = c
		p.pos++
	}
	if p.eof {
		if p.prose.closing != "" || p.prose.fence.isOpen() {
			p.reportSkip(false)
		}
		p.endItem(p.pos)
	}
	return false
}

// openReasoning starts to skip reasoning if one of its tags stands at pos. It
// returns false if only more input can tell.
func (p *parser) openReasoning() (certain bool) {
	rest := p.src[p.pos:]
	for _, tag := range p.reasoningTags() {
		mention := tag.opening
		if p.prose.previous == '`' {
			if mention += "`"; strings.HasPrefix(rest, mention) {
				continue
			}
		}
		if !p.eof && len(rest) < len(mention) && strings.HasPrefix(mention, rest) {
			return false
		}
		if strings.HasPrefix(rest, tag.opening) {
			p.prose.closing, p.prose.skipStart = tag.closing, p.offset+p.pos
			break
		}
	}
	return true
}

// reasoning = openingTag { any byte } closingTag .
func (p *parser) reasoning() bool {
	closing := p.prose.closing
	skip := strings.Index(p.src[p.pos:], closing)
	switch {
	case skip >= 0:
		p.pos += skip + len(closing)
		p.reportSkip(true)
		p.prose = prose{} // the answer starts here, as on a new line
	case p.eof:
		p.pos = len(p.src)
	default:
		// Wait at the last bytes that could begin the closing tag.
		p.pos = max(p.pos, len(p.src)-len(closing))
		for !strings.HasPrefix(closing, p.src[p.pos:]) {
			p.pos++
		}
		return false
	}
	return true
}

func (p *parser) followFence(c byte) {
	wasOpen := p.prose.fence.isOpen()
	p.prose.fence.read(c)
	switch isOpen := p.prose.fence.isOpen(); {
	case isOpen && !wasOpen:
		p.prose.skipStart = p.offset + p.pos
	case wasOpen && !isOpen:
		p.reportSkip(true)
	}
}

func (p *parser) reportSkip(closed bool) {
	if p.onSkip != nil {
		p.onSkip(region{span{p.prose.skipStart, p.offset + p.pos}, p.prose.closing != "", closed})
	}
}

// mayOpenSkippedText reports whether reasoning or a fence may begin in text.
func (r *reading) mayOpenSkippedText(text string) bool {
	return r.skipFences && (strings.Contains(text, "```") || strings.Contains(text, "~~~")) ||
		slices.ContainsFunc(r.reasoningTags(), func(tag tagPair) bool { return strings.Contains(text, tag.opening) })
}

// maxMentionSize is how far past an opener isMention looks. A bound keeps a
// Stream from reading the same bytes again without end.
const maxMentionSize = 128

// isMention reports whether the opener that rest follows is only being spoken
// of, as in `<<READ` or "<<EDIT1, <<COPY and so on". certain is false if more
// text could change the answer.
func isMention(rest string) (mention, certain bool) {
	complete := len(rest) >= maxMentionSize
	rest = rest[:min(len(rest), maxMentionSize)]
	for rest != "" && isWordByte(rest[0]) {
		rest = rest[1:]
	}
	for _, quote := range [...]string{"`", `"`, "'", "”", "’"} {
		if strings.HasPrefix(rest, quote) {
			return true, true
		}
		if strings.HasPrefix(quote, rest) {
			return false, complete
		}
	}
	if rest = strings.TrimLeft(rest, " "); rest == "" {
		return false, complete
	}
	return rest[0] == '>' || rest[0] == '|' || rest[0] == ',', true
}
