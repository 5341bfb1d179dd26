package eval

import (
	"context"
	"math"

	"github.com/triglot/triglot/unquery/internal/value"
)

// AppendState appends all that the run has gathered to dst.
func (r *Run) AppendState(dst []byte) (_ []byte, err error) {
	if r.err != nil {
		return nil, r.err
	}
	m, w := &r.machine, &writer{dst}
	defer m.catch(&err)
	w.integer(m.now.Int())
	w.flag(r.started)
	w.set(m.warned)
	m.claims.write(w)
	r.program.root.write(w, r.root)
	return w.out, nil
}

// Blank returns a run with no documents and the limits of r, to restore into and
// then to merge. It is safe for concurrent use.
func (r *Run) Blank() *Run {
	blank := &Run{program: r.program, machine: *r.newHelper()}
	blank.machine.Limits = r.machine.Limits
	return blank
}

// Restore gives a new run the state that AppendState wrote for the same program.
// The error is ErrMalformed, or that of a limit or of ctx.
func (r *Run) Restore(ctx context.Context, written []byte) (err error) {
	if r.err != nil {
		return r.err
	}
	m := &r.machine
	defer m.catch(&err)
	defer swap(&m.reading, true)()
	m.ctx = ctx
	in := &reader{m, written}
	m.now, r.started, m.warned = value.NewInt(in.integer()), in.flag(), in.set(math.MaxInt32)
	m.claims.read(in, len(r.program.objects))
	r.root = r.program.root.read(in)
	in.require(len(in.rest) == 0)
	return nil
}

// clone returns a copy of a state, and the copy is not charged for.
func (m *machine) clone(t *template, s state) state {
	if s == nil {
		return nil
	}
	defer swap(&m.held, 0)()
	defer swap(&m.reading, true)()
	var w writer
	t.write(&w, s)
	return t.read(&reader{m, w.out})
}

// Merge adds the documents of a later run of the same program, and uses that run
// up. With an obstacle or an error it has changed nothing.
func (r *Run) Merge(ctx context.Context, later *Run) (_ *Obstacle, err error) {
	m, theirs, root := &r.machine, &later.machine, &r.program.root
	if r.err != nil {
		return nil, r.err
	}
	if obstacle := r.agree(later); obstacle != nil || !later.started {
		return obstacle, nil
	}
	defer m.catch(&err)
	m.ctx = ctx
	m.poll()
	merge := func(m *machine) { r.root = root.merge(m, r.root, later.root) }
	if theirs.held > m.Limits.MaxResultSize-m.held { // only merging shows how much the runs share, so merge into a copy
		trial := &r.Blank().machine
		trial.ctx, trial.reading = ctx, true
		merged := root.merge(trial, m.clone(root, r.root), later.root)
		size := sizeOf(merged)
		if size > m.Limits.MaxResultSize {
			m.failTooLarge()
		}
		merge = func(m *machine) { r.root, m.held = merged, size }
	}
	r.started = true
	r.takeOver(&Part{held: theirs.held, claims: theirs.claims, warned: theirs.warned}, merge)
	return nil, r.err
}

func (r *Run) agree(later *Run) *Obstacle {
	p, m, theirs := r.program, &r.machine, &later.machine
	switch {
	case p.obstacle != nil || !later.started:
		return p.obstacle
	case p.usesNow != nil && m.now.Int() != theirs.now.Int():
		return &Obstacle{p.usesNow.Position(), "$now differs between the two runs; give both one time with WithClock"}
	}
	if obstacle := m.claims.agree(p, &theirs.claims); obstacle != nil && r.started {
		return obstacle
	}
	return p.root.agree(r.root, later.root)
}

// UsesVariable reports whether the template mentions a variable.
func (p *Program) UsesVariable(name string) bool {
	_, used := p.variables[name]
	return used
}
