package eval

import (
	"bytes"
	"slices"

	"github.com/triglot/triglot/unquery/internal/value"
)

// valueList is the state of an array that is not sorted, and whose result the
// query goes on to use.
type valueList struct {
	listHeader
	items value.List
}

// itemSlack is an item's share of the room that a growing slice has ahead of it.
const itemSlack = 8

func (l *valueList) add(m *machine, item value.Value, _ []value.Value) {
	l.grow(m, item.Size()+itemSlack)
	l.items.Append(m.keep(item))
}

type valuesKind struct{ alwaysAgrees }

func (valuesKind) newList(m *machine) list {
	m.hold(listSize)
	return new(valueList)
}

func (valuesKind) result(m *machine, s state) (value.Value, outcome) {
	l := s.(*valueList)
	return m.checked(l.items.Array()), l.outcome()
}

func (valuesKind) merge(m *machine, earlier, later state) state {
	a, b := earlier.(*valueList), later.(*valueList)
	for _, item := range b.items.Array().Items() {
		a.items.Append(item)
	}
	a.addHeader(m, &b.listHeader)
	return a
}

func (valuesKind) write(w *writer, s state) {
	l := s.(*valueList)
	w.flag(l.contributed)
	w.items(l.items.Array())
}

func (k valuesKind) read(r *reader) state {
	l := k.newList(r.m)
	l.header().contributed = r.flag()
	for range r.count() {
		l.add(r.m, r.value(), nil)
	}
	return l
}

// printedList is the state of an array that is not sorted, and whose result is
// only ever written out. It keeps its elements as JSON, which is small, is no
// work for the garbage collector, and is written by whichever core finds them.
type printedList struct {
	listHeader
	pieces [][]byte // each has some elements, with commas between
}

// pieceSize is when a piece is long enough, so that a long list grows and merges
// without copying.
const pieceSize = 16 << 10

func (l *printedList) add(m *machine, item value.Value, _ []value.Value) {
	m.scratch = m.print(m.scratch[:0], item)
	l.grow(m, len(m.scratch)+len(","))
	l.append(m.scratch)
}

func (l *printedList) append(elements []byte) {
	switch last := len(l.pieces) - 1; {
	case last < 0:
		l.pieces = [][]byte{slices.Clone(elements)}
	case len(l.pieces[last])+len(elements) >= pieceSize:
		l.pieces = append(l.pieces, append(make([]byte, 0, max(pieceSize, len(elements))), elements...))
	default:
		l.pieces[last] = appendDoubling(appendDoubling(l.pieces[last], ','), elements...)
	}
}

// print appends the JSON of v to text.
func (m *machine) print(text []byte, v value.Value) []byte {
	m.spend(v.Size() / bytesReadPerStep)
	text, fits := v.AppendJSON(text, m.Limits.MaxResultSize, m.poll)
	if !fits {
		m.failTooLarge()
	}
	return text
}

type printedKind struct{ alwaysAgrees }

func (printedKind) newList(m *machine) list {
	m.hold(listSize)
	return new(printedList)
}

func (printedKind) result(_ *machine, s state) (value.Value, outcome) {
	l := s.(*printedList)
	return value.NewPrinted(l.pieces), l.outcome()
}

func (printedKind) merge(m *machine, earlier, later state) state {
	a, b := earlier.(*printedList), later.(*printedList)
	for _, piece := range b.pieces {
		if len(piece) < pieceSize/2 {
			a.append(piece)
		} else {
			a.pieces = append(a.pieces, piece)
		}
	}
	a.addHeader(m, &b.listHeader)
	return a
}

// appendDoubling is append, but it doubles a full slice. Append adds only a
// quarter to a large one, and so copies each element five times over.
func appendDoubling[T any](list []T, more ...T) []T {
	if len(list)+len(more) > cap(list) {
		list = slices.Grow(list, max(len(list), len(more)))
	}
	return append(list, more...)
}

func (printedKind) write(w *writer, s state) {
	l := s.(*printedList)
	w.flag(l.contributed)
	w.bytes(bytes.Join(l.pieces, []byte(",")))
}

func (k printedKind) read(r *reader) state {
	l := k.newList(r.m).(*printedList)
	l.contributed = r.flag()
	if text := r.bytes(); len(text) > 0 {
		l.grow(r.m, len(text)+len(","))
		r.requireJSON(slices.Concat([]byte("[0,"), text, []byte("]")))
		l.append(text)
	}
	return l
}
