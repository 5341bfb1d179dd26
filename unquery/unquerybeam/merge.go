package unquerybeam

import (
	"context"
	"errors"
	"fmt"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/log"

	"github.com/triglot/triglot/unquery"
)

// mergeInRounds turns parts, keyed by their groups, into the result. That comes
// from the first round that has only one group; later rounds get nothing to do.
func mergeInRounds(s beam.Scope, encodedJob []byte, parts beam.PCollection) beam.PCollection {
	results := make([]beam.PCollection, rounds)
	for i := range results {
		round := s.Scope(fmt.Sprintf("Merge%d", i+1))
		parts, results[i] = beam.ParDo2(round, &mergeFn{Job: encodedJob}, beam.GroupByKey(round, parts))
	}
	return beam.Flatten(s, results...)
}

// mergeFn merges a group of neighbouring parts. It emits a part for the next round
// or, if the group is all the input, the result.
type mergeFn struct {
	Job    []byte
	worker worker
}

func (fn *mergeFn) Setup() error { return fn.worker.setUp(fn.Job) }

func (fn *mergeFn) ProcessElement(ctx context.Context, group int64, next func(*[]byte) bool,
	emitPart func(int64, []byte), emitResult func(string),
) error {
	parts, err := inOrder(next)
	if err != nil {
		return err
	}
	session, err := fn.worker.merge(ctx, parts)
	if err != nil {
		return err
	}
	fanIn := parts[0].FanIn
	merged := &part{Number: int(group), Total: divideUp(parts[0].Total, fanIn), FanIn: fanIn}
	if merged.Total == 1 {
		result, err := session.Result(ctx)
		if err != nil {
			return err
		}
		emitResult(string(result))
		return nil
	}
	for _, p := range parts {
		merged.Spans = append(merged.Spans, p.Spans...)
	}
	if merged.Snapshot, err = session.Snapshot(); err != nil {
		return err
	}
	encoded, err := encode(merged)
	if err != nil {
		return err
	}
	emitPart(merged.group(), encoded)
	return nil
}

// inOrder returns the parts of a group by number. One that came twice counts once,
// and one that did not come is an error.
func inOrder(next func(*[]byte) bool) ([]*part, error) {
	var parts []*part
	var first int // the number of parts[0]
	for encoded := []byte(nil); next(&encoded); {
		p, err := decode[part](encoded)
		if err != nil {
			return nil, err
		}
		if parts == nil {
			first = p.Number - p.Number%p.FanIn
			parts = make([]*part, min(p.FanIn, p.Total-first))
		}
		parts[p.Number-first] = p
	}
	for i, p := range parts {
		if p == nil {
			return nil, fmt.Errorf("the runner did not deliver part %d of the input", first+i)
		}
	}
	return parts, nil
}

// merge returns a session that has the documents of all the parts.
func (w *worker) merge(ctx context.Context, parts []*part) (*unquery.Session, error) {
	query, err := w.loggingQuery(ctx)
	if err != nil {
		return nil, err
	}
	session, err := query.Restore(parts[0].Snapshot)
	if err != nil {
		return nil, err
	}
	for _, p := range parts[1:] {
		later, err := query.Restore(p.Snapshot)
		if err != nil {
			return nil, err
		}
		err = session.Merge(ctx, later)
		if errors.Is(err, unquery.ErrNotMergeable) {
			// What the part adds depends on what came before it, as when another
			// #returnif took effect there. Reading on from here is slow, but right.
			log.Warnf(ctx, "%v; reading again from %s, byte offset %d", err, p.Spans[0].Name, p.Spans[0].Start)
			err = w.read(ctx, session, p.Spans)
		}
		if err != nil {
			return nil, err
		}
	}
	return session, nil
}
