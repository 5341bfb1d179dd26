package store

import (
	"slices"
	"sort"
	"time"

	"github.com/triglot/triglot/internal/xmldoc"
	"github.com/triglot/triglot/unquery/internal/value"
)

// A history is the revisions of one node on one branch. Its data and its XML
// change independently, and revisions may arrive in any order.
type history struct {
	exists    timeline[bool]
	data      timeline[value.Value]
	element   timeline[*xmldoc.Node]
	container timeline[string]
}

func (h *history) add(r Revision) {
	date := r.At.Date
	h.exists.set(date, !r.Deleted)
	switch {
	case r.Deleted:
		h.data.set(date, value.Value{})
	case r.Data != nil:
		h.data.set(date, *r.Data)
	}
	if r.Deleted || r.Element != nil {
		h.element.set(date, r.Element)
	}
	if r.Deleted || r.Container != "" {
		h.container.set(date, r.Container)
	}
}

// state is a node put together from the histories of one or more branches.
type state struct {
	exists    entry[bool]
	data      entry[value.Value]
	element   entry[*xmldoc.Node]
	container entry[string]
}

// fill adds what s still lacks. A nil history has nothing to add.
func (h *history) fill(s *state, date time.Time) {
	if h != nil {
		h.exists.fill(&s.exists, date)
		h.data.fill(&s.data, date)
		h.element.fill(&s.element, date)
		h.container.fill(&s.container, date)
	}
}

func (s state) node(id string) *Node {
	if !s.exists.value {
		return nil
	}
	changed := slices.MaxFunc([]time.Time{s.exists.date, s.data.date, s.element.date}, time.Time.Compare)
	node := &Node{ID: id, Data: s.data.value, Changed: changed}
	if s.element.value != nil {
		node.XML = Parsed(s.element.value)
	}
	return node
}

// A timeline is values in order of date.
type timeline[T any] []entry[T]

type entry[T any] struct {
	date  time.Time
	value T
	isSet bool
}

func (t timeline[T]) countUpTo(date time.Time) int {
	return sort.Search(len(t), func(i int) bool { return t[i].date.After(date) })
}

func (t *timeline[T]) set(date time.Time, v T) {
	if i := t.countUpTo(date); i > 0 && (*t)[i-1].date.Equal(date) {
		(*t)[i-1].value = v
	} else {
		*t = slices.Insert(*t, i, entry[T]{date, v, true})
	}
}

// fill sets an entry that is not set to the one in force at date, or to the
// last for the zero date.
func (t timeline[T]) fill(e *entry[T], date time.Time) {
	count := len(t)
	if !date.IsZero() {
		count = t.countUpTo(date)
	}
	if count > 0 && !e.isSet {
		*e = t[count-1]
	}
}
