package eval

import (
	"cmp"
	"slices"
	"strings"

	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// ordering is the sorts of an array, the most significant first.
type ordering []*syntax.Sort

// sortedColumn is a sorted value inside an array's element.
type sortedColumn struct {
	sort *syntax.Sort
	rank int // its place in the ordering, known once the element is compiled
}

func rankColumns(columns []*sortedColumn) ordering {
	slices.SortStableFunc(columns, func(a, b *sortedColumn) int { return cmp.Compare(a.sort.Rank, b.sort.Rank) })
	order := make(ordering, len(columns))
	for i, column := range columns {
		column.rank, order[i] = i, column.sort
	}
	return order
}

// sorted makes a value report its result as a sort key of the element around it.
func (c *compiler) sorted(sort *syntax.Sort, next visitor) visitor {
	column := &sortedColumn{sort: sort}
	*c.sorts = append(*c.sorts, column)
	return func(m *machine, at *place, acc accumulator) (accumulator, outcome) {
		a, _ := acc.(*sortKey)
		if a == nil {
			a = &sortKey{column: column}
		}
		var out outcome
		a.inner, out = next(m, at, a.inner)
		return a, out
	}
}

type sortKey struct {
	inner  accumulator
	column *sortedColumn
}

func (a *sortKey) result(m *machine) value.Value {
	if a.inner == nil {
		return value.Value{}
	}
	v := a.inner.result(m)
	if key := &m.sortKeys[a.column.rank]; key.IsNull() {
		*key = v
	}
	return v
}

// row is an element of a sorted array.
type row struct {
	item    value.Value
	first   value.Value   // the first key, where comparisons find it quickly
	rest    []value.Value // the other keys
	arrival int           // makes the sort stable
}

// rowSize is what a row takes beside its item, with its slack.
const rowSize = 120

func (r *row) size() int { return rowSize + elementSlack + r.item.Size() }

func (r *row) key(i int) value.Value {
	switch {
	case i == 0:
		return r.first
	case i <= len(r.rest):
		return r.rest[i-1]
	}
	return value.Value{}
}

// sortedList is the accumulator of a sorted array.
type sortedList struct {
	order    ordering
	rows     []row
	arrivals int
	tidy     int // how many rows there were after the last sort
}

// minUntidyRows is how many rows gather before repeats are first dropped.
const minUntidyRows = 1024

func (l *sortedList) add(m *machine, item value.Value, sortKeys []value.Value) {
	r := row{item: item, first: item, arrival: l.arrivals}
	if len(sortKeys) > 0 {
		r.first, r.rest = sortKeys[0], sortKeys[1:]
	}
	m.hold(rowSize)
	if len(l.rows) == cap(l.rows) {
		l.rows = slices.Grow(l.rows, len(l.rows))
	}
	l.rows, l.arrivals = append(l.rows, r), l.arrivals+1
	// Repeats go early, so that memory follows the result and not the input.
	if len(l.rows) >= 2*l.tidy+minUntidyRows && l.order.isUnique() {
		l.dropRepeats(m)
	}
}

func (l *sortedList) dropRepeats(m *machine) {
	for i := range l.rows {
		m.held -= l.rows[i].size()
	}
	var unique []row
	for _, r := range l.order.arrange(m, l.rows) {
		unique = append(unique, *r)
		m.held += r.size()
	}
	l.rows, l.tidy = append(l.rows[:0], unique...), len(unique)
}

func (l *sortedList) result(m *machine) value.Value {
	rows := l.order.arrange(m, l.rows)
	items := make([]value.Value, len(rows))
	for i, r := range rows {
		items[i] = r.item
	}
	return m.checked(value.NewArray(items))
}

func (o ordering) isUnique() bool {
	return !slices.ContainsFunc(o, func(s *syntax.Sort) bool { return !s.Unique })
}

// arrange returns the rows in order and, if all the sorts are unique ones,
// without repeats.
func (o ordering) arrange(m *machine, rows []row) []*row {
	sorted := make([]*row, len(rows))
	for i := range rows {
		sorted[i] = &rows[i]
	}
	slices.SortFunc(sorted, func(a, b *row) int {
		if order := o.compare(m, a, b); order != 0 {
			return order
		}
		return cmp.Compare(a.arrival, b.arrival)
	})
	if o.isUnique() {
		return slices.CompactFunc(sorted, func(a, b *row) bool { return o.same(m, a, b) })
	}
	return sorted
}

func (o ordering) compare(m *machine, a, b *row) int {
	for i, sort := range o {
		if order := m.order(a.key(i), b.key(i)); order != 0 {
			if sort.Descending {
				return -order
			}
			return order
		}
	}
	return 0
}

func (o ordering) same(m *machine, a, b *row) bool {
	for i := range o {
		x, y := a.key(i), b.key(i)
		if m.order(x, y) != 0 || (x.IsContainer() || y.IsContainer()) && !m.sameContent(x, y) {
			return false
		}
	}
	return true
}

// order compares two numbers by value, and anything else as text.
func (m *machine) order(a, b value.Value) int {
	if a.IsNumber() && b.IsNumber() {
		m.spend(1)
		return value.CompareNumbers(a, b)
	}
	x, y := a.Text(), b.Text()
	m.spend(1 + min(len(x), len(y))/bytesReadPerStep)
	return strings.Compare(x, y)
}
