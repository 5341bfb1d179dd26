package eval

import (
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// trap is a likely mistake in the template that only the data can show. A run
// warns of each once.
type trap struct {
	id      int
	pos     syntax.Pos
	message string
}

// trap returns the trap of that node and message. A node can be compiled more
// than once, as a constraint's expression is.
func (c *compiler) trap(at syntax.Node, message string) *trap {
	key := trap{pos: at.Position(), message: message}
	if c.traps[key] == nil {
		c.traps[key] = &trap{len(c.traps), key.pos, message}
	}
	return c.traps[key]
}

func (m *machine) warn(t *trap) {
	if m.warned[t.id] {
		return
	}
	if put(&m.warned, t.id, true); m.Warn != nil {
		m.Warn(t.pos.Line, t.pos.Column, t.message)
	}
}

// warnOfArrays returns x, with a warning for when its value is an array.
func warnOfArrays(x expr, t *trap) expr {
	return func(m *machine, at *place) value.Value {
		v := x(m, at)
		if v.Kind() == value.Array {
			m.warn(t)
		}
		return v
	}
}
