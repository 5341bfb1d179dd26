package plurnk

import (
	"slices"
	"strings"
)

// Parse reads a whole text under the default [Limits]; for others, feed it to a
// [Stream]. It never fails: a broken statement becomes an error item. Bodies and
// text are substrings of src, byte for byte.
func Parse(src string) Result {
	// Sizing the list from a sample spares a typical turn all regrowth.
	statements := min(strings.Count(src[:min(len(src), 8<<10)], "<<"), 64)
	p := newParser(Limits{})
	p.items = make([]Item, 0, 2*statements+1)
	p.input = src
	return p.finish()
}

// A parser is a recursive-descent parser turned inside out so that it can stop
// anywhere. Each production is a method that reads as far as the input allows
// and names its successor in state. It returns false, having kept its place,
// when it needs more input, so no byte is read twice for want of the next.
type parser struct {
	limits Limits
	items  []Item
	tail   *Tail

	input    string   // from the start of the item in progress
	offset   int      // of input in the whole text
	position Position // of input in the whole text
	ended    bool     // no more input will come

	src string // the part of input that the item may span
	eof bool   // src reaches the end of the whole text

	draft
	suffix   string      // of the statement in progress
	err      *ParseError // why it is broken
	overflow *overflow   // set once the item has outgrown MaxItemSize
}

// A draft is the progress through one item. Its offsets are into the parser's
// src. It holds no pointers, which makes it cheap to write and to clear.
type draft struct {
	state state
	pos   int // the next byte to read

	op         opCode
	lastSlot   state // the latest slot that was opened
	slotStart  int   // of the content of that slot, or of the body
	signalSpan span
	pathSpan   span
	markerSpan span
	tagMatched int // bytes of the close tag seen at pos
}

// A span is the content of a slot. It is zero where the slot is absent.
type span struct {
	start, end int
}

func (s span) in(src string) string { return src[s.start:s.end] }

// A state names the production to resume. The slots are in their order.
type state uint8

const (
	inText state = iota
	inSuffix
	inHeader
	inSignal
	inPath
	inMarker
	inBody
	inBrokenHeader
	inLostStatement
)

func newParser(limits Limits) parser {
	return parser{limits: limits.withDefaults(), position: Position{Line: 1}}
}

// finish reads to the end of the text.
func (p *parser) finish() Result {
	p.ended = true
	p.run()
	if len(p.items) == 0 {
		p.items = []Item{}
	}
	return Result{Items: p.items, UnparsedTail: p.tail}
}

// run reads all the input there is.
func (p *parser) run() {
	p.frame()
	for {
		for p.resume() {
		}
		if len(p.src) == len(p.input) {
			break
		}
		p.refuseOversized()
	}
	if p.overflow != nil {
		p.dropScanned()
	}
}

// document = { text | statement } .
func (p *parser) resume() bool {
	switch p.state {
	case inText:
		return p.text()
	case inSuffix:
		return p.openTag()
	case inHeader:
		return p.header()
	case inSignal:
		return p.signal()
	case inPath:
		return p.path()
	case inMarker:
		return p.lineMarker()
	case inBody:
		return p.body()
	case inBrokenHeader:
		return p.brokenHeader()
	default:
		return p.lostStatement()
	}
}

// frame shows the productions no more than the largest item and the opener
// that would end it. They then stop at the same byte however the text was cut.
func (p *parser) frame() {
	size := len(p.input)
	if p.overflow == nil && size-openerSize > p.limits.MaxItemSize {
		size = p.limits.MaxItemSize + openerSize
	}
	p.src, p.eof = p.input[:size], p.ended && size == len(p.input)
}

// consume moves past the first size bytes of the input.
func (p *parser) consume(size int) {
	p.position = p.position.after(p.input[:size])
	p.offset += size
	p.input = p.input[size:]
	p.pos -= size
	p.frame()
}

// endItem completes the item in progress, which is size bytes long.
func (p *parser) endItem(size int) {
	switch rest := p.overflow; {
	case rest != nil && p.offset+size > rest.restOffset:
		p.addItem(rest.restPosition, rest.restOffset, p.offset+size)
	case rest == nil && size > 0:
		p.fill(p.addItem(p.position, p.offset, p.offset+size), size)
	}
	if p.suffix != "" || p.err != nil || p.overflow != nil {
		p.suffix, p.err, p.overflow = "", nil, nil
	}
	p.consume(size)
	p.draft = draft{}
}

// addItem builds the item in place: copying a whole one into the list costs a
// write barrier for each of its pointers.
func (p *parser) addItem(position Position, start, end int) *Item {
	count := len(p.items)
	if count == cap(p.items) {
		p.items = slices.Grow(p.items, p.itemsToCome())
	}
	p.items = p.items[:count+1]
	item := &p.items[count]
	item.Position, item.Start, item.End = position, start, end
	return item
}

// itemsToCome guesses from the items so far, so that a long list is seldom
// copied, and yet a dense start cannot claim much that will not be used.
func (p *parser) itemsToCome() int {
	count := len(p.items)
	return max(count/2+1, min(len(p.input)/max(p.offset/(count+1), 1)+1, 16*count))
}

func (p *parser) fill(item *Item, size int) {
	err := p.err
	switch {
	case err != nil:
	case size > p.limits.MaxItemSize:
		err = p.oversized()
	case p.state == inText:
		item.Text = p.src[:size]
	default:
		item.Statement, err = p.statement()
	}
	if err != nil {
		item.Err, item.Position = err, err.Position
	}
}
