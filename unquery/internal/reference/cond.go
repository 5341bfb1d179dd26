package reference

import (
	"math/big"
	"slices"
	"strings"

	"github.com/triglot/triglot/unquery/syntax"
)

func (h history) test(cond syntax.Cond) bool {
	h.freshCalls = true
	if h.stateless(cond) {
		h.final = false // its last truth value
	}
	switch c := cond.(type) {
	case *syntax.Or:
		return h.test(c.X) || h.test(c.Y)
	case *syntax.And:
		return h.test(c.X) && h.test(c.Y)
	case *syntax.Not:
		return !h.test(c.X)
	case *syntax.Compare:
		return compare(c, h.value(c.X), h.value(c.Y))
	}
	c := cond.(*syntax.Test)
	h.strict = c.Op == syntax.OpExists
	v := h.value(c.X)
	empty := same(v, "") || same(v, []data{}) || same(v, record{})
	return map[syntax.TestOp]bool{
		syntax.OpExists:    v != nil && (!empty || !is[*syntax.Var](c.X)),
		syntax.OpIsArray:   is[[]data](v),
		syntax.OpIsObject:  is[record](v),
		syntax.OpIsLiteral: is[string](v) || is[bool](v) || isNumber(v),
		syntax.OpIsString:  is[string](v),
		syntax.OpIsNumber:  isNumber(v),
		syntax.OpIsInt:     is[*big.Int](v),
		syntax.OpIsFloat:   is[float64](v),
		syntax.OpIsBool:    is[bool](v),
	}[c.Op]
}

func compare(c *syntax.Compare, a, b data) bool {
	switch c.Op {
	case syntax.OpEqual, syntax.OpNotEqual:
		equal := a != nil && same(a, b)
		if is[string](a) || is[string](b) {
			equal = textOf(a) == textOf(b)
		}
		return equal == (c.Op == syntax.OpEqual)
	case syntax.OpIn, syntax.OpNotIn:
		elements, _ := b.([]data)
		return slices.ContainsFunc(elements, func(e data) bool { return a != nil && same(a, e) }) == (c.Op == syntax.OpIn)
	case syntax.OpContains:
		return strings.Contains(textOf(a), textOf(b))
	case syntax.OpStartsWith:
		return strings.HasPrefix(textOf(a), textOf(b))
	case syntax.OpEndsWith:
		return strings.HasSuffix(textOf(a), textOf(b))
	case syntax.OpMatches:
		return matches(textOf(a), textOf(b))
	}
	if isNumber(a) && is[string](b) {
		b = againstNumber(b.(string), c.X)
	} else if isNumber(b) && is[string](a) {
		a = againstNumber(a.(string), c.Y)
	}
	var order int
	switch {
	case is[string](a) || is[string](b):
		order = strings.Compare(textOf(a), textOf(b))
	case isNumber(a) && isNumber(b):
		order = exact(a).Cmp(exact(b))
	default:
		return false
	}
	return strings.Contains(string(c.Op), []string{"<", "=", ">"}[order+1])
}

// againstNumber returns what text counts as when it is ordered against the
// number that an expression gave. Null stands in no order.
func againstNumber(text string, number syntax.Expr) data {
	switch {
	case parseNumber(text) != nil:
		return parseNumber(text)
	case isTime(number) && toTime(text) != nil:
		return toTime(text)
	case text != "" && '0' <= text[0] && text[0] <= '9':
		return text
	}
	return nil
}

func isTime(expr syntax.Expr) bool {
	switch e := expr.(type) {
	case *syntax.Builtin:
		return e.Name == "now" || e.Name == "to_time"
	case *syntax.Binary:
		return e.Op == syntax.OpAdd && (isTime(e.X) || isTime(e.Y)) || e.Op == syntax.OpSub && isTime(e.X)
	}
	return is[*syntax.Date](expr)
}
