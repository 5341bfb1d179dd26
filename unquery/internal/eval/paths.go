package eval

import (
	"strconv"
	"strings"

	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// path compiles a path; a nil one is the context. A field of an array is null
// unless throughArrays is set.
func (c *compiler) path(e syntax.Expr, throughArrays bool) expr {
	if final, ok := c.scope.finalExprs[e]; ok {
		return final
	}
	defer c.descend(1)()
	switch e := e.(type) {
	case nil, *syntax.Current:
		return func(_ *machine, at *place) value.Value { return at.value }
	case *syntax.Field:
		if e.X == nil {
			return func(m *machine, at *place) value.Value { return m.field(at.value, e.Name, throughArrays) }
		}
		x := c.path(e.X, throughArrays)
		return func(m *machine, at *place) value.Value { return m.field(x(m, at), e.Name, throughArrays) }
	case *syntax.Index:
		return c.index(c.path(e.X, throughArrays), e.Index)
	case *syntax.Lookup:
		return c.lookup(e, throughArrays)
	case *syntax.Rebase:
		x, origin := c.path(e.X, throughArrays), originRoute(e.Origin)
		return func(m *machine, at *place) value.Value {
			m.spend(1)
			return x(m, origin(m, at))
		}
	}
	return c.expr(e)
}

// field returns a member of an object, or that member of each object in an array.
func (m *machine) field(v value.Value, key string, throughArrays bool) value.Value {
	m.spend(1 + len(key)/bytesReadPerStep)
	if v.Kind() == value.Array && throughArrays {
		return m.column(v, key)
	}
	return v.Field(key)
}

func (m *machine) column(array value.Value, key string) value.Value {
	var column value.List
	for _, item := range array.Items() {
		if v := m.field(item, key, false); !v.IsNull() {
			m.appendPart(&column, v, array)
		}
	}
	return column.Array()
}

// itemSize is the size of an array's item, beside its content.
const itemSize = 24

func (c *compiler) index(x expr, index syntax.Expr) expr {
	if index == nil {
		return func(m *machine, at *place) value.Value {
			m.spend(1)
			if v := x(m, at); v.Kind() == value.Array {
				return v
			}
			return value.Value{}
		}
	}
	position := c.expr(index)
	return func(m *machine, at *place) value.Value {
		m.spend(1)
		array, n := x(m, at), position(m, at)
		if i := n.Float(); n.IsNumber() && i >= 0 && i < float64(array.Len()) && i == float64(int(i)) {
			return array.Index(int(i))
		}
		return value.Value{}
	}
}

func originRoute(origin syntax.Origin) route {
	switch origin {
	case syntax.OriginRoot:
		return func(_ *machine, at *place) *place { return at.doc.root }
	case syntax.OriginUp:
		return (*machine).parent
	}
	return func(_ *machine, at *place) *place {
		if at.doc.outer == nil {
			return at
		}
		return at.doc.outer
	}
}

// lookup compiles $(text) and X.$(text). In the second, X is all that the path
// can reach.
func (c *compiler) lookup(e *syntax.Lookup, throughArrays bool) expr {
	var x expr
	if e.X != nil {
		x = c.path(e.X, throughArrays)
	}
	text := c.expr(e.Path)
	return func(m *machine, at *place) value.Value {
		top, from := m.top, at
		if x != nil {
			from = m.pushRoot(x(m, at), document{})
		}
		v := m.enterPath(from, text(m, at), throughArrays).value
		m.top = top
		return v
	}
}

// enterPath reads text as a path and follows it:
//
//	path ::= ( "/" | "../" )* ( key | index ) ( "." key | index )*
//
// Something that has no text, such as null, leads nowhere.
func (m *machine) enterPath(at *place, text value.Value, throughArrays bool) *place {
	if text.IsNull() || text.IsContainer() {
		return m.push(at, keyStep(""), value.Value{})
	}
	at, path := m.enterOrigin(at, m.text(text))
	for path != "" {
		var s step
		if s, path = cutStep(path); s.index == byNone {
			continue
		}
		m.checkStack()
		if throughArrays || s.index != byKey {
			at = m.enter(at, s)
		} else {
			at = m.push(at, s, m.field(at.value, s.key, false))
		}
	}
	return at
}

// enterOrigin follows what a path starts with that is no key or index.
func (m *machine) enterOrigin(at *place, path string) (*place, string) {
	for ; ; m.spend(1) {
		switch {
		case strings.HasPrefix(path, "/"):
			at, path = at.doc.root, path[len("/"):]
		case path == ".." || strings.HasPrefix(path, "../"):
			at, path = m.parent(at), strings.TrimPrefix(path[len(".."):], "/")
		case path == ".":
			return at, ""
		default:
			return at, path
		}
	}
}

// cutStep takes the first key or index off a path. A key in backticks can hold
// a dot or a bracket. The step of [] is byNone.
func cutStep(path string) (s step, rest string) {
	if rest, ok := strings.CutPrefix(path, "["); ok {
		after := strings.TrimLeft(rest, "0123456789")
		if tail, closed := strings.CutPrefix(after, "]"); closed {
			index, err := strconv.Atoi(rest[:len(rest)-len(after)])
			if err != nil && after == rest {
				index = byNone
			}
			return step{index: index}, strings.TrimPrefix(tail, ".")
		}
	}
	if rest, ok := strings.CutPrefix(path, "`"); ok {
		if key, tail, closed := strings.Cut(rest, "`"); closed {
			return keyStep(key), strings.TrimPrefix(tail, ".")
		}
	}
	end := 1
	for end < len(path) && path[end] != '.' && path[end] != '[' {
		end++
	}
	return keyStep(path[:end]), strings.TrimPrefix(path[end:], ".")
}
