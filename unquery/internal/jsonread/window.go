package jsonread

import (
	"context"
	"io"
	"math"

	"github.com/triglot/triglot/unquery/internal/feed"
)

// MaxToken is about how long a key, a number, a comment or the space between
// two elements can be. Unlike a string value, each must fit in the window.
const MaxToken = 16 << 20

// window is the text that has been read and not yet used.
type window struct {
	text  string // in the current block or, where a value straddles blocks, in joined
	start position

	ctx     context.Context
	blocks  feed.Pipeline[batch]
	current *block
	joined  []byte
}

func (w *window) open(ctx context.Context, input io.Reader, format feed.Format[batch], config *Config) {
	w.ctx, w.text, w.start = ctx, "", position{}
	w.blocks.Start(input, format, config.Workers, config.blockSize())
}

func (w *window) close() {
	w.blocks.Stop()
	w.ctx, w.current, w.text = nil, nil, ""
	if cap(w.joined) > 4*feed.BlockSize { // not worth keeping for the next input
		w.joined = nil
	}
}

// pass drops the start of the text, whose span is given.
func (w *window) pass(span position) {
	w.text, w.start = w.text[span.offset:], w.start.plus(span)
}

// refuse gives a fault its place in the input.
func (w *window) refuse(f *fault) error { return w.start.errorAfter(w.text[:f.offset], f.err) }

// extend adds input to the text: at least a block, and a quarter of what it
// holds, so that a long token is scanned only a few times over.
func (w *window) extend(readAhead bool) error {
	if len(w.text) > MaxToken {
		return w.refuse(&fault{0, ErrTooLong})
	}
	wanted := min(len(w.text)+len(w.text)/4, MaxToken+1)
	if w.text != "" {
		if room := wanted + w.blocks.Size; cap(w.joined) < room {
			w.joined = make([]byte, 0, room)
		}
		w.joined = append(w.joined[:0], w.text...)
	}
	for {
		if err := w.nextBlock(readAhead); err != nil {
			return err
		}
		if w.text == "" {
			w.text = w.current.Text()
			return nil
		}
		w.joined = append(w.joined, w.current.Text()...)
		if w.text = feed.View(w.joined); len(w.text) >= wanted || w.current.IsLast() {
			return nil
		}
	}
}

func (w *window) nextBlock(readAhead bool) (err error) {
	if err := w.ctx.Err(); err != nil {
		return err
	}
	if w.current != nil && w.current.Err != nil {
		return &Error{Err: w.current.Err}
	}
	w.current, err = w.blocks.Next(readAhead)
	return err
}

// bound is how far in the input a value may reach.
type bound struct {
	origin position // of the value
	end    int64
	err    error // for going past it
}

func unbounded() bound { return bound{end: math.MaxInt64} }

// boundOf lets the value at the start of the window be size bytes long.
func (w *window) boundOf(size int) bound {
	return bound{w.start, w.start.offset + min(int64(size), math.MaxInt64-w.start.offset), ErrTooLarge}
}

func (b bound) exceeded() error { return b.origin.errorAfter("", b.err) }

// reaches reports whether the text goes past b.
func (w *window) reaches(b bound) bool { return w.start.offset+int64(len(w.text)) > b.end }

// within returns the text up to one byte past b, which is enough to see a number
// end there, and reports whether the input ends with it.
func (w *window) within(b bound) (text string, final bool) {
	if w.reaches(b) {
		return w.text[:b.end-w.start.offset+1], false
	}
	return w.text, w.current.Final
}
