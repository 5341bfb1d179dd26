package unquery

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/triglot/triglot/unquery/internal/eval"
	"github.com/triglot/triglot/unquery/internal/store"
	"github.com/triglot/triglot/unquery/syntax"
)

// Store is a hierarchy of documents that the -> arrows of a query can reach.
// [MemoryStore] is one, and a service can put its own over a database.
//
// An identifier is "/", or a slash before each segment, as in "/us/ca/la". No
// segment is empty, "." or "..", but identifiers and filter names otherwise
// come from templates and data, and must not be trusted. An error or a panic
// ends the run with that error. Concurrent runs call a Store concurrently.
type Store interface {
	// Node returns a node as the view has it, or nil where there is none.
	Node(ctx context.Context, view View, id string) (*Node, error)

	// Children returns, in any order, the next segment of each identifier below
	// id: "ca" for "/us" and "/us/ca/la", whether or not "/us/ca" is a node. A
	// segment that leads to no node in the view does no harm.
	Children(ctx context.Context, view View, id string) ([]string, error)

	// InFilter reports whether the set of element names called filter holds name.
	InFilter(ctx context.Context, view View, filter, name string) (bool, error)
}

// View is a branch of a store at a date. A store with no branches or no history
// can ignore it.
//
// To a read, the zero View is the default branch with all its revisions. To a
// write in a [MemoryStore], the zero Date is before every date, so such a write
// is hidden by any dated revision of the node. To change a node as of now, write
// at View{Date: time.Now()}.
type View struct {
	Branch string
	Date   time.Time // revisions up to and including it count; zero for all
}

// Node is one revision of a document in a [Store]. A run does not change it.
type Node struct {
	Data    json.RawMessage // empty for none
	XML     []byte          // one element, or empty for none
	Changed time.Time       // when the revision was made; zero if not known
}

var errNilStore = errors.New("the store is nil")

// WithStore lets a query's arrows reach into s from any input.
func WithStore(s Store) Option {
	return func(settings *settings) error {
		if s == nil {
			return errNilStore
		}
		settings.store = s
		return nil
	}
}

// Nodes makes a document of the node id and of each node below it, as the view
// has them: parents first, and children in bytewise order. With "/" that is the
// whole store. Arrows from them stay in s and start in that view, so the query
// needs no [WithStore]. A node's $filename is its identifier.
func Nodes(s Store, view View, id string) Input {
	return Input{func(ctx context.Context, session *Session) error {
		top, err := store.Join(store.Root, id)
		if s == nil {
			err = errNilStore
		}
		if err != nil {
			return &InputError{Name: id, Err: err}
		}
		settings := &session.query.settings
		spend := settings.limits.meter(ctx, id)
		reader := store.Reader{
			Context: ctx, Source: settings.source(s), View: store.View(view),
			Spend: func(steps int) error { return spend(steps) },
		}
		return reader.Walk(top, []store.Step{{Kind: syntax.StepSubtree}}, func(node *store.Node) error {
			spend = settings.limits.meter(ctx, id) // a store, like a stream, can be any length
			here := &eval.StorePlace{Source: reader.Source, View: reader.View, Node: node, Stored: true}
			return session.visit(ctx, eval.Document{Value: node.Data, Name: node.ID, Store: here})
		})
	}}
}
