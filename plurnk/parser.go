package plurnk

import "strings"

// How the parser works
//
// The parser divides a text into items: statements, broken statements, and the
// text between them. It is a recursive-descent parser with one method for each
// rule of the grammar, but the methods do not call each other. Each reads as far
// as it can, sets p.state to the rule that comes next, and returns true. When the
// input runs out it returns false, and p.pos keeps its place. So one parser
// serves both Parse, which has all the text, and Stream, which gets it in pieces.
//
// Take this text:
//
//	Done. <<EDIT1(a.txt)<2>:hi:EDIT1
//
//  1. text looks for an opener, which is "<<" and the name of an operation. It
//     finds "<<EDIT", and "Done. " becomes a text item.
//  2. openTag reads the suffix, "1". The close tag must then be ":EDIT1".
//  3. header sees "(" and hands over to path, then "<" and hands over to
//     lineMarker. The signal, the path and the line marker are the header's
//     slots. Only their offsets are noted, and nothing is copied.
//  4. header sees ":", and body searches for the close tag. Nothing else in a
//     body has any meaning.
//  5. endItem (parser_item.go) calls statement (visitor.go), which converts and
//     checks the slots and builds an *Edit. The parser then returns to step 1.
//
// Had a piece ended after "<<ED" or ":EDIT", the method would have waited there,
// since only the next bytes can say what those are. No method decides on less
// than it needs, and so the items do not depend on where the text was cut.
//
// Three things leave this course. After an error in a header, parser_recovery.go
// finds the end of the statement. An item over the size limit is passed over by
// parser_overflow.go. And under the reading options, parser_prose.go does step 1.

// Parse reads a whole text as the specification defines it, under the default
// [Limits]. It never fails: a broken statement becomes an error item. Bodies and
// text are substrings of src, byte for byte.
//
// Parse also finds the statements that a model only rehearses in its reasoning
// or shows in a Markdown fence. To act on a model's output, use [ParseWith].
func Parse(src string) Result { return ParseWith(src) }

// ParseWith is [Parse] with options: [Tolerant], [SkipReasoning], [SkipFences]
// and [WithLimits]. With any of the first three, a missing close tag is named in
// the error's Message too.
func ParseWith(src string, opts ...Option) Result {
	// Sizing the list from a sample spares a typical turn all regrowth.
	statements := min(strings.Count(src[:min(len(src), 8<<10)], "<<"), 64)
	p := newParser(settingsOf(opts))
	p.items = make([]Item, 0, 2*statements+1)
	p.input = src
	return p.finish()
}

type parser struct {
	settings
	lookahead int // the most bytes needed to tell what a "<" in text begins

	items []Item
	tail  *Tail

	input    string   // from the start of the item in progress
	offset   int      // of input in the whole text
	position Position // of input in the whole text
	ended    bool     // no more input will come

	src string // the part of input that the rules may read; see limitSource
	eof bool   // src reaches the end of the whole text

	progress
	prose    prose       // where text stands, under the reading options
	suffix   string      // of the statement in progress
	err      *ParseError // why it is broken
	overflow *overflow   // set once the item has outgrown MaxItemSize

	onSkip func(region) // if not nil, is told of each fence and piece of reasoning
}

// A progress is what has been read of one item. Its offsets are into the
// parser's src. It holds no pointers, which makes it cheap to write and to clear.
type progress struct {
	state state
	pos   int // the next byte to read

	op         opCode
	slots      uint8 // bit 1<<state is set for each slot that has been opened
	slotStart  int   // of the content of the latest slot, or of the body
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

// A state names the rule to go on with. The slots are in their order in a header.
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

func newParser(s settings) parser {
	return parser{settings: s, lookahead: s.maxLookahead(), position: Position{Line: 1}}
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
	p.limitSource()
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
		if p.readsProse() {
			return p.proseText()
		}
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

// limitSource sets src to the input, but to no more of it than MaxItemSize and
// the few bytes needed to see that an item ends there. An item that is too long
// is thus refused at the same byte, whether it came whole or in pieces.
func (p *parser) limitSource() {
	size := len(p.input)
	if p.overflow == nil && size-p.lookahead > p.limits.MaxItemSize {
		size = p.limits.MaxItemSize + p.lookahead
	}
	p.src, p.eof = p.input[:size], p.ended && size == len(p.input)
}
