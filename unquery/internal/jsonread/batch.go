package jsonread

import (
	"slices"

	"github.com/triglot/triglot/unquery/internal/feed"
	"github.com/triglot/triglot/unquery/internal/value"
)

// state says what may come next in an input, at a place outside any document or row.
type state uint8

const (
	beforeDocument state = iota
	beforeFirstRow       // after the '[' of an array that is read as rows
	beforeRow            // after a comma
	afterRow             // before a comma or the ']'
)

// ending is why a batch ends where it does.
type ending uint8

const (
	textUsed    ending = iota // no more than the start of a value is left
	batchFull                 // the values take enough memory
	longValue                 // the next value is longer than a block, or than MaxSize
	arrayClosed               // the last row and the ']' have been passed
)

// batch is the documents, or the rows, at the start of a text.
type batch struct {
	from state // at the start of the text

	values  []value.Value
	size    int // of the values, in memory
	longest int // text of a value

	end    int      // in the text
	span   position // from the start of the text to end
	to     state    // at end
	ending ending
	fault  *fault // what is wrong with the text after end, if anything

	prepared feed.Prepared
	parser   parser
	builder  builder
}

// What the values of a batch should take in memory, and the most that they may,
// in blocks. A block of digits and commas would take twelve.
const usualBatchSize, maxBatchSize = 3, 8

// parse fills the batch from text, which is final if no more input follows.
func (b *batch) parse(text string, final bool, config *Config) {
	p := &b.parser
	p.reset(text, final)
	p.maxDepth, p.outer = config.MaxDepth, b.from.depth()
	b.values, b.size, b.longest, b.prepared = b.values[:0], 0, 0, nil
	b.end, b.to, b.ending = 0, b.from, textUsed
	b.fault = p.attempt(func() {
		if b.passSpace() && b.from != afterRow {
			b.begin(config)
		}
		for b.ending == textUsed && b.passSpace() {
			b.step(config)
		}
	})
	if b.fault.needsMore() {
		b.fault = nil
	}
	b.span = spanOf(text[:b.end])
}

// begin is a quicker start than step, where a value comes next.
func (b *batch) begin(config *Config) {
	// The first value may be too long for the text, and building a block of it
	// only to find that out could take many times the block's memory.
	if p := &b.parser; !p.final && isOpener(p.peek(b.end)) {
		b.passValue(config.longest(), p.skip)
	}
	if b.ending == textUsed && config.fast() {
		b.takeFast(config)
	}
}

// takeFast adds the values that a builder can take, and leaves the rest to the
// parser. It takes the text a stretch at a time, which with its marks stays in the
// core's cache.
func (b *batch) takeFast(config *Config) {
	const stretches = 8 // in a block of the usual size
	for size := config.blockSize() / stretches; size <= 2*config.blockSize(); {
		start := b.end
		end := min(len(b.parser.text), start+size)
		if b.takeStretch(config, end); end == len(b.parser.text) {
			return
		}
		if b.end-start <= size/2 { // the values are long, or the builder has given up
			size = 4 * max(size, 1)
		}
	}
}

// takeStretch adds the values that end before end.
func (b *batch) takeStretch(config *Config, end int) {
	p, fast, start := &b.parser, &b.builder, b.end
	fast.start(p, p.text[start:end])
	most, rows := config.longest(), b.from != beforeDocument
	// Marks show where a container ends, and where a row does if a comma follows.
	for k := 0; b.size <= maxBatchSize*config.blockSize() && (rows || isOpener(fast.mark(k))); {
		var v value.Value
		if v, k = fast.value(b.end-start, k, config.Shape, p.maxDepth-p.outer); rows {
			k = fast.pass(k, ',')
		}
		if k == gaveUp || start+fast.after(k-1)-b.end > most {
			break
		}
		if b.add(v, start+fast.after(k-1)); rows {
			b.to = beforeRow
		}
	}
}

// depth returns how many arrays are open.
func (s state) depth() int { return int(min(s, 1)) }

// passSpace moves b.end one comment at a time, so that a long run of them is
// never held as the start of a value. It reports whether there is more to parse.
func (b *batch) passSpace() bool {
	for p := &b.parser; ; {
		switch p.peek(b.end) {
		case ' ', '\t', '\r', '\n':
			b.end++
		case '/':
			b.end = p.comment(b.end)
		default:
			return b.end < len(p.text) || p.final && b.to != beforeDocument
		}
	}
}

// step passes one value, comma or closing bracket.
func (b *batch) step(config *Config) {
	switch p := &b.parser; {
	case (b.to == beforeFirstRow || b.to == afterRow) && p.peek(b.end) == ']':
		b.end, b.to, b.ending = b.end+1, beforeDocument, arrayClosed
	case b.to == afterRow:
		b.end, _ = p.next(b.end, ']')
		b.to = beforeRow
	case b.size > maxBatchSize*config.blockSize():
		b.ending = batchFull
	default:
		b.addValue(config)
	}
}

// addValue parses the next value, unless it is long.
func (b *batch) addValue(config *Config) {
	var v value.Value
	end := b.passValue(config.longest(), func(start int) (end int) {
		v, end = b.parser.topValue(start, config.Shape)
		return end
	})
	if b.ending == textUsed {
		b.add(v, end)
		b.to = b.to.afterValue()
	}
}

// passValue calls pass for the next value, and ends the batch if that is longer
// than most. The parser sees only enough to tell, so that the outcome does not
// depend on how much text happens to have been read.
func (b *batch) passValue(most int, pass func(start int) (end int)) int {
	p := &b.parser
	text, final := p.text, p.final
	if len(text)-b.end > most {
		p.text, p.final = text[:b.end+most+1], false
		b.ending = longValue // which stands if the parser runs out of text
	}
	end := pass(b.end)
	if p.text, p.final = text, final; end-b.end <= most {
		b.ending = textUsed
	}
	return end
}

// add adds the value whose text goes up to end.
func (b *batch) add(v value.Value, end int) {
	if len(b.values) == cap(b.values) {
		b.values = slices.Grow(b.values, len(b.values)) // append leaves more garbage behind
	}
	b.values, b.size = append(b.values, v), b.size+v.Size()
	b.end, b.longest = end, max(b.longest, end-b.end)
}

func (s state) afterValue() state {
	if s == beforeDocument {
		return s
	}
	return afterRow
}

// forConsumer returns the values as a Consumer takes them.
func (b *batch) forConsumer() feed.Batch {
	return feed.Batch{Values: b.values, Rows: b.from != beforeDocument}
}
