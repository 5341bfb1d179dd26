package unquery

import (
	"context"
	"sync/atomic"

	"github.com/triglot/triglot/unquery/internal/eval"
	"github.com/triglot/triglot/unquery/internal/feed"
)

// consume adds one input to the session: read hands its batches to the consumer.
func (s *Session) consume(ctx context.Context, name string, read func(feed.Consumer) error) error {
	c := &consumer{ctx: ctx, session: s, name: name}
	c.ahead, c.stopAhead = context.WithCancel(ctx)
	defer c.stopAhead()
	defer c.leaveRows()
	return read(c)
}

// consumer takes the batches of one input. Workers evaluate each on its own, and
// the parts are merged in order. A batch whose part is missing or cannot be merged
// is simply visited, so results, warnings and errors never depend on the workers.
type consumer struct {
	ctx     context.Context
	session *Session
	name    string

	ahead     context.Context // of the workers, who can stop once the input has failed
	stopAhead context.CancelFunc
	rows      atomic.Pointer[eval.Rows] // of the document that is open, or nil
	wasted    atomic.Int32              // prepared batches in a row that had to be visited
}

// maxWasted is when workers give up on a run whose parts do not merge.
const maxWasted = 32

// prepared is a part, with the document that its rows were taken to be in.
type prepared struct {
	part *eval.Part
	rows *eval.Rows
}

func (c *consumer) WantsRows() bool { return c.session.query.program.TakesRows() }

// BeginRows keeps the turn until the document ends, since no other may come in between.
func (c *consumer) BeginRows() error {
	s := c.session
	if err := s.takeTurn(c.ctx); err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	rows, err := s.run.OpenRows(c.ctx, c.name, s.endsAtError)
	c.rows.Store(rows)
	return err
}

func (c *consumer) EndRows() error {
	defer c.leaveRows()
	c.session.mu.Lock()
	defer c.session.mu.Unlock()
	return c.rows.Load().Close(c.ctx)
}

func (c *consumer) leaveRows() {
	if c.rows.Swap(nil) != nil {
		c.session.endTurn()
	}
}

func (c *consumer) Prepare(batch feed.Batch) feed.Prepared {
	switch s, rows := c.session, c.rows.Load(); {
	case c.wasted.Load() >= maxWasted || len(batch.Values) == 0:
	case !batch.Rows && s.query.program.CanPrepare():
		return prepared{part: s.run.Prepare(c.ahead, batch.Values, c.name)}
	case batch.Rows && rows != nil && rows.CanPrepare():
		return prepared{rows.Prepare(c.ahead, batch.Values), rows}
	}
	return nil
}

func (c *consumer) Accept(batch feed.Batch, work feed.Prepared) (err error) {
	defer func() {
		if err != nil {
			c.stopAhead()
		}
	}()
	s, rows := c.session, c.rows.Load()
	if err := c.ctx.Err(); err != nil || len(batch.Values) == 0 {
		return err
	}
	if rows == nil {
		if err := s.takeTurn(c.ctx); err != nil {
			return err
		}
		defer s.endTurn()
	}
	if p, ok := work.(prepared); ok && c.absorb(p, len(batch.Values)) {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if rows != nil {
		return rows.Visit(c.ctx, batch.Values)
	}
	for _, doc := range batch.Values {
		if err := s.run.Visit(c.ctx, eval.Document{Value: doc, Name: c.name}); err != nil {
			return err
		}
	}
	return nil
}

func (c *consumer) absorb(p prepared, count int) (ok bool) {
	c.session.mu.Lock()
	defer c.session.mu.Unlock()
	switch {
	case p.part == nil || p.rows != c.rows.Load():
	case p.rows != nil:
		ok = p.rows.Absorb(p.part, count)
	default:
		ok = c.session.run.Absorb(p.part)
	}
	if ok {
		c.wasted.Store(0)
	} else {
		c.wasted.Add(1)
	}
	return ok
}
