package eval

import (
	"github.com/triglot/triglot/unquery/internal/radix"
	"github.com/triglot/triglot/unquery/internal/value"
)

// sortedKind is the kind of a sorted array.
type sortedKind struct {
	alwaysAgrees
	order   ordering
	width   int  // the cells of a row
	printed bool // an element is kept as JSON, and not in a cell
	unique  bool
}

func newSortedKind(order ordering, hasColumns, printed bool) *sortedKind {
	k := &sortedKind{order: order, width: len(order), printed: printed && hasColumns, unique: order.isUnique()}
	if hasColumns && !printed {
		k.width++
	}
	return k
}

func (k *sortedKind) newList(m *machine) list {
	m.hold(listSize)
	return &sortedList{kind: k}
}

// arrange returns the rows in order.
func (l *sortedList) arrange(m *machine) []radix.Item {
	k, items, skip := l.kind, make([]radix.Item, 0, l.rows), l.sharedPrefix()
	m.spend(l.rows * (1 + skip/bytesReadPerStep))
	for row, cells := range l.all {
		key := summarize(cells[0], skip)
		if k.order[0].Descending {
			key = ^key
		}
		items = append(items, radix.Item{Key: key, Index: row})
	}
	return radix.Sort(items, func(a, b int) int { return k.compare(m, l.cells(a), l.cells(b)) })
}

// sharedPrefix returns the length of what all first keys that are text start with.
func (l *sortedList) sharedPrefix() int {
	shared, found := "", false
	for _, cells := range l.all {
		if sortClass(cells[0]) != classText {
			continue
		}
		if !found {
			shared, found = cells[0].Text(), true
		}
		if shared = radix.CommonPrefix(shared, cells[0].Text()); shared == "" {
			break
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

func (k *sortedKind) result(m *machine, s state) (value.Value, outcome) {
	l := s.(*sortedList)
	rows := l.arrange(m)
	if k.printed {
		texts := make([][]byte, len(rows))
		for i, item := range rows {
			texts[i] = l.text(item.Index)
		}
		return value.NewPrinted(texts), l.outcome()
	}
	items := make([]value.Value, len(rows))
	for i, item := range rows {
		items[i] = l.cells(item.Index)[k.width-1]
	}
	return m.checked(value.NewArray(items)), l.outcome()
}

func (k *sortedKind) merge(m *machine, earlier, later state) state {
	a, b := earlier.(*sortedList), later.(*sortedList)
	a.addHeader(m, &b.listHeader)
	if b.rows >= minPageRows && !k.unique {
		a.pages, a.rows = append(a.pages, b.pages...), a.rows+b.rows
		return a
	}
	for row, cells := range b.all {
		if k.unique && a.isRepeat(cells) {
			size := k.rowSize(cells, b.text(row))
			a.bytes, m.held = a.bytes-size, m.held-size
		} else {
			a.appendRow(cells, b.text(row))
		}
	}
	return a
}

func (k *sortedKind) write(w *writer, s state) {
	l := s.(*sortedList)
	w.flag(l.contributed)
	w.count(l.rows)
	for row, cells := range l.all {
		for _, cell := range cells {
			w.value(cell)
		}
		if k.printed {
			w.bytes(l.text(row))
		}
	}
}

func (k *sortedKind) read(r *reader) state {
	l := k.newList(r.m).(*sortedList)
	l.contributed = r.flag()
	rows, cells := r.count(), make([]value.Value, k.width)
	for range rows {
		for i := range cells {
			cells[i] = r.value()
		}
		var text []byte
		if k.printed {
			text = r.bytes()
			r.requireJSON(text)
		}
		l.grow(r.m, k.rowSize(cells, text))
		l.appendRow(cells, text)
	}
	return l
}
