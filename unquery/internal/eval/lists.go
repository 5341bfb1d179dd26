package eval

import (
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
	a.listHeader.merge(m, &b.listHeader)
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
	text []byte // each element, with a comma after it
}

func (l *printedList) add(m *machine, item value.Value, _ []value.Value) {
	l.text = append(m.print(l.text, item), ',')
	l.grow(m, len(l.text)-l.bytes)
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

// printedArray returns the array of the elements in text, each with its comma.
func printedArray(text []byte) value.Value { return value.NewPrinted(text[:max(len(text)-1, 0)]) }

type printedKind struct{ alwaysAgrees }

func (printedKind) newList(m *machine) list {
	m.hold(listSize)
	return new(printedList)
}

func (printedKind) result(_ *machine, s state) (value.Value, outcome) {
	l := s.(*printedList)
	return printedArray(l.text), l.outcome()
}

func (printedKind) merge(m *machine, earlier, later state) state {
	a, b := earlier.(*printedList), later.(*printedList)
	a.text = appendDoubling(a.text, b.text)
	a.listHeader.merge(m, &b.listHeader)
	return a
}

// appendDoubling is append, but it doubles a full slice. Append adds only a
// quarter to a large one, and so copies each element five times over.
func appendDoubling[T any](list, more []T) []T {
	if len(list)+len(more) > cap(list) {
		list = slices.Grow(list, max(len(list), len(more)))
	}
	return append(list, more...)
}

func (printedKind) write(w *writer, s state) {
	l := s.(*printedList)
	w.flag(l.contributed)
	w.bytes(l.text)
}

func (k printedKind) read(r *reader) state {
	l := k.newList(r.m).(*printedList)
	l.contributed = r.flag()
	text := r.bytes()
	l.grow(r.m, len(text))
	r.requireJSON(slices.Concat([]byte("["), text, []byte("0]")))
	r.require(len(text) == 0 || text[len(text)-1] == ',')
	l.text = slices.Clone(text)
	return l
}
