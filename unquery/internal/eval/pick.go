package eval

import (
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// pick compiles $f.key and $f.$(path) so that a visit builds one member of the
// call's result, which can have a member for every visit so far. It returns nil
// for any other expression.
func (c *compiler) pick(e syntax.Expr, throughArrays bool) expr {
	switch e := e.(type) {
	case *syntax.Field:
		if call := c.keptCall(e.X); call != nil {
			return func(m *machine, at *place) value.Value {
				return m.field(m.resultFor(call(m, at), e.Name), e.Name, throughArrays)
			}
		}
	case *syntax.Lookup:
		if call := c.keptCall(e.X); call != nil {
			text := c.expr(e.Path)
			return func(m *machine, at *place) value.Value {
				defer swap(&m.top, m.top)()
				acc, path := call(m, at), text(m, at)
				return m.enterPath(m.pushRoot(m.resultForPath(acc, path), document{}), path, throughArrays).value
			}
		}
	}
	return nil
}

// resultForPath returns as much of the result of acc as a path can reach.
func (m *machine) resultForPath(acc accumulator, path value.Value) value.Value {
	if path.IsNull() || path.IsContainer() {
		return value.Value{}
	}
	if text := path.Text(); text != "" && text[0] != '/' && text[0] != '.' {
		if first, _ := cutStep(text); first.index == byKey {
			return m.resultFor(acc, first.key)
		}
	}
	return resultOrNull(m, acc)
}

// resultFor returns the result of acc, perhaps with no member but that of key.
func (m *machine) resultFor(acc accumulator, key string) value.Value {
	a, isObject := acc.(*objectAccumulator)
	switch {
	case !isObject:
		return resultOrNull(m, acc)
	case !a.passesLateChecks(m):
		return value.Value{}
	case a.returnedBy != nil && a.returned == nil:
		return a.returnedBy.template.blank
	case a.returnedBy != nil:
		return m.resultFor(a.returned, key)
	}
	if e := a.find(key); e != nil {
		return value.NewObject([]value.Member{{Key: e.key, Value: e.field.template.result(m, e.acc)}})
	}
	return value.Value{}
}
