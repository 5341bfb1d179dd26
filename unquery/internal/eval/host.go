package eval

import (
	"context"
	"errors"
	"fmt"

	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// Files loads what $file and $csv name, for one run. A missing file is null.
// The name may be borrowed, and the value must not be.
type Files interface {
	Load(ctx context.Context, file File) (value.Value, error)
}

// File says which file to load, and how.
type File struct {
	Name      string
	CSV       bool
	Separator string // empty to find it out
	NoHeader  bool
}

// fileSteps is the cost of asking for a file.
const fileSteps = 8

// fileLoader compiles all of a $file or $csv but its first argument.
func fileLoader(b *syntax.Builtin) func(m *machine, name string) value.Value {
	request := File{CSV: b.Name == "csv"}
	for _, arg := range b.Args[1:] {
		switch arg := arg.(type) {
		case *syntax.String:
			request.Separator = arg.Value
		case *syntax.Bool:
			request.NoHeader = !arg.Value
		}
	}
	return func(m *machine, name string) value.Value {
		if m.Files == nil {
			m.failAt(b, fmt.Errorf("$%s needs a file system; grant one with unquery.WithFS", b.Name))
		}
		m.spend(fileSteps + len(name)/bytesMadePerStep)
		file := request
		file.Name = name
		v, err := m.Files.Load(m.ctx, file)
		if err != nil {
			m.failAt(b, fmt.Errorf("$%s: %w", b.Name, err))
		}
		return v
	}
}

// environment compiles $env.
func (c *compiler) environment(b *syntax.Builtin) expr {
	name := c.expr(b.Args[0])
	return func(m *machine, at *place) value.Value {
		if m.LookupEnv == nil {
			m.failAt(b, errors.New("$env needs an environment; grant one with unquery.WithEnv"))
		}
		if text, ok := m.LookupEnv(m.text(name(m, at).Keep())); ok {
			return value.NewString(text)
		}
		return value.Value{}
	}
}
