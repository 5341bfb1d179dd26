package eval

import (
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// array is an array template. No element is visited twice, so each is reduced
// to its value at once, and only the values are kept.
type array struct {
	elements []element
	list     listKind
	steps    int // of a visit, beside its values
}

type element struct {
	template
	columns int // how many sort keys its result yields; with none it is its own key
}

// listKind is the kind of an array's state: a valueList, a printedList or a sortedList.
type listKind interface {
	kind
	newList(m *machine) list
}

type list interface {
	state
	// add takes an element, and its sort keys if it has any. All may be borrowed.
	add(m *machine, item value.Value, sortKeys []value.Value)
	header() *listHeader
}

// listHeader is what every list has.
type listHeader struct {
	bytes       int  // of the elements
	contributed bool // else it has only nulls
}

const listSize = 96

func (h *listHeader) header() *listHeader { return h }
func (h *listHeader) size() int           { return listSize + h.bytes }

func (h *listHeader) grow(m *machine, bytes int) {
	m.hold(bytes)
	h.bytes += bytes
}

func (h *listHeader) outcome() outcome {
	if h.contributed {
		return contributed
	}
	return foundNull
}

func (h *listHeader) addHeader(m *machine, later *listHeader) {
	h.bytes, h.contributed = h.bytes+later.bytes, h.contributed || later.contributed
	m.held -= listSize
}

func (c *compiler) array(t *syntax.Array) template {
	a, order, hasColumns := new(array), ordering(nil), false
	compiled := template{visit: a.visit, blank: value.NewArray(nil)}
	for _, e := range t.Elements {
		element, sorts := c.element(e)
		a.elements, hasColumns = append(a.elements, element), hasColumns || element.columns > 0
		order = append(order, sorts[min(len(order), len(sorts)):]...)
		if element.openRows != nil {
			compiled.openRows = a.openRows
		}
	}
	a.steps = 1 + len(a.elements)*(1+len(order))/elementsPerStep
	switch {
	case len(order) > 0:
		a.list = newSortedKind(order, hasColumns, c.printed)
	case c.printed:
		a.list = printedKind{}
	default:
		a.list = valuesKind{}
	}
	for _, e := range a.elements {
		// Nothing in an element is printed, so no transient object lies in another.
		if o, ok := e.kind.(*object); ok && c.printed && (len(order) == 0 || e.columns > 0) {
			o.transient = true
		}
	}
	compiled.kind = a.list
	return compiled
}

// element compiles an element template, and returns its sorts by rank.
func (c *compiler) element(t syntax.Template) (element, ordering) {
	defer c.beginAfresh()()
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

const (
	// elementSteps is the cost of an element that stays, beside its value.
	elementSteps = 8
	// Trying an element, or making room for one of its sort keys, takes part of a step.
	elementsPerStep = 4
)

func (a *array) visit(m *machine, at *place, s state) (state, outcome) {
	m.spend(a.steps)
	best := skipped
	for i := range a.elements {
		first := len(m.keyStack)
		item, sortKeys, out := a.elements[i].evaluate(m, at)
		if out != skipped {
			if best = max(best, out); s == nil {
				s = a.list.newList(m)
			}
			l := s.(list)
			if out == contributed {
				l.header().contributed = true
			}
			if isShown(item, out) {
				m.spend(elementSteps)
				l.add(m, item, sortKeys)
			}
		}
		m.keyStack = m.keyStack[:first]
	}
	return s, best
}

// evaluate visits an element. Its sort keys lie on top of m.keyStack.
func (e *element) evaluate(m *machine, at *place) (item value.Value, sortKeys []value.Value, out outcome) {
	if e.columns == 0 {
		item, out = e.once(m, at)
		return item, nil, out
	}
	m.keyStack = append(m.keyStack, make([]value.Value, e.columns)...)
	outer, sortKeys := m.sortKeys, m.keyStack[len(m.keyStack)-e.columns:]
	m.sortKeys = sortKeys
	item, out = e.once(m, at)
	m.sortKeys = outer
	return item, sortKeys, out
}
