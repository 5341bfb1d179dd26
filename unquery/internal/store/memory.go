package store

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/triglot/triglot/internal/xmldoc"
	"github.com/triglot/triglot/unquery/internal/value"
)

// MainBranch is the name of the default branch in a Memory.
const MainBranch = "main"

// Memory is a Source that is safe for concurrent use. The zero Memory is empty.
type Memory struct {
	mutex     sync.RWMutex
	histories map[place]*history
	children  map[string]map[string]bool // segments, on any branch and at any date
	forks     map[string]View            // what each branch but the main one was forked from
	filters   map[string]map[string]bool
	contents  map[string]map[string]bool // the nodes in each container, on any branch and at any date
	replaced  map[place][]time.Time      // when each container was replaced, in order
}

type place struct{ branch, id string }

// Revision is a change to one node. What it leaves out stays as it was.
type Revision struct {
	ID        string
	At        View
	Data      *value.Value
	Element   *xmldoc.Node
	Deleted   bool
	Container string // of a node that is loaded from XML; see replace.go
}

// Apply makes revisions, whose identifiers are valid, all at once.
func (m *Memory) Apply(revisions ...Revision) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.apply(revisions)
}

func (m *Memory) apply(revisions []Revision) {
	m.prepare()
	for _, revision := range revisions {
		m.add(revision)
	}
	for _, revision := range revisions {
		m.endIfReplacedLater(revision)
	}
}

func (m *Memory) add(revision Revision) {
	revision.At = writeView(revision.At)
	at := place{revision.At.Branch, revision.ID}
	if !m.hasBranch(at.branch) {
		m.forks[at.branch] = View{Branch: MainBranch}
	}
	if m.histories[at] == nil {
		m.histories[at] = new(history)
		m.index(at.id)
	}
	m.histories[at].add(revision)
	if revision.Container != "" {
		addTo(m.contents, revision.Container, revision.ID)
	}
}

func addTo(sets map[string]map[string]bool, key, member string) {
	if sets[key] == nil {
		sets[key] = map[string]bool{}
	}
	sets[key][member] = true
}

func (m *Memory) prepare() {
	if m.histories == nil {
		m.histories, m.forks = map[place]*history{}, map[string]View{}
		m.children, m.filters = map[string]map[string]bool{}, map[string]map[string]bool{}
		m.contents, m.replaced = map[string]map[string]bool{}, map[place][]time.Time{}
	}
}

// index lists id, and each identifier above it, under its parent.
func (m *Memory) index(id string) {
	for parent, segment := Split(id); parent != "" && !m.children[parent][segment]; parent, segment = Split(parent) {
		addTo(m.children, parent, segment)
	}
}

// Fork starts a branch that shows a view of another until it has revisions of its own.
func (m *Memory) Fork(name string, from View) error {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.prepare()
	if name = cmp.Or(name, MainBranch); m.hasBranch(name) {
		return fmt.Errorf("the store already has a branch %.60q", name)
	}
	from, err := m.resolve(from)
	if err == nil {
		m.forks[name] = from
	}
	return err
}

func (m *Memory) hasBranch(name string) bool {
	_, isFork := m.forks[name]
	return isFork || name == MainBranch
}

func (m *Memory) resolve(view View) (View, error) {
	if view.Branch = cmp.Or(view.Branch, MainBranch); !m.hasBranch(view.Branch) {
		return view, badRequestf("the store has no branch %.60q", view.Branch)
	}
	return view, nil
}

// SetFilter replaces a filter's names.
func (m *Memory) SetFilter(filter string, names []string) {
	set := make(map[string]bool, len(names))
	for _, name := range names {
		set[name] = true
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.prepare()
	m.filters[filter] = set
}

// Node returns a node as the view has it, or nil.
func (m *Memory) Node(_ context.Context, view View, id string) (*Node, error) {
	m.mutex.RLock()
	defer m.mutex.RUnlock()
	view, err := m.resolve(view)
	if err != nil {
		return nil, err
	}
	return m.stateAt(view, id).node(id), nil
}

// stateAt takes each part of a node from the nearest branch that has it.
func (m *Memory) stateAt(view View, id string) (found state) {
	for isBranch := true; isBranch; {
		m.histories[place{view.Branch, id}].fill(&found, view.Date)
		var below View
		below, isBranch = m.forks[view.Branch]
		view = View{below.Branch, earlier(view.Date, below.Date)}
	}
	return found
}

// earlier returns the earlier date of two views, where the zero time means no limit.
func earlier(a, b time.Time) time.Time {
	if a.IsZero() || !b.IsZero() && b.Before(a) {
		return b
	}
	return a
}

// Children lists every segment below id that any view has a node at or under.
func (m *Memory) Children(_ context.Context, view View, id string) ([]string, error) {
	m.mutex.RLock()
	defer m.mutex.RUnlock()
	if _, err := m.resolve(view); err != nil {
		return nil, err
	}
	return slices.Sorted(maps.Keys(m.children[id])), nil
}

// InFilter reports whether a filter, which must exist, holds a name.
func (m *Memory) InFilter(_ context.Context, _ View, filter, name string) (bool, error) {
	m.mutex.RLock()
	defer m.mutex.RUnlock()
	names, exists := m.filters[filter]
	if !exists {
		return false, badRequestf("the store has no filter %.60q", filter)
	}
	return names[name], nil
}
