package store

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// Step is a step of an identifier expression, with its segment worked out.
type Step struct {
	Kind    syntax.StepKind
	Segment string
}

// A Reader reads one view of a store on behalf of a run.
type Reader struct {
	Context context.Context
	Source  Source
	View    View
	Spend   func(steps int) error // the run's budget
}

// callCost is the steps that a call of the store counts as.
const callCost = 8

// Node returns a node, or nil where there is none.
func (r Reader) Node(id string) (*Node, error) {
	if err := r.pay(); err != nil {
		return nil, err
	}
	node, err := r.Source.Node(r.Context, r.View, id)
	if err != nil || node == nil {
		return nil, err
	}
	return node, r.Spend(node.Cost)
}

// InFilter reports whether a filter holds a name.
func (r Reader) InFilter(filter, name string) (bool, error) {
	if err := r.pay(); err != nil {
		return false, err
	}
	return r.Source.InFilter(r.Context, r.View, filter, strings.Clone(name))
}

// pay counts one call of the store against the run's steps. It checks the context
// each time, since a store may be slow.
func (r Reader) pay() error {
	if err := r.Context.Err(); err != nil {
		return err
	}
	return r.Spend(callCost)
}

// ChangeDate returns when the part of node's data that pick finds took its
// present value. It reads one earlier revision after another.
func (r Reader) ChangeDate(node *Node, pick func(data value.Value) value.Value) (time.Time, error) {
	present := pick(node.Data)
	for !node.Changed.IsZero() {
		r.View.Date = node.Changed.Add(-time.Microsecond)
		earlier, err := r.Node(node.ID)
		if err == nil {
			err = r.Spend(present.Size() / 256)
		}
		if err != nil {
			return time.Time{}, err
		}
		// A store that keeps no history gives the same revision again.
		if earlier == nil || !earlier.Changed.Before(node.Changed) || !value.Equal(pick(earlier.Data), present) {
			break
		}
		node = earlier
	}
	return node.Changed, nil
}

// Walk visits, once each, the nodes that the steps lead to from an identifier.
// Parents come before their children, and children in bytewise order.
func (r Reader) Walk(from string, steps []Step, visit func(*Node) error) error {
	w := &walk{Reader: r, visit: visit}
	isSubtree := func(step Step) bool { return step.Kind == syntax.StepSubtree }
	if first := slices.IndexFunc(steps, isSubtree); first >= 0 && slices.ContainsFunc(steps[first+1:], isSubtree) {
		w.seen = map[stage]bool{}
	}
	return w.follow(from, steps)
}

type walk struct {
	Reader
	visit func(*Node) error
	seen  map[stage]bool // nil unless a node can be reached twice, as by /**/**
}

// A stage is an identifier, and how many steps are left to take from it.
type stage struct {
	id   string
	left int
}

func (w *walk) follow(id string, steps []Step) error {
	if id == "" {
		return nil
	}
	if len(steps) == 0 {
		return w.arrive(id)
	}
	switch step, rest := steps[0], steps[1:]; step.Kind {
	case syntax.StepSegment:
		child, _ := Join(id, step.Segment) // an invalid segment gives "", which is no node
		return w.follow(child, rest)
	case syntax.StepParent:
		parent, _ := Split(id)
		return w.follow(parent, rest)
	case syntax.StepChildren:
		return w.children(id, rest)
	case syntax.StepSubtree:
		return w.subtree(id, steps)
	case syntax.StepAncestors:
		id, _ = Split(id)
	}
	for ; id != ""; id, _ = Split(id) {
		if err := w.arrive(id); err != nil {
			return err
		}
	}
	return nil
}

func (w *walk) arrive(id string) error {
	node, err := w.Node(id)
	if err != nil || node == nil {
		return err
	}
	return w.visit(node)
}

func (w *walk) subtree(id string, steps []Step) error {
	if w.seen != nil {
		here := stage{id, len(steps)}
		if w.seen[here] {
			return nil
		}
		w.seen[here] = true
		// Counting a step for each byte in seen bounds its memory.
		if err := w.Spend(64 + len(id)); err != nil {
			return err
		}
	}
	if err := w.follow(id, steps[1:]); err != nil {
		return err
	}
	return w.children(id, steps)
}

func (w *walk) children(id string, steps []Step) error {
	if err := w.pay(); err != nil {
		return err
	}
	segments, err := w.Source.Children(w.Context, w.View, id)
	if err != nil {
		return err
	}
	if !slices.IsSorted(segments) {
		segments = slices.Sorted(slices.Values(segments))
	}
	for i, segment := range segments {
		if i > 0 && segment == segments[i-1] {
			continue
		}
		if !isSegment(segment) {
			return fmt.Errorf("the store lists %.60q as a child of %.60s, and that is not one segment", segment, id)
		}
		child, err := Join(id, segment)
		if err == nil {
			err = w.Spend(1)
		}
		if err == nil {
			err = w.follow(child, steps)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
