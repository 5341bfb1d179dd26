package csvread

import (
	"bytes"
	"context"
	"io"
	"math"

	"github.com/triglot/triglot/unquery/internal/feed"
)

// A stream delivers the rows of a file block by block. It is a [feed.Format].
type stream struct {
	table    *table
	reporter *reporter
	consumer feed.Consumer
}

type block = feed.Block[blockWork]

// blockWork is what goes with a block through the pipeline.
type blockWork struct {
	failure  error // why the file ends early, with this block
	settled  warningSet
	parser   *parser
	prepared feed.Prepared // for the parser's present rows
	more     bool          // the block has rows after those
}

func (w *blockWork) batch() feed.Batch { return feed.Batch{Values: w.parser.rows.Values(), Rows: true} }

func (f *File) stream(ctx context.Context, options Options, consumer feed.Consumer) error {
	t, reporter, err := f.readHead(options)
	if err != nil {
		return err
	}
	if err := consumer.BeginRows(); err != nil {
		return err
	}
	s := &stream{t, reporter, consumer}
	var blocks feed.Pipeline[blockWork]
	blocks.Start(io.MultiReader(bytes.NewReader(f.text[t.start:]), &f.source), s, t.Workers, t.blockSize)
	defer blocks.Stop()
	f.text = nil
	for readAhead := true; ctx.Err() == nil; {
		b, err := blocks.Next(readAhead)
		if err != nil {
			return err
		}
		if err := s.deliver(b); err != nil {
			return err
		}
		if b.Final {
			return consumer.EndRows()
		}
		readAhead = s.isOrdinary(len(b.Text()))
	}
	return ctx.Err()
}

// isOrdinary reports whether a block has the usual size. Where a row is longer
// than a block, the blocks stay empty while the text that is held back doubles,
// and then one takes it all.
func (s *stream) isOrdinary(length int) bool { return length > 0 && length <= 2*s.table.blockSize }

// Cut ends a block after its last complete row.
func (s *stream) Cut(b *block) (length int, work bool) {
	text := b.Text()
	b.Work.failure, b.Work.settled = b.Err, s.reporter.settled()
	if b.Final || b.Err != nil {
		return len(text), s.isOrdinary(len(text))
	}
	length = s.table.lastRowEnd(wholeLines(text))
	if length == 0 && len(text)-len("\r") > s.table.maxRowSize {
		length, b.Work.failure = len(text), ErrRowTooLong
	}
	return length, s.isOrdinary(length)
}

// Work parses a block on a worker.
func (s *stream) Work(b *block) {
	s.begin(b)
	if w := &b.Work; len(w.parser.rows.Values()) > 0 {
		w.prepared = s.consumer.Prepare(w.batch())
	}
}

// begin parses the first batch of a block, which is nearly always all of it.
func (s *stream) begin(b *block) {
	w := &b.Work
	if w.parser == nil {
		w.parser = s.table.newParser()
		w.parser.rows.Reset(s.table.rowsPerBlock, s.table.membersPerBlock)
	}
	w.parser.start(b.Text(), w.failure, w.settled)
	w.more, w.prepared = w.parser.parse(math.MaxInt), nil
}

// deliver gives the consumer the rows of a block, up to any fault, and then
// reports the block's notes.
func (s *stream) deliver(b *block) error {
	if !b.Worked {
		s.begin(b)
	}
	w := &b.Work
	for {
		if batch := w.batch(); len(batch.Values) > 0 {
			if err := s.consumer.Accept(batch, w.prepared); err != nil {
				return err
			}
		}
		if !w.more {
			return s.reporter.report(b.Text(), w.parser.scanner.lines, &w.parser.notes)
		}
		w.more, w.prepared = w.parser.parse(math.MaxInt), nil
	}
}
