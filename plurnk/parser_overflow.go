package plurnk

import "strings"

// An overflow is an item that has outgrown MaxItemSize. Its error is reported at
// once. The rest is scanned for its end without being kept, and then reported as
// a text item with no text, so that the ranges still cover the input.
type overflow struct {
	itemPosition Position
	restPosition Position
	restOffset   int
}

func (p *parser) oversized() *ParseError {
	err := limitError("item is longer", "MaxItemSize", p.limits.MaxItemSize)
	return newParseError(SourceLexer, p.position, err.Error())
}

// refuseOversized reports the item in progress and starts to pass over its rest.
func (p *parser) refuseOversized() {
	if p.err == nil {
		p.err = p.oversized()
	}
	item := Item{Err: p.err, Position: p.err.Position, Start: p.offset}
	state := p.state
	if state != inText && state != inBody {
		state = inLostStatement
	}
	p.progress = progress{state: state, pos: p.pos, op: p.op, tagMatched: p.tagMatched}
	p.suffix = strings.Clone(p.suffix) // to let go of the buffer that it points into
	p.err, p.overflow = nil, &overflow{itemPosition: p.position}
	p.dropScanned()
	p.overflow.restPosition, p.overflow.restOffset = p.position, p.offset
	item.End = p.offset
	p.items = append(p.items, item)
}

// dropScanned forgets what has been read, but never half a character, which
// would upset the column.
func (p *parser) dropScanned() {
	p.consume(len(trimPartialRune(p.src[:p.pos])))
}
