package jsonread

import (
	"strings"

	"github.com/triglot/triglot/unquery/internal/garbage"
	"github.com/triglot/triglot/unquery/internal/value"
)

// largeReader reads a document that does not fit in the window. Each container
// that is open where the window ends is read an element at a time, into pages;
// the elements that do fit are checked and stay text.
type largeReader struct {
	*Reader
	parser parser
	pos    int      // in the window
	origin position // of the document
	passed int      // bytes of the document before the window
	split  []int    // where the containers start that run past the window
	err    error
}

// visitLarge visits the document at which b ran out of text.
func (r *Reader) visitLarge(b *batch, visit func(value.Value) error) error {
	l := largeReader{Reader: r, origin: r.start}
	l.parser.maxDepth = r.config.MaxDepth
	for _, start := range b.parser.open {
		l.split = append(l.split, start-b.end)
	}
	doc := l.value(r.config.Shape)
	if l.checkSize(l.pos); l.err != nil {
		return l.err
	}
	if l.passed > keptBlocks*r.config.blockSize() {
		*b = batch{} // what it built of the first block can be many times that block
	}
	r.consume(l.pos)
	return visit(doc)
}

// value reads the string or container at l.pos, which runs past the window.
// With no shape it keeps nothing.
func (l *largeReader) value(shape *Shape) value.Value {
	if l.window[l.pos] == '"' {
		return l.string(shape != nil)
	}
	return l.container(shape)
}

// string decodes a window at a time, and joins the pieces at the end.
func (l *largeReader) string(keep bool) value.Value {
	p := &l.parser
	unclosed := l.start.errorAfter(l.window[:l.pos], errUnclosedString)
	var pieces []string
	l.pos++
	l.retry(func() {
		defer func(start int) {
			if keep {
				p.unescaped = appendUnescaped(p.unescaped[:0], l.window[start:l.pos])
				pieces = append(pieces, string(p.unescaped))
			}
		}(l.pos)
		for l.pos < len(l.window) && l.window[l.pos] != '"' {
			l.pos = p.stringPart(l.pos)
		}
		p.need(l.pos + 1)
	})
	if l.err == nil && l.pos == len(l.window) {
		l.err = unclosed
	}
	if l.err != nil {
		return value.Value{}
	}
	l.pos++
	text := strings.Join(pieces, "")
	garbage.Collect(len(text))
	return value.NewString(text)
}

func (l *largeReader) container(shape *Shape) (container value.Value) {
	p := &l.parser
	pages := newPageWriter(l.window[l.pos], shape, &l.config)
	l.split = l.split[1:]
	var more bool
	l.retry(func() { l.pos, more = p.enter(l.pos, pages.closer) })
	p.outer++
	for more && l.err == nil {
		l.element(pages)
		l.retry(func() { l.pos, more = p.next(l.pos, pages.closer) })
	}
	if l.err != nil {
		return value.Value{}
	}
	p.outer--
	l.pos++
	container, l.err = pages.container(l.ctx)
	return container
}

// element reads an item, or a member with its key.
func (l *largeReader) element(pages *pageWriter) {
	p := &l.parser
	var key, text string
	l.retry(func() {
		start, i := l.pos, l.pos
		if pages.kind == value.Object {
			start = p.keyStart(i)
			key, i = p.decodeString(start)
			key, i = strings.Clone(key), p.colon(i)
		}
		if i = p.space(i); pages.kind == value.Array {
			start = i
		}
		if end, fits := l.skipIfFits(i); fits {
			text, i = l.window[start:end], end
		}
		l.pos = i
	})
	switch {
	case l.err != nil:
	case text != "":
		pages.addText(key, text)
	default:
		pages.addValue(key, l.value(pages.shapeOf(key)))
	}
}

// skipIfFits passes the value at i, unless it is a container or a long string
// that runs past the window.
func (l *largeReader) skipIfFits(i int) (end int, fits bool) {
	if len(l.split) > 0 && l.split[0] == i {
		return i, false
	}
	p := &l.parser
	stopped := p.attempt(func() { end = p.skip(i) })
	if stopped.needsMore() && len(p.open) > 0 {
		l.split = append(l.split[:0], p.open...)
		return i, false
	}
	if stopped.needsMore() && p.peek(i) == '"' && len(l.window)-i >= l.config.blockSize() {
		return i, false
	}
	if stopped != nil {
		panic(stopped)
	}
	return end, true
}

// retry runs scan, with more input each time that it needs more. The scan may
// move l.pos only past what it has finished with.
func (l *largeReader) retry(scan func()) {
	for l.err == nil {
		l.parser.reset(l.window, l.current.final)
		stopped := l.parser.attempt(scan)
		switch {
		case stopped == nil:
			return
		case !stopped.needsMore():
			l.err = l.refuse(stopped)
		case l.checkSize(len(l.window)):
			l.consume(l.pos)
			l.passed, l.pos = l.passed+l.pos, 0
			l.err = l.extend(false)
		}
	}
}

// checkSize reports whether the document may go on to offset end of the window.
func (l *largeReader) checkSize(end int) bool {
	if l.err == nil && l.passed+end > l.config.MaxSize {
		l.err = l.origin.errorAfter("", ErrTooLarge)
	}
	return l.err == nil
}
