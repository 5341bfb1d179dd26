package jsonread

import (
	"cmp"
	"context"
	"io"

	"github.com/triglot/triglot/internal/textenc"
	"github.com/triglot/triglot/unquery/internal/value"
)

// Config says how to read an input.
type Config struct {
	Shape     *Shape           // what to build of each document
	MaxDepth  int              // of arrays and objects
	MaxSize   int              // of one document, in bytes
	Workers   int              // goroutines that parse ahead; with fewer than 2 none starts
	Pages     *value.PageCache // for the documents that are larger than a block
	BlockSize int              // 0 for the default; tests make it tiny
}

func (c *Config) blockSize() int { return cmp.Or(c.BlockSize, 256<<10) }

// blocksAhead is enough to keep the workers busy while a block is visited.
func (c *Config) blocksAhead() int { return c.Workers + 3 }

// MaxToken is about how long a key, a number, a comment or the space between
// two elements can be. Unlike a string value, each must fit in the window.
const MaxToken = 16 << 20

// keptBlocks is the size, in blocks, of the largest document whose buffers are
// worth keeping for the next.
const keptBlocks = 4

// Reader reads one input after another, and reuses its buffers. The zero
// Reader is ready.
type Reader struct {
	ctx    context.Context
	config Config
	blocks blockSource

	// The window is the text that has been read and not used yet. It lies in
	// the current block or, where a document straddles blocks, in joined.
	window  string
	start   position // of the window
	current *block
	joined  []byte
}

// Read calls visit for each document of input, in order and on the caller's
// goroutine. A document is borrowed until visit returns. The error is an
// *Error, or that of ctx or visit. No goroutine outlives the call.
func (r *Reader) Read(ctx context.Context, input io.Reader, config Config, visit func(value.Value) error) error {
	r.ctx, r.config, r.window, r.start = ctx, config, "", position{}
	r.blocks.start(textenc.NewReader(input), &r.config)
	defer r.close()
	for {
		if err := r.extend(true); err != nil {
			return err
		}
		if err := r.visitWindow(visit); err != nil || r.current.final {
			return err
		}
	}
}

func (r *Reader) close() {
	r.blocks.stop()
	if r.current != nil {
		r.blocks.release(r.current)
	}
	r.ctx, r.config.Pages, r.current, r.window = nil, nil, nil, ""
	if cap(r.joined) > keptBlocks*r.config.blockSize() {
		r.joined = nil
	}
}

// visitWindow visits documents until the window holds no more than the start
// of one.
func (r *Reader) visitWindow(visit func(value.Value) error) error {
	parsed := r.current.dispatched && len(r.window) == len(r.current.text)
	for ; ; parsed = false {
		b := &r.current.batch
		if !parsed {
			b.parse(r.window, r.current.final, &r.config)
		}
		for _, doc := range b.docs {
			if err := visit(doc); err != nil {
				return err
			}
		}
		if b.stopped != nil && !b.stopped.needsMore() {
			return r.refuse(b.stopped)
		}
		r.consume(b.end)
		switch {
		case b.full:
		case len(r.window) >= r.config.blockSize() && (len(b.parser.open) > 0 || r.window[0] == '"'):
			if err := r.visitLarge(b, visit); err != nil {
				return err
			}
		case len(r.window) > r.config.MaxSize:
			return r.refuse(&fault{0, ErrTooLarge})
		default:
			return nil
		}
	}
}

// consume drops the first n bytes of the window.
func (r *Reader) consume(n int) {
	r.start.advance(r.window[:n])
	r.window = r.window[n:]
}

func (r *Reader) refuse(f *fault) error {
	return r.start.errorAfter(r.window[:f.offset], f.err)
}

// extend adds input to the window: at least a block, and a quarter of what it
// holds, so that a long token is scanned only a few times over.
func (r *Reader) extend(betweenDocuments bool) error {
	if len(r.window) > MaxToken {
		return r.refuse(&fault{0, ErrTooLong})
	}
	wanted := len(r.window) + len(r.window)/4
	if r.window != "" {
		if room := wanted + r.config.blockSize(); cap(r.joined) < room {
			r.joined = make([]byte, 0, room)
		}
		r.joined = append(r.joined[:0], r.window...)
	}
	for {
		if err := r.nextBlock(betweenDocuments); err != nil {
			return err
		}
		if r.window == "" {
			r.window = view(r.current.text)
			return nil
		}
		r.joined = append(r.joined, r.current.text...)
		if r.window = view(r.joined); len(r.window) >= wanted || r.blocks.exhausted() {
			return nil
		}
	}
}

func (r *Reader) nextBlock(betweenDocuments bool) error {
	if err := r.ctx.Err(); err != nil {
		return err
	}
	if r.current != nil {
		if r.current.err != nil {
			return &Error{Err: r.current.err}
		}
		r.blocks.release(r.current)
		r.current = nil
	}
	r.current = r.blocks.next(betweenDocuments)
	return nil
}
