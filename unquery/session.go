package unquery

import (
	"context"
	"encoding/json"
	"errors"
	"sync"

	"github.com/triglot/triglot/internal/panics"
	"github.com/triglot/triglot/unquery/internal/eval"
	"github.com/triglot/triglot/unquery/internal/value"
)

// Session is an open run: documents are added as they arrive, and the result
// can be read at any time. It is safe for concurrent use, and needs no closing.
type Session struct {
	query *Query

	turn  chan struct{} // full while somebody adds to the run, which may mean waiting for a reader
	mu    sync.Mutex    // guards run, and is never held while waiting
	run   *eval.Run
	pages value.PageCache

	endsAtError bool // so an input that fails need not be undone
}

// Open starts a run with no documents yet. It fixes the run's $now.
func (q *Query) Open() *Session {
	s := &Session{query: q, turn: make(chan struct{}, 1)}
	s.run = q.program.Start(q.settings.forRun(&s.pages))
	return s
}

func (s *Session) takeTurn(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	select {
	case s.turn <- struct{}{}: // the usual case, which need not make ctx's channel
		return nil
	default:
	}
	select {
	case s.turn <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (s *Session) endTurn() { <-s.turn }

// Add visits the documents of the inputs in order.
//
// If an input is malformed or cannot be read, the documents before the fault
// count and the session stays usable. A CSV input or an array is one document,
// and counts whole or not at all.
//
// An error in the middle of a document (a limit, a failed function or file, or
// the end of ctx) may leave half a visit behind, so every later call returns
// that error.
func (s *Session) Add(ctx context.Context, inputs ...Input) (err error) {
	defer panics.Catch(&err)
	for _, input := range inputs {
		if input.read == nil {
			return errors.New("an input is the zero Input")
		}
		if err := input.read(ctx, s); err != nil {
			return err
		}
	}
	return nil
}

// visit adds one document.
func (s *Session) visit(ctx context.Context, doc eval.Document) error {
	if err := s.takeTurn(ctx); err != nil {
		return err
	}
	defer s.endTurn()
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.run.Visit(ctx, doc)
}

// Result returns what [Query.Run] would for the documents so far.
func (s *Session) Result(ctx context.Context) (json.RawMessage, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.run.Result(ctx)
}

// ResultInto is Result, decoded into target as by [json.Unmarshal].
func (s *Session) ResultInto(ctx context.Context, target any) error {
	result, err := s.Result(ctx)
	if err != nil {
		return err
	}
	return decode(result, target)
}
