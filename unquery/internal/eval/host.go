package eval

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"strings"
	"sync/atomic"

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
		m.spend(fileSteps + len(name)/bytesMadePerStep)
		file := request
		file.Name = name
		if v, ok := m.files.get(file); ok {
			return v
		}
		if m.Files == nil {
			m.blame(b, fmt.Errorf("$%s needs a file system; grant one with unquery.WithFS", b.Name))
		}
		v, err := m.Files.Load(m.ctx, file)
		if errors.Is(err, ErrOutside) {
			m.blame(b, fmt.Errorf("$%s: %w", b.Name, err))
		} else if err != nil {
			m.failAt(b, fmt.Errorf("$%s: %w", b.Name, err))
		}
		m.files.put(file, v)
		return v
	}
}

// ErrOutside is the error of Files for a name that leads out of the file system.
var ErrOutside = fmt.Errorf("outside the granted file system: %w", fs.ErrPermission)

// sharedFiles is the first files that a run has read, where other cores can find them.
type sharedFiles struct {
	byName atomic.Pointer[map[File]value.Value] // replaced, and never changed
}

const maxSharedFiles, maxSharedName = 256, 1024

func (f *sharedFiles) get(file File) (v value.Value, ok bool) {
	if byName := f.byName.Load(); byName != nil {
		v, ok = (*byName)[file]
	}
	return v, ok
}

func (f *sharedFiles) put(file File, v value.Value) {
	var byName map[File]value.Value
	if old := f.byName.Load(); old != nil {
		byName = *old
	}
	if len(byName) < maxSharedFiles && len(file.Name) <= maxSharedName {
		file.Name, byName = strings.Clone(file.Name), maps.Clone(byName)
		put(&byName, file, v)
		f.byName.Store(&byName)
	}
}

// environment compiles $env.
func (c *compiler) environment(b *syntax.Builtin) expr {
	c.program.callsHost = true
	name := c.expr(b.Args[0])
	return func(m *machine, at *place) value.Value {
		if m.LookupEnv == nil {
			m.blame(b, errors.New("$env needs an environment; grant one with unquery.WithEnv"))
		}
		if text, ok := m.LookupEnv(m.text(name(m, at).Keep())); ok {
			return value.NewString(text)
		}
		return value.Value{}
	}
}
