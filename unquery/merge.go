package unquery

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/triglot/triglot/unquery/internal/eval"
)

// ErrNotMergeable matches the errors of [Session.Merge] and [Query.Mergeable]
// that say that merging would not give the result of one run. Where a construct
// is the cause, the error is a [*RunError] with its place.
var ErrNotMergeable = errors.New("the sessions cannot be merged")

// Mergeable returns nil if sessions of q can be merged, and else an error that
// names the construct that needs the documents in order, such as $prev.
//
// Two constructs pass here and can still fail in [Session.Merge], if the sessions
// differ on which member won: #returnif, and several members that name one key.
func (q *Query) Mergeable() error { return notMergeable(q.program.Obstacle()) }

func notMergeable(obstacle *eval.Obstacle) error {
	if obstacle == nil {
		return nil
	}
	return newRunError(obstacle.Pos, fmt.Errorf("%w: %s", ErrNotMergeable, obstacle.Reason))
}

// Merge adds the documents of later to s, with exactly the result that adding
// them to s would have had. It leaves later as it is, and after an error s too.
//
// Both sessions must have the same template and variables, and the same $now if
// the template uses it. Their files and functions must give the same answers.
func (s *Session) Merge(ctx context.Context, later *Session) error {
	if later == nil {
		return errors.New("the later session is nil")
	}
	if err := s.query.checkAlike(later.query); err != nil {
		return err
	}
	// Working on a copy spares later, and means that no two sessions are ever locked at once.
	later.mu.Lock()
	state, err := later.run.AppendState(nil)
	later.mu.Unlock()
	if err != nil {
		return fmt.Errorf("the later session has failed: %w", err)
	}
	copied := s.run.Blank()
	if err := copied.Restore(ctx, state); err != nil {
		return err
	}
	if err := s.takeTurn(ctx); err != nil {
		return err
	}
	defer s.endTurn()
	s.mu.Lock()
	defer s.mu.Unlock()
	obstacle, err := s.run.Merge(ctx, copied)
	if err != nil {
		return err
	}
	return notMergeable(obstacle)
}

// checkAlike returns an error unless the sessions of two queries can be merged.
func (q *Query) checkAlike(other *Query) error {
	ours, theirs := q.settings.variables, other.settings.variables
	switch {
	case q.fingerprint() != other.fingerprint():
		return fmt.Errorf("%w: they have different templates", ErrNotMergeable)
	case q.settings.keepNulls != other.settings.keepNulls:
		return fmt.Errorf("%w: only one has WithNulls", ErrNotMergeable)
	}
	for _, name := range slices.Concat(slices.Sorted(maps.Keys(ours)), slices.Sorted(maps.Keys(theirs))) {
		if q.program.UsesVariable(name) && ours[name] != theirs[name] && ours[name].String() != theirs[name].String() {
			return fmt.Errorf("%w: they have different values of %%%s", ErrNotMergeable, name)
		}
	}
	return q.Mergeable()
}
