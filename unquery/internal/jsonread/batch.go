package jsonread

import "github.com/triglot/triglot/unquery/internal/value"

// batch is the documents at the start of a text.
type batch struct {
	parser  parser
	docs    []value.Value
	end     int    // where the text that is not in docs starts
	stopped *fault // why the batch ends before the text does
	full    bool   // the batch ends only because it has enough documents
}

// maxBatch bounds the memory that a block of tiny documents takes.
const maxBatch = 1 << 13

// parse ::= ( space document )* space
func (b *batch) parse(text string, final bool, config *Config) {
	p := &b.parser
	p.reset(text, final)
	p.maxDepth, p.outer = config.MaxDepth, 0
	b.docs, b.end, b.full = b.docs[:0], 0, false
	b.stopped = p.attempt(func() {
		for b.passSpace(); b.end < len(text); b.passSpace() {
			if b.full = len(b.docs) == maxBatch; b.full {
				return
			}
			doc, end := p.document(b.end, config.Shape)
			if end-b.end > config.MaxSize {
				panic(&fault{b.end, ErrTooLarge})
			}
			b.docs, b.end = append(b.docs, doc), end
		}
	})
}

// passSpace moves b.end one comment at a time, so that a long run of them is
// never held as the start of a document.
func (b *batch) passSpace() {
	for {
		switch b.parser.peek(b.end) {
		case ' ', '\t', '\r', '\n':
			b.end++
		case '/':
			b.end = b.parser.comment(b.end)
		default:
			return
		}
	}
}
