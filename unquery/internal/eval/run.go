package eval

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/triglot/triglot/unquery/internal/store"
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// Limits bounds a run. The fields are those of unquery.Limits, and none is zero.
type Limits struct {
	MaxDataDepth  int
	MaxCallDepth  int
	MaxSteps      int
	MaxResultSize int
	MaxRegexTime  time.Duration
}

// LimitError returns the error for an exceeded field of unquery.Limits.
func LimitError(what, field string, limit any) error {
	return fmt.Errorf("%w: %s (Limits.%s is %v)", syntax.ErrLimit, what, field, limit)
}

// Settings is what the host grants to a run.
type Settings struct {
	Limits    Limits
	Variables map[string]value.Value
	KeepNulls bool
	Pages     *value.PageCache // of the documents and files
	Clock     func() time.Time
	Files     Files                            // or nil
	LookupEnv func(name string) (string, bool) // or nil
	Store     store.Source                     // or nil
}

// Run is a program with its accumulators. It is not safe for concurrent use.
type Run struct {
	program *Program
	machine machine
	given   []variable // what the variables hold at the start of each document
	root    accumulator
	err     error
}

// Start begins a run, and reads the clock. A failure shows at the run's first use.
func (p *Program) Start(settings Settings) (r *Run) {
	r = &Run{program: p, given: make([]variable, len(p.variables))}
	defer r.recoverInto(&r.err)
	for name, v := range settings.Variables {
		if slot, used := p.variables[name]; used {
			r.given[slot] = variable{v, true}
		}
	}
	r.machine = machine{Settings: settings, variables: make([]variable, len(r.given)), nulls: settings.KeepNulls}
	r.machine.now = value.NewInt(settings.Clock().Unix())
	return r
}

// Document is one input to a run.
type Document struct {
	Value value.Value // it may be borrowed
	Name  string      // for $filename
	Store *StorePlace // or nil
}

// Visit adds a document to the result. An error may come halfway through, so
// it ends the run, and every later call returns it.
func (r *Run) Visit(ctx context.Context, doc Document) (err error) {
	if r.err != nil {
		return r.err
	}
	defer r.recoverInto(&err)
	m := &r.machine
	m.begin(ctx, m.Limits.MaxSteps)
	copy(m.variables, r.given)
	r.root, _ = r.program.root.visit(m, m.pushInput(doc), r.root)
	if doc.Value.IsPaged() || doc.Value.Size() > largeDocument {
		m.forgetDocument()
	}
	return nil
}

// largeDocument is the size from which a document is worth letting go of at once.
const largeDocument = 1 << 20

// Result returns the result so far as JSON. More documents may follow.
func (r *Run) Result(ctx context.Context) (text []byte, err error) {
	if r.err != nil {
		return nil, r.err
	}
	m := &r.machine
	defer func() { r.err = nil }() // reading changes no accumulator
	defer r.recoverInto(&err)
	defer swap(&m.settling, false)()
	m.begin(ctx, math.MaxInt)
	text, fits := r.program.root.result(m, r.root).JSON(m.Limits.MaxResultSize, m.poll)
	if !fits {
		m.failTooLarge()
	}
	return text, nil
}

func (r *Run) recoverInto(err *error) {
	switch cause := recover().(type) {
	case nil:
		return
	case failure:
		r.err = cause.err
	default:
		r.err = PanicError(cause)
	}
	*err = r.err
}

// PanicError turns a recovered panic into an error.
func PanicError(cause any) error {
	if err, ok := cause.(error); ok {
		return fmt.Errorf("panic: %w", err)
	}
	return fmt.Errorf("panic: %v", cause)
}
