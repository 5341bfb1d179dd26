package eval

import (
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// array is an array template. No element is visited twice, so each is reduced
// to its value at once.
type array struct {
	elements []element
	order    ordering // empty if the array is not sorted
}

type element struct {
	template
	columns int // how many sort keys its result yields; with none it is its own key
}

func (c *compiler) array(t *syntax.Array) visitor {
	a := new(array)
	for _, e := range t.Elements {
		compiled, sorts := c.element(e)
		a.elements = append(a.elements, compiled)
		a.order = append(a.order, sorts[min(len(a.order), len(sorts)):]...)
	}
	return a.visit
}

// element compiles an element template, and returns its sorts by rank.
func (c *compiler) element(t syntax.Template) (element, ordering) {
	if v, ok := t.(*syntax.Value); ok {
		defer swap(&c.sorts, nil)()
		if v.Sort == nil {
			return element{template: c.template(t, nil)}, nil
		}
		return element{template: c.template(t, nil)}, ordering{v.Sort}
	}
	var columns []*sortedColumn
	defer swap(&c.sorts, &columns)()
	compiled := c.template(t, nil)
	return element{compiled, len(columns)}, rankColumns(columns)
}

// collector is the accumulator of an array.
type collector interface {
	accumulator
	add(m *machine, item value.Value, sortKeys []value.Value)
}

func (a *array) visit(m *machine, at *place, acc accumulator) (accumulator, outcome) {
	m.spend(1)
	best := skipped
	for i := range a.elements {
		item, sortKeys, out := a.elements[i].evaluate(m, at)
		if out == skipped {
			continue
		}
		if best = max(best, out); acc == nil {
			acc = a.newCollector(m)
		}
		// An element that contributed and is null was dropped by a late test.
		if out == foundNull || !item.IsNull() {
			m.hold(item.Size() + elementSlack)
			m.spend(elementSteps)
			acc.(collector).add(m, item, sortKeys)
		}
	}
	return acc, best
}

// What an element that stays costs, beside its value. The slack is for the room
// that a growing slice has ahead of it and has left behind.
const (
	elementSteps = 8
	elementSlack = 2 * itemSize
)

func (a *array) newCollector(m *machine) collector {
	m.hold(accumulatorSize)
	if len(a.order) > 0 {
		return &sortedList{order: a.order}
	}
	return new(list)
}

func (e *element) evaluate(m *machine, at *place) (item value.Value, sortKeys []value.Value, out outcome) {
	if e.direct != nil && !m.nulls {
		item, out = e.once(m, at)
		return m.keep(item), nil, out
	}
	held := m.held
	acc, out := e.visit(m, at, nil)
	if out != skipped {
		if e.columns > 0 {
			sortKeys = make([]value.Value, e.columns)
		}
		outer := m.sortKeys
		m.sortKeys = sortKeys
		item = e.result(m, acc)
		m.sortKeys = outer
	}
	m.held = held
	return item, sortKeys, out
}

// list is the accumulator of an array that is not sorted.
type list struct{ items value.List }

func (l *list) add(_ *machine, item value.Value, _ []value.Value) { l.items.Append(item) }

func (l *list) result(m *machine) value.Value { return m.checked(l.items.Array()) }
