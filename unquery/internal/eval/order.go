package eval

import (
	"cmp"
	"slices"
	"strings"

	"github.com/triglot/triglot/unquery/internal/radix"
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// ordering is the sorts of an array, the most significant first.
type ordering []*syntax.Sort

func (o ordering) isUnique() bool {
	return !slices.ContainsFunc(o, func(s *syntax.Sort) bool { return !s.Unique })
}

// sortedColumn is a sorted value inside an array's element.
type sortedColumn struct {
	kind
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
func (c *compiler) sorted(t template, sort *syntax.Sort) template {
	column := &sortedColumn{kind: t.kind, sort: sort}
	*c.sorts = append(*c.sorts, column)
	if direct := t.direct; direct != nil {
		t.direct = func(m *machine, at *place) (value.Value, outcome) {
			v, out := direct(m, at)
			column.report(m, v)
			return v, out
		}
	}
	t.kind = column
	return t
}

func (c *sortedColumn) result(m *machine, s state) (value.Value, outcome) {
	v, out := c.kind.result(m, s)
	c.report(m, v)
	return v, out
}

// report makes v the element's key, unless it has one from under another result key.
func (c *sortedColumn) report(m *machine, v value.Value) {
	if m.sortKeys != nil && m.sortKeys[c.rank].IsNull() {
		m.sortKeys[c.rank] = v
	}
}

// The classes of value, in the order in which they sort. An array or an object
// has no text, so it sorts as empty text.
const (
	classMissing = iota
	classEmpty
	classNumber
	classText
)

func sortClass(v value.Value) uint64 {
	switch {
	case v.IsNumber():
		return classNumber
	case v.IsNull():
		return classMissing
	case v.Kind() == value.Bool || v.Kind() == value.String && v.Len() > 0:
		return classText
	}
	return classEmpty
}

// sortOrder is the one total order of values.
func (m *machine) sortOrder(a, b value.Value) int {
	if x, y := sortClass(a), sortClass(b); x != y {
		return cmp.Compare(x, y)
	}
	return m.order(a, b)
}

// order is the function of that name, with its cost.
func (m *machine) order(a, b value.Value) int {
	m.spend(1 + min(textLength(a), textLength(b))/bytesReadPerStep)
	return order(a, b)
}

func textLength(v value.Value) int {
	if v.Kind() != value.String {
		return 0
	}
	return v.Len()
}

// order compares two numbers by value, and anything else as text.
func order(a, b value.Value) int {
	if a.IsNumber() && b.IsNumber() {
		return value.CompareNumbers(a, b)
	}
	return strings.Compare(a.Text(), b.Text())
}

// summarize returns a key for package radix that agrees with sortOrder. All the
// texts that are being sorted start with the same skip bytes.
func summarize(v value.Value, skip int) uint64 {
	const classBits = 2
	var within uint64
	class := sortClass(v)
	switch class {
	case classNumber:
		within = radix.FloatKey(v.Float())
	case classText:
		within = radix.TextKey(v.Text()[skip:])
	}
	return class<<(64-classBits) | within>>classBits
}
