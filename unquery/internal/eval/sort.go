package eval

import (
	"slices"

	"github.com/triglot/triglot/unquery/internal/radix"
	"github.com/triglot/triglot/unquery/internal/value"
)

// sortedKind is the kind of a sorted array. Its state is a table with a row for
// each element: the sort keys, and then the element. Where each element is its
// own key, a row is just that.
type sortedKind struct {
	alwaysAgrees
	order   ordering
	width   int  // of a row
	printed bool // an element is kept as a string that holds its JSON
	unique  bool
}

func newSortedKind(order ordering, hasColumns, printed bool) *sortedKind {
	k := &sortedKind{order: order, width: 1, unique: order.isUnique()}
	if hasColumns {
		k.width, k.printed = len(order)+1, printed
	}
	return k
}

// sortedList holds the rows in the order in which they came. They are sorted
// when they are read.
type sortedList struct {
	listHeader
	kind  *sortedKind
	cells []value.Value
	tidy  int // how many rows there were when repeats were last dropped
}

func (k *sortedKind) newList(m *machine) list {
	m.hold(listSize)
	return &sortedList{kind: k}
}

func (l *sortedList) rows() int               { return len(l.cells) / l.kind.width }
func (l *sortedList) row(i int) []value.Value { return l.cells[i*l.kind.width:][:l.kind.width] }

func (l *sortedList) add(m *machine, item value.Value, sortKeys []value.Value) {
	for i := range l.kind.width - 1 {
		switch {
		case i < len(sortKeys):
			l.addCell(m, sortKeys[i])
		case i == 0:
			l.addCell(m, item)
		default:
			l.addCell(m, value.Value{})
		}
	}
	if l.kind.printed {
		m.scratch = m.print(m.scratch[:0], item)
		item = value.NewString(string(m.scratch))
	}
	l.addCell(m, item)
	l.dropRepeats(m)
}

func (l *sortedList) addCell(m *machine, v value.Value) {
	l.grow(m, v.Size()+itemSlack)
	l.cells = appendDoubling(l.cells, []value.Value{m.keep(v)})
}

// minUntidyRows is how many rows gather before repeats are first dropped.
const minUntidyRows = 1024

// dropRepeats tidies a unique list from time to time, so that its memory follows
// the result and not the input.
func (l *sortedList) dropRepeats(m *machine) {
	if !l.kind.unique || l.rows() < 2*l.tidy+minUntidyRows {
		return
	}
	// This work is for many documents, so the one that sets it off does not pay.
	defer swap(&m.fuel, m.fuel)()
	defer swap(&m.reading, true)()
	order := l.arrange(m)
	cells, bytes := make([]value.Value, 0, len(order)*l.kind.width), 0
	for _, item := range order {
		cells = append(cells, l.row(item.Index)...)
	}
	for _, cell := range cells {
		bytes += cell.Size() + itemSlack
	}
	m.held += bytes - l.bytes
	l.cells, l.bytes, l.tidy = cells, bytes, len(order)
}

// arrange returns the rows in order and, if all the sorts are unique ones,
// without repeats.
func (l *sortedList) arrange(m *machine) []radix.Item {
	k, items, skip := l.kind, make([]radix.Item, l.rows()), l.sharedPrefix()
	m.spend(len(items) * (1 + skip/bytesReadPerStep))
	for i := range items {
		if items[i] = (radix.Item{Key: summarize(l.cells[i*k.width], skip), Index: i}); k.order[0].Descending {
			items[i].Key = ^items[i].Key
		}
	}
	items = radix.Sort(items, func(i, j int) int { return k.compare(m, l.row(i), l.row(j)) })
	if k.unique {
		return slices.CompactFunc(items, func(a, b radix.Item) bool {
			return a.Key == b.Key && k.same(m, l.row(a.Index), l.row(b.Index))
		})
	}
	return items
}

// sharedPrefix returns the length of what all first keys that are text start with.
func (l *sortedList) sharedPrefix() int {
	shared, found := "", false
	for i := 0; i < len(l.cells) && (!found || shared != ""); i += l.kind.width {
		if sortClass(l.cells[i]) != classText {
			continue
		}
		if text := l.cells[i].Text(); found {
			shared = radix.CommonPrefix(shared, text)
		} else {
			shared, found = text, true
		}
	}
	return len(shared)
}

func (k *sortedKind) compare(m *machine, a, b []value.Value) int {
	for i, sort := range k.order {
		if order := m.sortOrder(a[i], b[i]); order != 0 {
			if sort.Descending {
				return -order
			}
			return order
		}
	}
	return 0
}

func (k *sortedKind) same(m *machine, a, b []value.Value) bool {
	for i := range k.order {
		x, y := a[i], b[i]
		if m.sortOrder(x, y) != 0 || (x.IsContainer() || y.IsContainer()) && !m.sameContent(x, y) {
			return false
		}
	}
	return true
}

func (k *sortedKind) result(m *machine, s state) (value.Value, outcome) {
	l := s.(*sortedList)
	order := l.arrange(m)
	if k.printed {
		return l.join(order), l.outcome()
	}
	items := make([]value.Value, len(order))
	for i, item := range order {
		items[i] = l.row(item.Index)[k.width-1]
	}
	return m.checked(value.NewArray(items)), l.outcome()
}

// join returns the array of elements that are kept as JSON.
func (l *sortedList) join(order []radix.Item) value.Value {
	size, last := 0, l.kind.width-1
	for i := range l.rows() {
		size += l.row(i)[last].Len() + len(",")
	}
	text := make([]byte, 0, size)
	for _, item := range order {
		text = append(append(text, l.row(item.Index)[last].Text()...), ',')
	}
	return printedArray(text)
}

func (*sortedKind) merge(m *machine, earlier, later state) state {
	a, b := earlier.(*sortedList), later.(*sortedList)
	a.cells = appendDoubling(a.cells, b.cells)
	a.listHeader.merge(m, &b.listHeader)
	a.dropRepeats(m)
	return a
}

func (*sortedKind) write(w *writer, s state) {
	l := s.(*sortedList)
	w.flag(l.contributed)
	w.count(l.rows())
	w.count(l.tidy)
	for _, cell := range l.cells {
		w.value(cell)
	}
}

func (k *sortedKind) read(r *reader) state {
	l := k.newList(r.m).(*sortedList)
	l.contributed = r.flag()
	rows := r.count()
	l.tidy = r.below(rows + 1)
	for i := range rows {
		for range k.width {
			l.addCell(r.m, r.value())
		}
		if item := l.row(i)[k.width-1]; k.printed {
			r.require(item.Kind() == value.String)
			r.requireJSON([]byte(item.Text()))
		}
	}
	return l
}
