package jsonread

import (
	"errors"
	"strings"

	"github.com/triglot/triglot/unquery/internal/value"
)

// longReader reads a value that is longer than a block, while the window moves
// over it. A long array or object is read an element at a time: a short element
// is checked and stays text, and a long one is read in this same way.
type longReader struct {
	*Reader
	parser  parser
	pos     int // in the window
	limit   bound
	inner   []int64 // the offsets of the containers ahead that count as long; see skipIfShort
	builder builder
	scanned int64 // the offset up to which the builder has had its chance
	err     error // once it is set, nothing more is read
}

// readLong reads the value at the start of the window, and passes it.
func (r *Reader) readLong(limit bound) (v value.Value, err error) {
	l := longReader{Reader: r, limit: limit}
	l.parser.maxDepth, l.parser.outer = r.config.MaxDepth, r.state.depth()
	if comesInParts(r.text[0]) {
		v = l.value(r.config.Shape)
	} else {
		l.retry(func() { v, l.pos = l.parser.topValue(l.pos, nil) })
	}
	if l.err == nil && l.offset(l.pos) > limit.end {
		return v, limit.exceeded()
	}
	r.pass(spanOf(r.text[:l.pos]))
	return v, l.err
}

// comesInParts reports whether a value that starts with c can be read bit by bit.
func comesInParts(c byte) bool { return c == '"' || c == '[' || c == '{' }

// offset turns a place in the window into one in the input.
func (l *longReader) offset(i int) int64 { return l.start.offset + int64(i) }

// value reads the string or container at l.pos. With no shape it keeps nothing.
func (l *longReader) value(shape *Shape) value.Value {
	if l.text[l.pos] == '"' {
		return l.string(shape != nil)
	}
	return l.container(shape)
}

// string decodes a window at a time, and joins the pieces at the end.
func (l *longReader) string(keep bool) value.Value {
	p := &l.parser
	unclosed := l.start.errorAfter(l.text[:l.pos], errUnclosedString)
	var pieces []string
	l.pos++
	l.retry(func() {
		defer func(start int) {
			if keep {
				p.unescaped = appendUnescaped(p.unescaped[:0], p.text[start:l.pos])
				pieces = append(pieces, string(p.unescaped))
			}
		}(l.pos)
		for l.pos < len(p.text) && p.text[l.pos] != '"' {
			l.pos = p.stringPart(l.pos)
		}
		p.need(l.pos + 1)
	})
	if l.err == nil && l.pos == len(l.text) {
		l.err = unclosed
	}
	if l.err != nil {
		return value.Value{}
	}
	l.pos++
	return value.NewString(strings.Join(pieces, ""))
}

func (l *longReader) container(shape *Shape) (container value.Value) {
	p := &l.parser
	pages := newPageWriter(l.text[l.pos], shape, &l.config)
	if len(l.inner) > 0 {
		l.inner = l.inner[1:]
	}
	var more bool
	l.retry(func() { l.pos, more = p.enter(l.pos, pages.closer) })
	p.outer++
	for more && l.err == nil {
		if l.config.fast() && len(l.inner) == 0 && l.offset(l.pos) >= l.scanned {
			l.takeFast(pages)
		}
		l.element(pages)
		l.retry(func() { l.pos, more = p.next(l.pos, pages.closer) })
	}
	if l.err != nil {
		return value.Value{}
	}
	p.outer--
	l.pos++
	if container, l.err = pages.container(l.ctx); errors.Is(l.err, ErrTooLarge) {
		l.err = l.limit.exceeded()
	}
	return container
}

// takeFast passes the elements of the next block that a builder can, each with
// the comma after it.
func (l *longReader) takeFast(pages *pageWriter) {
	text, _ := l.within(l.limit)
	text = text[l.pos:min(len(text), l.pos+l.config.blockSize())]
	l.scanned = l.offset(l.pos + len(text))
	b, passed := &l.builder, 0
	b.start(&l.parser, text)
	for k := 0; ; k++ {
		key := ""
		if pages.kind == value.Object {
			if b.mark(k) != ':' {
				break
			}
			key, k = b.string(trim(text, passed, b.after(k)-1)), k+1
		}
		if isOpener(b.mark(k)) {
			k = b.skip(k, l.parser.maxDepth-l.parser.outer-1)
		}
		if b.mark(k) != ',' {
			break
		}
		start, end := trim(text, passed, b.after(k)-1)
		pages.addText(key, text[start:end])
		passed = b.after(k)
	}
	l.pos += passed
}

// element reads an item, or a member with its key.
func (l *longReader) element(pages *pageWriter) {
	p := &l.parser
	var key, text string
	l.retry(func() {
		start, i := l.pos, l.pos
		if pages.kind == value.Object {
			start = p.keyStart(i)
			key, i = p.decodeString(start)
			i = p.colon(i)
		}
		if i = p.space(i); pages.kind == value.Array {
			start = i
		}
		if end, isShort := l.skipIfShort(i); isShort {
			text, i = p.text[start:end], end
		}
		l.pos = i
	})
	switch {
	case l.err != nil:
	case text != "":
		pages.addText(key, text)
	default:
		key = strings.Clone(key) // the window is about to move
		pages.addValue(key, l.value(pages.shapeOf(key)))
	}
}

// skipIfShort passes the value at i, unless it is a long string or container.
//
// Finding that a container is long takes a scan of a whole block. The containers
// that are open where that scan stops count as long too, so that the same text
// is not scanned again for each level of nesting.
func (l *longReader) skipIfShort(i int) (end int, isShort bool) {
	p := &l.parser
	if len(l.inner) > 0 && l.inner[0] == l.offset(i) {
		return i, false
	}
	if len(p.text)-i <= l.config.blockSize() || !comesInParts(p.text[i]) {
		return p.skip(i), true
	}
	p.text, p.final = p.text[:i+l.config.blockSize()], false
	stopped := p.attempt(func() { end = p.skip(i) })
	if stopped != nil && !stopped.needsMore() {
		panic(stopped)
	}
	for _, start := range p.open {
		l.inner = append(l.inner, l.offset(start))
	}
	return end, stopped == nil
}

// retry runs scan, with more input each time that it needs more. The scan may
// move l.pos only past what it has finished with.
func (l *longReader) retry(scan func()) {
	for l.err == nil {
		text, final := l.within(l.limit)
		l.parser.reset(text, final)
		switch stopped := l.parser.attempt(scan); {
		case stopped == nil:
			return
		case !stopped.needsMore():
			l.err = l.refuse(stopped)
		case l.reaches(l.limit):
			l.err = l.limit.exceeded()
		default:
			l.pass(spanOf(text[:l.pos]))
			l.pos, l.err = 0, l.extend(false)
		}
	}
}
