package csvread

import (
	"bytes"
	"context"
	"io"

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
	prepared feed.Prepared
}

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
	p := s.startParser(b)
	p.parse(len(b.Text()) + 1)
	if b.Work.prepared = nil; len(p.rows) > 0 {
		b.Work.prepared = s.consumer.Prepare(feed.Batch{Values: p.rows, Rows: true})
	}
}

func (s *stream) startParser(b *block) *parser {
	if b.Work.parser == nil {
		b.Work.parser = s.table.newParser()
	}
	b.Work.parser.start(b.Text(), b.Work.failure, b.Work.settled)
	return b.Work.parser
}

// deliver gives the consumer the rows of a block, up to any fault, and then
// reports the block's notes.
func (s *stream) deliver(b *block) error {
	if b.Worked {
		if err := s.accept(b.Work.parser, b.Work.prepared); err != nil {
			return err
		}
	} else {
		// The block may be very long, so it can take several batches.
		for p, more := s.startParser(b), true; more; {
			more = p.parse(2*s.table.blockSize + 1)
			if err := s.accept(p, nil); err != nil {
				return err
			}
		}
	}
	p := b.Work.parser
	return s.reporter.report(b.Text(), p.scanner.lines, &p.notes)
}

func (s *stream) accept(p *parser, prepared feed.Prepared) error {
	if len(p.rows) == 0 {
		return nil
	}
	return s.consumer.Accept(feed.Batch{Values: p.rows, Rows: true}, prepared)
}
