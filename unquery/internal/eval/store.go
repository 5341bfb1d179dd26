package eval

import (
	"errors"
	"fmt"

	"github.com/triglot/triglot/unquery/internal/store"
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// StorePlace is a node of the store, and the view in which it is seen.
type StorePlace struct {
	Source store.Source // nil for the one in the settings
	View   store.View
	Node   *store.Node // nil where the context is in no node
	Stored bool        // the node is the store's, and not an XML input
}

var errNoStore = errors.New("the query needs a document store; grant one with unquery.WithStore")

// storeAt returns the store's side of a context. It ends the run where there
// is neither a store nor a node.
func (m *machine) storeAt(use syntax.Node, at *place) StorePlace {
	var here StorePlace
	if at.doc.store != nil {
		here = *at.doc.store
	}
	if here.Source == nil {
		here.Source = m.Store
	}
	if here.Source == nil && here.Node == nil && at.doc.store != &m.nowhere {
		m.blame(use, errNoStore)
	}
	return here
}

func (m *machine) storeReader(use syntax.Node, here StorePlace) store.Reader {
	if here.Source == nil {
		m.blame(use, errNoStore)
	}
	return store.Reader{Context: m.ctx, Source: here.Source, View: here.View, Spend: m.meter}
}

// meter is spend for other packages, which stop at an error and not by a panic.
func (m *machine) meter(steps int) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case failure:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	m.spend(steps)
	return nil
}

// check ends the run at an error from the store or from XML.
func (m *machine) check(use syntax.Node, err error) {
	if errors.Is(err, store.ErrBadRequest) || errors.Is(err, syntax.ErrLimit) {
		m.blame(use, err)
	} else if err != nil {
		m.failAt(use, err)
	}
}

// storeFunction compiles a function of the current node or its XML.
func (c *compiler) storeFunction(b *syntax.Builtin) expr {
	c.program.callsHost = true
	switch b.Name {
	case "identifier":
		return nodeFunction(b, func(node *store.Node) value.Value { return identifier(node.ID, b.Args) })
	case "node_date":
		return nodeFunction(b, func(node *store.Node) value.Value { return epochSeconds(node.Changed) })
	case "data_date":
		return c.dataDate(b)
	}
	if compiled := c.xmlFunction(b); compiled != nil {
		return compiled
	}
	c.refuse(b, fmt.Errorf("unknown function $%s", b.Name))
	return constant(value.Value{})
}

func nodeFunction(b *syntax.Builtin, f func(*store.Node) value.Value) expr {
	return func(m *machine, at *place) value.Value {
		node := m.storeAt(b, at).Node
		if node == nil {
			return value.Value{}
		}
		m.spend(1 + len(node.ID)/bytesReadPerStep)
		return f(node)
	}
}

// identifier is $identifier and $identifier(n).
func identifier(id string, args []syntax.Expr) value.Value {
	switch {
	case id == "":
		return value.Value{}
	case len(args) > 0:
		id = store.Prefix(id, args[0].(*syntax.Int).Value)
	}
	return value.NewString(id)
}
