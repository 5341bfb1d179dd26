package unquery

import (
	"context"
	"errors"

	"github.com/triglot/triglot/internal/textenc"
	"github.com/triglot/triglot/internal/xmldoc"
	"github.com/triglot/triglot/unquery/internal/jsonread"
	"github.com/triglot/triglot/unquery/internal/store"
	"github.com/triglot/triglot/unquery/internal/value"
)

// source returns a store as the evaluator reads it, or nil for none.
func (s *settings) source(public Store) store.Source {
	switch public := public.(type) {
	case nil:
		return nil
	case *MemoryStore: // its nodes are decoded already
		return &public.memory
	default:
		return decodingSource{public, s}
	}
}

// decodingSource decodes the nodes of a caller's store under a query's limits.
type decodingSource struct {
	store    Store
	settings *settings
}

// dataBytesPerStep is how many bytes of a decoded node count as one of Limits.MaxSteps.
const dataBytesPerStep = 4

func (d decodingSource) Node(ctx context.Context, view store.View, id string) (*store.Node, error) {
	stored, err := d.store.Node(ctx, View(view), id)
	if err != nil || stored == nil {
		return nil, err
	}
	if max(len(stored.Data), len(stored.XML)) > d.settings.limits.MaxDocumentSize {
		return nil, &InputError{Name: id, Err: d.settings.limits.errTooLarge()}
	}
	node := &store.Node{ID: id, Changed: stored.Changed, Cost: (len(stored.Data) + len(stored.XML)) / dataBytesPerStep}
	if len(stored.XML) > 0 {
		node.XML = d.parseOnce(id, stored.XML)
	}
	if len(stored.Data) > 0 {
		node.Data, err = d.settings.parseData(id, stored.Data)
	}
	return node, err
}

// parseOnce parses markup the first time that a query asks for it.
func (d decodingSource) parseOnce(id string, markup []byte) store.XML {
	var root *xmldoc.Node
	return func(meter xmldoc.Meter) (_ *xmldoc.Node, err error) {
		if root == nil {
			root, err = d.settings.parseXML(id, markup, meter)
		}
		return root, err
	}
}

func (d decodingSource) Children(ctx context.Context, view store.View, id string) ([]string, error) {
	return d.store.Children(ctx, View(view), id)
}

func (d decodingSource) InFilter(ctx context.Context, view store.View, filter, name string) (bool, error) {
	return d.store.InFilter(ctx, View(view), filter, name)
}

// parseData builds all of a node's data, in a form that goroutines can share.
func (s *settings) parseData(name string, text []byte) (value.Value, error) {
	data, err := jsonread.Parse(textenc.Unicode(text), s.limits.MaxDataDepth)
	if fault, ok := errors.AsType[*jsonread.Error](err); ok {
		err = &InputError{Name: name, Line: fault.Line, Column: fault.Column, Err: s.limits.explain(fault.Err)}
	}
	return data, err
}
