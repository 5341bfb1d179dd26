package reference

import (
	"cmp"
	"slices"

	"github.com/triglot/triglot/unquery/syntax"
)

// An array keeps the result of each element template on each visit.
type array struct {
	*run
	template  *syntax.Array
	keepNulls bool

	elements []result
}

func (a *array) visit(s scope) {
	for _, template := range a.template.Elements {
		element := a.accumulator(template, a.keepNulls)
		element.visit(s)
		a.elements = append(a.elements, element.read())
	}
}

func (a *array) holds() bool {
	return slices.ContainsFunc(a.elements, func(e result) bool { return e.contributed })
}

func (a *array) read() result {
	shown := slices.DeleteFunc(slices.Clone(a.elements), func(e result) bool { return !e.shown() })
	values := []data{}
	for _, element := range a.sorted(shown) {
		values = append(values, element.value)
	}
	return result{value: values, contributed: a.holds(), keptNull: a.keepNulls && len(values) > 0}
}

func (a *array) sorted(elements []result) []result {
	var sorts []*syntax.Sort
	onlyValues := true
	for _, template := range a.template.Elements {
		sorts = append(sorts, sortsIn(template)...)
		onlyValues = onlyValues && is[*syntax.Value](template)
	}
	if len(sorts) == 0 {
		return elements
	}
	key := func(e result, sort *syntax.Sort) data { return e.sortKeys[sort] }
	if onlyValues { // the elements themselves are sorted, whichever value gave them
		sorts, key = sorts[:1], func(e result, _ *syntax.Sort) data { return e.value }
	} else if len(a.template.Elements) > 1 {
		unsupported("a sorted array of several kinds of element")
	}
	slices.SortStableFunc(sorts, func(x, y *syntax.Sort) int { return cmp.Compare(x.Rank, y.Rank) })
	slices.SortStableFunc(elements, func(x, y result) int {
		for _, sort := range sorts {
			if order := sortOrder(key(x, sort), key(y, sort)); order != 0 && sort.Descending {
				return -order
			} else if order != 0 {
				return order
			}
		}
		return 0
	})
	return slices.CompactFunc(elements, func(x, y result) bool {
		return !slices.ContainsFunc(sorts, func(sort *syntax.Sort) bool {
			return !sort.Unique || !same(key(x, sort), key(y, sort))
		})
	})
}

// sortsIn returns the sorts in an element's template that reach the array around it.
func sortsIn(template syntax.Template) (sorts []*syntax.Sort) {
	switch t := template.(type) {
	case *syntax.Value:
		if t.Sort != nil {
			return []*syntax.Sort{t.Sort}
		}
	case *syntax.Object:
		for _, member := range t.Members {
			switch kindOf(member) {
			case ordinary, syntax.DirectiveReturn, syntax.DirectiveReturnIf, syntax.DirectiveThen:
				sorts = append(sorts, sortsIn(member.Value)...)
			}
		}
	}
	return sorts
}

// sortOrder puts null first, then empty text, then numbers, then all other text.
func sortOrder(a, b data) int {
	class := func(v data) int {
		return slices.Index([]bool{v == nil, textOf(v) == "", isNumber(v), true}, true)
	}
	if isNumber(a) && isNumber(b) {
		return exact(a).Cmp(exact(b))
	}
	return cmp.Or(cmp.Compare(class(a), class(b)), cmp.Compare(textOf(a), textOf(b)))
}
