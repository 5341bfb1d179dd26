package jsonread

import (
	"cmp"
	"context"
	"io"

	"github.com/triglot/triglot/internal/textenc"
	"github.com/triglot/triglot/unquery/internal/feed"
	"github.com/triglot/triglot/unquery/internal/jsonmark"
	"github.com/triglot/triglot/unquery/internal/value"
)

// Config says how to read an input.
type Config struct {
	Shape      *Shape           // what to build of each document
	MaxDepth   int              // of arrays and objects
	MaxSize    int              // of one document or row, in bytes
	WholeArray bool             // MaxSize also applies to all the rows of an array together
	Workers    int              // goroutines that parse, the caller's among them
	Pages      *value.PageCache // for the long values
	BlockSize  int              // 0 for the default; tests make it tiny
	NoVectors  bool             // use no builder, even where that is faster; for tests
}

func (c *Config) blockSize() int { return cmp.Or(c.BlockSize, feed.BlockSize) }

// largestBlock is the size that blocks may grow to once workers have started. Each
// block is evaluated from nothing and then merged, so larger ones waste less. But
// each worker holds some, so they can be large only where workers are few.
func (c *Config) largestBlock() int { return c.blockSize() * min(max(8/max(c.Workers, 1), 1), 4) }

// longest is the most text that a value in a batch can have.
func (c *Config) longest() int { return min(c.blockSize(), c.MaxSize) }

func (c *Config) fast() bool { return jsonmark.Fast() && !c.NoVectors }

// Reader reads one input after another, and reuses its buffers. The zero
// Reader is ready.
type Reader struct {
	config   Config
	consumer feed.Consumer
	cutter   cutter
	window

	state       state // at the start of the window
	array       bound // on the array whose rows are being read
	inLongValue bool
}

// Feed hands the documents of input to consumer, and the rows of a long array if
// it wants them. Those before a fault are delivered. The error is an *Error,
// that of ctx or consumer, or reports a panic. No goroutine outlives the call.
func (r *Reader) Feed(ctx context.Context, input io.Reader, config Config, consumer feed.Consumer) error {
	r.config, r.consumer, r.cutter = config, consumer, cutter{reader: r, found: true}
	r.state, r.array, r.inLongValue = beforeDocument, unbounded(), false
	r.open(ctx, textenc.NewReader(input), &r.cutter, &r.config)
	defer func() {
		r.close()
		r.consumer, r.config.Pages = nil, nil
	}()
	for {
		if err := r.extend(true); err != nil {
			return err
		}
		if err := r.deliverWindow(); err != nil || r.current.Final {
			return err
		}
	}
}

// Read is Feed for a caller that takes one document at a time, in order. A
// document is borrowed until visit returns.
func (r *Reader) Read(ctx context.Context, input io.Reader, config Config, visit func(value.Value) error) error {
	return r.Feed(ctx, input, config, feed.Each(visit))
}

// deliverWindow delivers values until the window holds no more than the start
// of one.
func (r *Reader) deliverWindow() error {
	for ahead := r.isParsedAhead(); ; ahead = false {
		b := &r.current.Work
		if !ahead {
			text, final := r.within(r.array)
			b.from = r.state
			b.parse(text, final, &r.config)
		}
		err := r.deliver(b)
		switch {
		case err != nil:
		case b.ending == longValue:
			err = r.deliverLong()
		case b.ending == arrayClosed:
			err = r.endRows()
		case b.ending == textUsed && r.reaches(r.array):
			err = r.array.exceeded()
		case b.ending == textUsed:
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// isParsedAhead reports whether a worker has parsed just what is in the window,
// and guessed the state rightly.
func (r *Reader) isParsedAhead() bool {
	b := r.current
	return b.Worked && b.Work.from == r.state && len(r.text) == len(b.Text()) && !r.reaches(r.array)
}

// deliver hands over the values of b, and moves the window past them.
func (r *Reader) deliver(b *batch) error {
	if len(b.values) > 0 {
		if err := r.consumer.Accept(b.forConsumer(), b.prepared); err != nil {
			return err
		}
		r.fitBlocksTo(b)
	}
	if b.fault != nil {
		return r.refuse(b.fault)
	}
	r.state, b.prepared = b.to, nil
	r.pass(b.span)
	return nil
}

// fitBlocksTo sizes the blocks to come by how much memory text like that of b
// takes once parsed, though they are never too small to hold a few values.
func (r *Reader) fitBlocksTo(b *batch) {
	usual := r.config.blockSize()
	largest := usual
	if r.current.Worked {
		largest = r.config.largestBlock()
	}
	fitting := int64(usualBatchSize*usual) * int64(b.end) / int64(b.size)
	if fitting > int64(usual) {
		fitting -= fitting % int64(usual) // so that buffers seldom have to grow
	}
	r.blocks.Size = int(min(max(fitting, 4*int64(b.longest)), int64(largest)))
	r.cutter.longest = b.longest
}

// deliverLong delivers the long value at the start of the window, or opens it if
// it is an array that can come as rows.
func (r *Reader) deliverLong() error {
	limit := r.boundOf(r.config.MaxSize)
	// An array that is already too large would be begun only to be broken off.
	tooLarge := r.config.WholeArray && r.config.MaxSize <= r.config.blockSize()
	if r.state == beforeDocument && r.text[0] == '[' && !tooLarge && r.consumer.WantsRows() {
		if r.state = beforeFirstRow; r.config.WholeArray {
			r.array = limit
		}
		r.pass(spanOf("["))
		return r.consumer.BeginRows()
	}
	if r.array.end < limit.end {
		limit = r.array
	} else if r.state != beforeDocument {
		limit.err = ErrRowTooLarge
	}
	r.current.Work = batch{} // what it built of the first block can be many times that block
	r.inLongValue = true
	v, err := r.readLong(limit)
	if r.inLongValue = false; err != nil {
		return err
	}
	batch := feed.Batch{Values: []value.Value{v}, Rows: r.state != beforeDocument}
	r.state = r.state.afterValue()
	return r.consumer.Accept(batch, nil)
}

func (r *Reader) endRows() error {
	if r.start.offset > r.array.end {
		return r.array.exceeded()
	}
	r.array = unbounded()
	return r.consumer.EndRows()
}
