package unquery

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/triglot/triglot/internal/panics"
	"github.com/triglot/triglot/internal/xmldoc"
	"github.com/triglot/triglot/unquery/internal/store"
)

// MemoryStore is a [Store] that keeps every revision in memory. It is safe for
// concurrent readers and writers; a run sees writes that are made while it
// goes on. The zero MemoryStore is empty and ready.
//
// Each write takes a [View], which gives its branch and its date. Writes may
// come in any order, and a second one at the same date replaces the first.
// Dates count in whole seconds, and an undated write is older than any dated
// one. The default branch is also called "main". Any other shows the nodes of
// the branch that it was forked from, except where it has its own. A branch that
// is first named in a write is forked from "main".
type MemoryStore struct {
	memory  store.Memory
	loading *settings // nil for the defaults
}

// NewMemoryStore returns an empty store that reads its content under the
// options [WithLimits], [WithCodePage] and [WithWarnings]. Other options have no effect.
func NewMemoryStore(opts ...Option) (*MemoryStore, error) {
	loading, err := newSettings(opts)
	if err != nil {
		return nil, err
	}
	return &MemoryStore{loading: &loading}, nil
}

func (s *MemoryStore) settings() *settings {
	if s.loading == nil {
		return &settings{limits: Limits{}.withDefaults()}
	}
	return s.loading
}

// Put sets a node's data to v, as [json.Marshal] writes it. The node keeps its XML.
//
// A write with no date is older than every dated one, so it changes nothing
// that can be seen of a node whose data has dated revisions. To write as of now:
//
//	store.Put(unquery.View{Date: time.Now()}, id, v)
func (s *MemoryStore) Put(at View, id string, v any) error {
	return s.write(at, id, func(revision *store.Revision) error {
		data, err := s.settings().fromGo(v)
		if err != nil {
			return &InputError{Name: id, Err: err}
		}
		revision.Data = &data
		return nil
	})
}

// PutXML sets a node's XML to one element. The node keeps its data. Its date
// counts as for [MemoryStore.Put].
func (s *MemoryStore) PutXML(at View, id, markup string) error {
	return s.write(at, id, func(revision *store.Revision) (err error) {
		revision.Element, err = s.settings().readXML(context.Background(), id, strings.NewReader(markup))
		return err
	})
}

// Delete removes a node. Its earlier revisions and the nodes below it stay.
//
// A deletion with no date is older than every dated revision, so a node that has
// one stays in sight. To delete as of now:
//
//	store.Delete(unquery.View{Date: time.Now()}, id)
func (s *MemoryStore) Delete(at View, id string) error {
	return s.write(at, id, func(revision *store.Revision) error {
		revision.Deleted = true
		return nil
	})
}

func (s *MemoryStore) write(at View, id string, fill func(*store.Revision) error) (err error) {
	defer panics.Catch(&err)
	revision := store.Revision{At: store.View(at)}
	if revision.ID, err = store.Join(store.Root, id); err != nil {
		return err
	}
	if err := fill(&revision); err != nil {
		return err
	}
	s.memory.Apply(revision)
	return nil
}

// Fork starts a branch from a view. If the view has a date, the new branch
// does not see revisions that the old one has after it.
func (s *MemoryStore) Fork(branch string, from View) error {
	return s.memory.Fork(branch, store.View(from))
}

// SetFilter sets the element names for which $in_filter(filter) is true, in
// every view.
func (s *MemoryStore) SetFilter(filter string, names ...string) { s.memory.SetFilter(filter, names) }

// Node implements [Store]. An unknown branch is an error.
func (s *MemoryStore) Node(ctx context.Context, view View, id string) (*Node, error) {
	stored, err := s.memory.Node(ctx, store.View(view), id)
	if err != nil || stored == nil {
		return nil, err
	}
	node := &Node{Changed: stored.Changed}
	if !stored.Data.IsNull() {
		node.Data = json.RawMessage(stored.Data.String())
	}
	if stored.XML == nil {
		return node, nil
	}
	element, err := stored.XML(nil)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", id, err)
	}
	node.XML = []byte(xmldoc.View{Node: element}.Markup())
	return node, nil
}

// Children implements [Store], in time that does not depend on the rest of the store.
func (s *MemoryStore) Children(ctx context.Context, view View, id string) ([]string, error) {
	return s.memory.Children(ctx, store.View(view), id)
}

// InFilter implements [Store]. An unknown filter is an error.
func (s *MemoryStore) InFilter(ctx context.Context, view View, filter, name string) (bool, error) {
	return s.memory.InFilter(ctx, store.View(view), filter, name)
}
