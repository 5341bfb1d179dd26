package unquery

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"runtime"
	"time"

	"github.com/triglot/triglot/internal/panics"
	"github.com/triglot/triglot/internal/textenc"
	"github.com/triglot/triglot/unquery/internal/eval"
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// Option configures a query, in [Compile] or in [Query.With].
type Option func(*settings) error

// settings are copied by Query.With, so an option never changes a map in place.
type settings struct {
	compiled bool // it is too late for the options that Compile needs

	limits       Limits
	chosenLimits Limits // as the caller gave them, with zero for a default
	functions    map[string]function
	variables    map[string]value.Value
	keepNulls    bool
	clock        func() time.Time
	fsys         fs.FS
	lookupEnv    func(string) (string, bool)
	workers      int
	codePage     textenc.CodePage
	onWarning    func(Warning)
	store        Store
}

func newSettings(opts []Option) (settings, error) {
	s := settings{limits: Limits{}.withDefaults(), clock: time.Now}
	err := s.apply(opts)
	return s, err
}

func (s *settings) apply(opts []Option) (err error) {
	defer panics.Catch(&err)
	return applyOptions(s, opts)
}

func applyOptions[S any, O ~func(*S) error](s *S, opts []O) error {
	for _, opt := range opts {
		if opt == nil {
			return errors.New("an option is nil")
		}
		if err := opt(s); err != nil {
			return err
		}
	}
	return nil
}

func (s *settings) syntaxOptions() []syntax.Option {
	opts := []syntax.Option{syntax.WithLimits(syntax.Limits{
		MaxTemplateSize:  s.limits.MaxTemplateSize,
		MaxTemplateDepth: s.limits.MaxTemplateDepth,
	})}
	for name, f := range s.functions {
		opts = append(opts, syntax.WithFunc(name, f.arity))
	}
	return opts
}

func (s *settings) forRun(pages *value.PageCache) eval.Settings {
	run := eval.Settings{
		Limits:    s.limits.forRun(),
		Variables: s.variables,
		KeepNulls: s.keepNulls,
		Pages:     pages,
		Clock:     s.clock,
		NewFault:  newRunError,
		Warn:      s.warner("template"),
		LookupEnv: s.lookupEnv,
		Store:     s.source(s.store),
	}
	run.Limits.StepsPerRow = s.chosenLimits.MaxSteps == 0
	if s.fsys != nil {
		run.Files = &fileCache{settings: s}
	}
	return run
}

// copyWith returns a copy of m in which key has the value v.
func copyWith[V any](m map[string]V, key string, v V) map[string]V {
	copied := make(map[string]V, len(m)+1)
	maps.Copy(copied, m)
	copied[key] = v
	return copied
}

// WithVariable binds %name at the start of every document, so that nobody has
// to paste text into a template. The value is converted at once, as by
// [encoding/json.Marshal], except that a float64 on its own stays a float.
func WithVariable(name string, v any) Option {
	return func(s *settings) error {
		if !isName(name) {
			return fmt.Errorf("variable name %q must be made of ASCII letters, digits and underscores", name)
		}
		converted, err := s.fromGo(v)
		if err != nil {
			return fmt.Errorf("variable %s: %w", name, err)
		}
		s.variables = copyWith(s.variables, name, converted)
		return nil
	}
}

func isName(name string) bool {
	for _, c := range name {
		if c != '_' && (c < '0' || c > '9') && (c < 'a' || c > 'z') && (c < 'A' || c > 'Z') {
			return false
		}
	}
	return name != ""
}

// WithFunction lets a template call f as $name, with exactly arity arguments.
// Each argument is nil, a bool, an int64, a float64, a string, a []any or a
// map[string]any, and belongs to f. The result is converted as for
// [WithVariable]. An error or a panic ends the run. Concurrent runs call f
// concurrently.
func WithFunction(name string, arity int, f func(ctx context.Context, args []any) (any, error)) Option {
	return func(s *settings) error {
		switch {
		case s.compiled:
			return errors.New("WithFunction must be given to Compile")
		case f == nil:
			return fmt.Errorf("function %q is nil", name)
		}
		s.functions = copyWith(s.functions, name, function{arity, f})
		return nil
	}
}

// WithNulls keeps in the result the keys and elements whose values are null or
// missing. It changes no test, variable or aggregate.
func WithNulls() Option {
	return func(s *settings) error {
		s.keepNulls = true
		return nil
	}
}

// WithClock replaces [time.Now] as the source of $now, which is read once at the
// start of each run.
func WithClock(now func() time.Time) Option {
	return func(s *settings) error {
		if now == nil {
			return errors.New("the clock is nil")
		}
		s.clock = now
		return nil
	}
}

// WithFS lets $file and $csv read from fsys, and from nowhere else. Use the FS
// of an [os.Root] rather than [os.DirFS] to keep symbolic links from leading out.
func WithFS(fsys fs.FS) Option {
	return func(s *settings) error {
		if fsys == nil {
			return errors.New("the file system is nil")
		}
		s.fsys = fsys
		return nil
	}
}

// WithEnv lets $env read variables through lookup, such as [os.LookupEnv].
func WithEnv(lookup func(name string) (value string, ok bool)) Option {
	return func(s *settings) error {
		if lookup == nil {
			return errors.New("the environment function is nil")
		}
		s.lookupEnv = lookup
		return nil
	}
}

const (
	maxDefaultWorkers = 8 // by then reading and merging, which are in order, are the limit
	maxWorkers        = 1024
)

// WithWorkers sets how many goroutines read and evaluate a JSON or CSV input. The
// result, the warnings and any error are the same for every n. With 1, and for an
// input under half a megabyte, no goroutine starts. The default, 0, is one a
// core, up to 8.
func WithWorkers(n int) Option {
	return func(s *settings) error {
		if n < 0 || n > maxWorkers {
			return fmt.Errorf("the number of workers is not between 0 and %d: %d", maxWorkers, n)
		}
		s.workers = n
		return nil
	}
}

func (s *settings) workerCount() int {
	if s.workers > 0 {
		return s.workers
	}
	return min(runtime.GOMAXPROCS(0), maxDefaultWorkers)
}

// WithCodePage names the encoding of CSV and XML that is not Unicode and does
// not declare one, such as "windows-1250" or "shift_jis". Without it such CSV
// is read as Windows-1252, with a warning. JSON is always Unicode.
func WithCodePage(name string) Option {
	return func(s *settings) (err error) {
		s.codePage, err = textenc.Lookup(name)
		return err
	}
}

// WithWarnings calls report for each guess that had to be made to read an
// input or a file, and once a run for each place in the template where the data
// shows a likely mistake, such as a $sum that skips text. Concurrent runs call it
// concurrently.
func WithWarnings(report func(Warning)) Option {
	return func(s *settings) error {
		s.onWarning = report
		return nil
	}
}

// warner returns a function that reports warnings about the named input, or nil
// if nobody listens.
func (s *settings) warner(name string) func(line, column int, message string) {
	if s.onWarning == nil {
		return nil
	}
	return func(line, column int, message string) {
		s.onWarning(Warning{Name: name, Line: line, Column: column, Message: message})
	}
}
