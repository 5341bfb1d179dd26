package unquery

import (
	"context"

	"github.com/triglot/triglot/unquery/internal/eval"
	"github.com/triglot/triglot/unquery/internal/feed"
)

// consume adds one input to the session: read hands its batches to the consumer.
func (s *Session) consume(ctx context.Context, name string, read func(feed.Consumer) error) error {
	return read(&consumer{ctx: ctx, session: s, name: name})
}

// consumer visits the batches of one input.
type consumer struct {
	ctx     context.Context
	session *Session
	name    string
}

func (*consumer) WantsRows() bool                  { return false }
func (*consumer) BeginRows() error                 { return nil }
func (*consumer) EndRows() error                   { return nil }
func (*consumer) Prepare(feed.Batch) feed.Prepared { return nil }

func (c *consumer) Accept(batch feed.Batch, _ feed.Prepared) error {
	for _, doc := range batch.Values {
		if err := c.session.visit(c.ctx, eval.Document{Value: doc, Name: c.name}); err != nil {
			return err
		}
	}
	return nil
}
