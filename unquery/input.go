package unquery

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/triglot/triglot/unquery/internal/eval"
	"github.com/triglot/triglot/unquery/internal/feed"
	"github.com/triglot/triglot/unquery/internal/jsonread"
	"github.com/triglot/triglot/unquery/internal/value"
)

// Input is a source of documents. Its name is $filename, and the name in its
// errors. An Input that wraps a reader can be used once, and does not close it.
// What it reads may be compressed with gzip.
type Input struct {
	// read adds the documents to s.
	read func(ctx context.Context, s *Session) error
}

// JSON reads one document, JSON Lines, or documents back to back, in UTF-8 or
// UTF-16. They may hold // and /* */ comments. Of a repeated key, the last
// value counts.
//
// A top-level array can be any length if the template reaches it only through
// ":[]", as its elements are then visited as they are read.
func JSON(name string, r io.Reader) Input {
	return Input{func(ctx context.Context, s *Session) error { return s.readJSON(ctx, name, r) }}
}

// Values makes a document of each Go value, as [json.Marshal] writes it.
func Values(name string, docs ...any) Input {
	return Input{func(ctx context.Context, s *Session) error {
		for i, doc := range docs {
			text, err := json.Marshal(doc)
			if err != nil {
				return &InputError{Name: name, Err: fmt.Errorf("value %d: %w", i, err)}
			}
			if err := s.readJSON(ctx, name, bytes.NewReader(text)); err != nil {
				return err
			}
		}
		return nil
	}}
}

func (s *Session) readJSON(ctx context.Context, name string, r io.Reader) error {
	q := s.query
	reader := q.readers.Get().(*jsonread.Reader)
	defer q.readers.Put(reader)
	return s.consume(ctx, name, func(consumer feed.Consumer) error {
		return q.settings.feedJSON(ctx, reader, name, r, jsonread.Config{Shape: q.shape, Pages: &s.pages}, consumer)
	})
}

// readJSON calls visit for each document of r.
func (s *settings) readJSON(ctx context.Context, reader *jsonread.Reader, name string, r io.Reader,
	config jsonread.Config, visit func(value.Value) error,
) error {
	return s.feedJSON(ctx, reader, name, r, config, feed.Each(visit))
}

// feedJSON hands what r holds to consumer, and names r in its faults. It adds
// the limits and the workers to config.
func (s *settings) feedJSON(ctx context.Context, reader *jsonread.Reader, name string, r io.Reader,
	config jsonread.Config, consumer feed.Consumer,
) error {
	r, err := s.open(ctx, name, r)
	if err != nil {
		return err
	}
	config.MaxDepth, config.MaxSize, config.Workers = s.limits.MaxDataDepth, s.limits.MaxDocumentSize, s.workerCount()
	config.WholeArray = s.chosenLimits.MaxDocumentSize != 0
	err = reader.Feed(ctx, r, config, consumer)
	if fault, ok := err.(*jsonread.Error); ok { //nolint:errorlint // a wrapped one is about another input
		if fault.Line == 0 {
			return readError(ctx, name, fault.Err)
		}
		return &InputError{Name: name, Line: fault.Line, Column: fault.Column, Err: s.limits.explain(fault.Err)}
	}
	return err
}

// explain names the limit behind a fault in JSON, if there is one.
func (l Limits) explain(err error) error {
	switch {
	case errors.Is(err, jsonread.ErrTooDeep):
		return l.errTooDeep()
	case errors.Is(err, jsonread.ErrTooLarge):
		return l.errTooLarge()
	case errors.Is(err, jsonread.ErrRowTooLarge):
		return eval.LimitError("the row is too large", "MaxDocumentSize", l.MaxDocumentSize)
	case errors.Is(err, jsonread.ErrTooLong):
		return fmt.Errorf("%w: %w (the most is %d bytes)", ErrLimit, err, jsonread.MaxToken)
	}
	return err
}
