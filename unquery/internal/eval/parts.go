package eval

import (
	"context"

	"github.com/triglot/triglot/unquery/internal/value"
)

// Part is the states that some documents or rows give on their own, gathered on
// another core before it was their turn.
type Part struct {
	states   []state   // of the root, or of each loop over rows
	outcomes []outcome // of each loop
	held     int
	peak     int
	claims   claims
	warned   map[int]bool
}

// maxPartSize keeps the parts that wait for their turn from adding up to much.
const maxPartSize = 32 << 20

// CanPrepare reports whether documents may be evaluated ahead, on other cores.
func (p *Program) CanPrepare() bool { return p.obstacle == nil && !p.callsHost }

// Prepare evaluates documents for Absorb. It changes nothing, and may be called
// at any time from any goroutine. If anything goes wrong it returns nil: visiting
// the documents in their turn will then show what, if anything.
func (r *Run) Prepare(ctx context.Context, docs []value.Value, name string) *Part {
	return r.prepare(ctx, func(m *machine, part *Part) {
		var root state
		for _, doc := range docs {
			m.begin(ctx)
			root, _ = r.program.root.visit(m, m.pushInput(Document{Value: doc, Name: name}), root)
		}
		part.states = []state{root}
	})
}

func (r *Run) prepare(ctx context.Context, gather func(*machine, *Part)) *Part {
	m, ok := r.helpers.Get().(*machine)
	if !ok {
		m = r.newHelper()
	}
	defer r.helpers.Put(m)
	m.ctx, m.held, m.peak, m.claims, m.warned = ctx, 0, 0, claims{}, nil
	part := new(Part)
	if m.attempt(func() { gather(m, part) }) != nil {
		return nil
	}
	part.held, part.peak, part.claims, part.warned = m.held, m.peak, m.claims, m.warned
	return part
}

func (m *machine) attempt(work func()) (err error) {
	defer m.catch(&err)
	work()
	return nil
}

// newHelper returns a machine that has no effects: it tells no warnings, and
// sees only the files that the run has read already.
func (r *Run) newHelper() *machine {
	own := &r.machine
	m := &machine{now: own.now, given: own.given, files: own.files}
	m.Settings = Settings{Limits: own.Limits, KeepNulls: own.KeepNulls, NewFault: own.NewFault, Pages: new(value.PageCache)}
	m.Limits.MaxResultSize = min(m.Limits.MaxResultSize, maxPartSize)
	m.reset()
	return m
}

// Absorb merges a part that Prepare returned, as if its documents were visited
// now. If it reports false it has changed nothing, and they must be visited.
func (r *Run) Absorb(part *Part) bool {
	root := &r.program.root
	if !r.admits(part) || r.program.mayDisagree && root.agree(r.root, part.states[0]) != nil {
		return false
	}
	r.started = true
	r.takeOver(part, func(m *machine) { r.root = root.merge(m, r.root, part.states[0]) })
	return true
}

// admits reports whether visiting a part's documents now would raise no error
// and no new warning.
func (r *Run) admits(part *Part) bool {
	m := &r.machine
	for id := range part.warned {
		if !m.warned[id] {
			return false
		}
	}
	return r.err == nil && part.peak <= m.Limits.MaxResultSize-m.held && m.claims.agree(r.program, &part.claims) == nil
}

// takeOver adds a part to the run; merge merges its states. It cannot be
// cancelled, as that would leave half a merge behind.
func (r *Run) takeOver(part *Part, merge func(*machine)) {
	m := &r.machine
	defer m.catch(&r.err)
	defer swap(&m.reading, true)()
	m.ctx = context.Background()
	m.held += part.held
	m.claims.merge(&part.claims)
	for id := range part.warned {
		put(&m.warned, id, true)
	}
	merge(m)
}
