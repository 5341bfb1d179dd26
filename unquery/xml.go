package unquery

import (
	"context"
	"errors"
	"io"

	"github.com/triglot/triglot/internal/xmldoc"
	"github.com/triglot/triglot/unquery/internal/eval"
	"github.com/triglot/triglot/unquery/internal/store"
)

// XML reads one document as one node with no JSON data, for $xpath and the
// other XML functions. Its identifier is that of its root element, if it has
// one. To make a node of every element that has one, use [MemoryStore.LoadXML].
//
// The encoding is found from a byte-order mark or the XML declaration, or
// named by [WithCodePage]. External entities are never fetched.
func XML(name string, r io.Reader) Input {
	return Input{func(ctx context.Context, s *Session) error {
		root, err := s.query.settings.readXML(ctx, name, r)
		if err != nil {
			return err
		}
		node := &store.Node{XML: store.Parsed(root)}
		if id, isNode := store.IdentifierOf(root); isNode {
			var warning string
			if node.ID, warning, err = new(store.Namer).Name(store.Root, id); err != nil {
				return elementError(name, root, err)
			}
			if warn := s.query.settings.warner(name); warn != nil && warning != "" {
				warn(root.Line(), root.Column(), warning)
			}
		}
		return s.visit(ctx, eval.Document{Name: name, Store: &eval.StorePlace{Node: node}})
	}}
}

func (s *settings) readXML(ctx context.Context, name string, r io.Reader) (root *xmldoc.Node, err error) {
	text, err := s.readAll(ctx, name, r)
	if err != nil {
		return nil, err
	}
	return s.parseXML(name, text, s.limits.meter(ctx, name))
}

func (s *settings) parseXML(name string, text []byte, meter xmldoc.Meter) (root *xmldoc.Node, err error) {
	document, err := xmldoc.Parse(text, xmldoc.Options{MaxDepth: s.limits.MaxDataDepth, CodePage: s.codePage, Meter: meter})
	if err == nil {
		return document.Root(), nil
	}
	fault, ok := errors.AsType[*xmldoc.SyntaxError](err)
	if !ok {
		return nil, err
	}
	if err = errors.New(fault.Reason); errors.Is(fault, xmldoc.ErrTooDeep) {
		err = s.limits.errTooDeep()
	}
	return nil, &InputError{Name: name, Line: fault.Line, Column: fault.Column, Err: err}
}

// meter gives the reading of an input a budget of its own.
func (l Limits) meter(ctx context.Context, name string) func(steps int) error {
	left := l.MaxSteps
	return func(steps int) error {
		if left -= steps; left < 0 {
			return &InputError{Name: name, Err: eval.LimitError("reading takes too many steps", "MaxSteps", l.MaxSteps)}
		}
		return ctx.Err()
	}
}

func elementError(name string, element *xmldoc.Node, err error) error {
	return &InputError{Name: name, Line: element.Line(), Column: element.Column(), Err: err}
}
