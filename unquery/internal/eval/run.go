package eval

import (
	"context"
	"sync"
	"time"

	"github.com/triglot/triglot/unquery/internal/store"
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// Settings is what the host grants to a run.
type Settings struct {
	Limits    Limits
	Variables map[string]value.Value
	KeepNulls bool
	Pages     *value.PageCache // of the documents
	Clock     func() time.Time
	NewFault  func(syntax.Pos, error) error          // makes the error for a fault of the template
	Warn      func(line, column int, message string) // or nil
	Files     Files                                  // or nil
	LookupEnv func(name string) (string, bool)       // or nil
	Store     store.Source                           // or nil
}

// Run is a program with its states. Only Prepare is safe for concurrent use.
type Run struct {
	program *Program
	machine machine
	root    state
	started bool // it has visited a document
	err     error

	files   sharedFiles
	helpers sync.Pool // of *machine, for Prepare
}

// Start begins a run, and reads the clock. A failure shows at the run's first use.
func (p *Program) Start(settings Settings) (r *Run) {
	r = &Run{program: p}
	m := &r.machine
	defer m.catch(&r.err)
	m.Settings, m.given, m.files = settings, make([]variable, len(p.variables)), &r.files
	for name, v := range settings.Variables {
		if slot, used := p.variables[name]; used {
			m.given[slot] = variable{v, true}
		}
	}
	m.reset()
	m.now = value.NewInt(settings.Clock().Unix())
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
func (r *Run) Visit(ctx context.Context, doc Document) error {
	if r.err != nil {
		return r.err
	}
	if err := ctx.Err(); err != nil {
		return err // between two documents, this spoils nothing
	}
	r.visit(ctx, doc)
	return r.err
}

// largeDocument is the size from which a document is worth letting go of at once.
const largeDocument = 1 << 20

func (r *Run) visit(ctx context.Context, doc Document) {
	m := &r.machine
	defer m.catch(&r.err)
	m.begin(ctx)
	r.started = true
	r.root, _ = r.program.root.visit(m, m.pushInput(doc), r.root)
	if doc.Value.IsPaged() || doc.Value.Size() > largeDocument {
		m.forgetDocument()
	}
}

// Result returns the result so far as JSON. More documents may follow, also
// after an error, since reading changes no state.
func (r *Run) Result(ctx context.Context) (text []byte, err error) {
	if r.err != nil {
		return nil, r.err
	}
	m := &r.machine
	defer m.catch(&err)
	defer swap(&m.held, m.held)()
	defer swap(&m.reading, true)()
	m.begin(ctx)
	m.allowForResult()
	v, _ := r.program.root.result(m, r.root)
	text, fits := v.JSON(m.Limits.MaxResultSize, m.poll)
	if !fits {
		m.failTooLarge()
	}
	return text, nil
}
