package eval

import (
	"slices"
	"strconv"

	"github.com/triglot/triglot/unquery/internal/value"
)

// place is a context: a value, and the path that led to it. Places live on the
// machine's stack, so whoever pushes one resets m.top when it is done.
type place struct {
	value value.Value
	up    *place // the path without its last step; nil for the empty path
	step  step
	doc   *document

	own document // what doc points to, where this place is a document's root
}

// step is one key or index of a path.
type step struct {
	key   string
	index int // an index, or one of the constants below
}

const (
	byKey  = -1
	byNone = -2 // the place is the root of a document
)

func keyStep(key string) step { return step{key, byKey} }

// document is what all the places under one root share.
type document struct {
	root  *place
	outer *place // the context before the arrow that led here, or nil
	name  string
	store *StorePlace
}

// push returns the place that one step from at leads to.
func (m *machine) push(at *place, s step, v value.Value) *place {
	p := m.newPlace()
	p.value, p.up, p.step, p.doc = v, at, s, at.doc
	return p
}

func (m *machine) newPlace() *place {
	if m.top == len(m.places) {
		m.places = append(m.places, new(place))
	}
	m.top++
	return m.places[m.top-1]
}

// pushRoot returns the root of a new document, with an empty path.
func (m *machine) pushRoot(v value.Value, doc document) *place {
	p := m.newPlace()
	p.value, p.up, p.step, p.doc, p.own = v, nil, step{index: byNone}, &p.own, doc
	p.own.root = p
	return p
}

func (m *machine) pushInput(doc Document) *place {
	return m.pushRoot(doc.Value, document{name: doc.Name, store: doc.Store})
}

// pushNowhere returns the context of what is computed outside any visit.
func (m *machine) pushNowhere() *place {
	return m.pushRoot(value.Value{}, document{store: &m.nowhere})
}

// pushDocument returns v as a document whose path carries on from at.
func (m *machine) pushDocument(at *place, v value.Value, name string) *place {
	p := m.pushRoot(v, document{outer: at, name: name, store: at.doc.store})
	p.up = at
	return p
}

// parent drops the trailing indexes and then one key, but stays in the document.
func (m *machine) parent(at *place) *place {
	for ; at.step.index >= 0; at = at.up {
		m.spend(1)
	}
	if at.step.index == byKey {
		return at.up
	}
	return at
}

// lastKey is $key.
func lastKey(m *machine, at *place) value.Value {
	for ; at != nil; at = at.up {
		if m.spend(1); at.step.index == byKey {
			return value.BorrowString(at.step.key)
		}
	}
	return value.NewString("")
}

// lastIndex is $index.
func lastIndex(m *machine, at *place) value.Value {
	for ; at != nil; at = at.up {
		if m.spend(1); at.step.index >= 0 {
			return value.NewInt(int64(at.step.index))
		}
	}
	return value.Value{}
}

// pathText is $path.
func pathText(m *machine, at *place) value.Value {
	steps, size := make([]step, 0, 16), 0
	for ; at != nil; at = at.up {
		if m.spend(1); at.step.index != byNone {
			steps, size = append(steps, at.step), size+len(at.step.key)+len("[0]")
		}
	}
	m.reserve(size)
	text := make([]byte, 0, 128)
	for i, s := range slices.Backward(steps) {
		switch {
		case s.index >= 0:
			text = append(strconv.AppendInt(append(text, '['), int64(s.index), 10), ']')
		case i < len(steps)-1:
			text = append(append(text, '.'), s.key...)
		default:
			text = append(text, s.key...)
		}
	}
	return value.NewString(string(text))
}
