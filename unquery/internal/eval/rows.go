package eval

import (
	"context"
	"slices"
	"strings"

	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// Rows is a document that is one long array, whose elements come a batch at a
// time. That works for a template such as {"n:[]": "$count", "file": "$filename"},
// which reaches the document only through :[]. Each member that starts so is a
// loop, and the document takes three steps:
//
//  1. OpenRows goes through the template down to each loop, and notes the state
//     and the variables that a visit would find there.
//  2. Visit sends each batch through each loop.
//  3. Close visits the root as usual, but with an empty array. There each loop
//     just hands over the state that it has gathered.
//
// The loops work on copies, so until Close the run is as it was.
type Rows struct {
	run     *Run
	name    string
	inPlace bool
	loops   []openLoop
	count   int // of the rows so far
	held    int // by the loops, beyond what they started with
	steps   int // left for the document, unless each row has its own
}

// rowLoop is a member whose first modifier goes over the rows.
type rowLoop struct {
	template
	region region
}

// openLoop is a loop at work on one document.
type openLoop struct {
	*rowLoop
	variables []variable
	resultKey string
	nulls     bool

	initialSize int
	state       state
	outcome     outcome
}

// rowOpener finds the loops in a template, whose state is s.
type rowOpener func(rows *Rows, at *place, s state)

// mayLoop compiles a template with its modifiers, as a loop if planRows chose it.
func (c *compiler) mayLoop(modifiers []syntax.Modifier, compile func() template) template {
	if len(modifiers) == 0 || !c.rowLoops[modifiers[0]] {
		return compile()
	}
	loop := new(rowLoop)
	c.program.loops, c.region.includes = append(c.program.loops, loop), append(c.region.includes, &loop.region)
	defer swap(&c.region, &loop.region)()
	loop.template = compile()
	t := loop.template
	t.openRows = loop.open
	t.visit = func(m *machine, at *place, s state) (state, outcome) {
		if open := m.rows.find(loop); open != nil {
			m.hold(sizeOf(open.state) - open.initialSize)
			return open.state, open.outcome
		}
		return loop.visit(m, at, s)
	}
	return t
}

// loopRegion returns a region that includes all loops.
func (c *compiler) loopRegion() *region {
	all := new(region)
	for _, loop := range c.program.loops {
		all.includes = append(all.includes, &loop.region)
	}
	return all
}

// eachRow is the :[] of a loop.
func eachRow(next visitor) visitor {
	return func(m *machine, at *place, s state) (state, outcome) {
		best, row := skipped, m.push(at, step{}, value.Value{})
		for i, item := range at.value.Items() {
			if m.spend(1); m.Limits.StepsPerRow {
				m.steps = m.Limits.MaxSteps
			}
			var out outcome
			row.value, row.step.index = item, m.firstRow+i
			s, out = next(m, row, s)
			best = max(best, out)
		}
		m.top--
		return s, best
	}
}

// find returns a loop if it is open. The receiver may be nil.
func (rows *Rows) find(loop *rowLoop) *openLoop {
	for i := 0; rows != nil && i < len(rows.loops); i++ {
		if rows.loops[i].rowLoop == loop {
			return &rows.loops[i]
		}
	}
	return nil
}

// TakesRows reports whether a long array may be visited as rows.
func (p *Program) TakesRows() bool { return len(p.loops) > 0 }

// OpenRows starts a document. With inPlace the loops work on the run's own
// states, which saves copying them, but the run is spoilt unless Close is called.
func (r *Run) OpenRows(ctx context.Context, name string, inPlace bool) (*Rows, error) {
	m, rows := &r.machine, &Rows{run: r, name: name, inPlace: inPlace}
	if r.err == nil {
		r.err = m.attempt(func() {
			m.begin(ctx)
			r.program.root.openRows(rows, rows.push(m, nil), r.root)
			rows.steps = m.Limits.MaxSteps
		})
	}
	return rows, r.err
}

// push returns the root of the document, as an array of just some rows.
func (rows *Rows) push(m *machine, batch []value.Value) *place {
	return m.pushInput(Document{Value: value.NewArray(batch), Name: rows.name})
}

func (loop *rowLoop) open(rows *Rows, _ *place, s state) {
	m := &rows.run.machine
	if rows.find(loop) != nil {
		return
	}
	variables := m.saveBindings().variables
	if !rows.inPlace {
		s = m.clone(&loop.template, s)
	}
	rows.loops = append(rows.loops, openLoop{
		rowLoop: loop, variables: variables, resultKey: strings.Clone(m.resultKey), nulls: m.nulls,
		initialSize: sizeOf(s), state: s,
	})
}

// enter sets the registers as they are where the loop stands in the template.
func (loop *openLoop) enter(m *machine) {
	copy(m.variables, loop.variables)
	m.resultKey, m.nulls = loop.resultKey, loop.nulls
}

// Visit adds the next rows. An error ends the run, unless it is that of ctx.
func (rows *Rows) Visit(ctx context.Context, batch []value.Value) error {
	r, m := rows.run, &rows.run.machine
	if r.err != nil {
		return r.err
	}
	defer rows.account()()
	err := m.attempt(func() {
		m.begin(ctx)
		m.allow(rows.steps)
		size := max(len(batch), 1)
		if len(rows.loops) > 1 {
			size = 1 // so that which warning or error comes first does not depend on the batches
		}
		for some := range slices.Chunk(batch, size) {
			rows.visit(m, some)
		}
		rows.steps, m.firstRow, m.resultKey, m.nulls = m.steps+m.fuel, 0, "", m.KeepNulls
	})
	if ctx.Err() == nil {
		r.err = err
	}
	return err
}

func (rows *Rows) visit(m *machine, batch []value.Value) {
	m.top, m.firstRow, rows.count = 0, rows.count, rows.count+len(batch)
	at := rows.push(m, batch)
	for i := range rows.loops {
		loop := &rows.loops[i]
		loop.enter(m)
		s, out := loop.visit(m, at, loop.state)
		loop.state, loop.outcome = s, max(loop.outcome, out)
	}
}

// account adds what the loops hold to m.held, until the caller calls the result.
func (rows *Rows) account() (end func()) {
	m := &rows.run.machine
	held := m.held
	m.held += rows.held
	return func() { rows.held, m.held = m.held-held, held }
}

// CanPrepare reports whether rows may be evaluated ahead, on other cores. They
// may not where the steps of all rows are counted together, since how many they
// take would depend on how they were divided.
func (rows *Rows) CanPrepare() bool {
	p := rows.run.program
	return !p.rowsInOrder && !p.callsHost && rows.run.machine.Limits.StepsPerRow
}

// Prepare is Run.Prepare for rows.
func (rows *Rows) Prepare(ctx context.Context, batch []value.Value) *Part {
	return rows.run.prepare(ctx, func(m *machine, part *Part) {
		m.begin(ctx)
		at := rows.push(m, batch)
		for i := range rows.loops {
			loop := &rows.loops[i]
			loop.enter(m)
			s, out := loop.visit(m, at, nil)
			part.states, part.outcomes = append(part.states, s), append(part.outcomes, out)
		}
		m.resultKey, m.nulls = "", m.KeepNulls
	})
}

// Absorb is Run.Absorb for that many rows.
func (rows *Rows) Absorb(part *Part, count int) bool {
	defer rows.account()()
	if !rows.run.admits(part) {
		return false
	}
	for i := range rows.loops {
		if loop := &rows.loops[i]; rows.run.program.mayDisagree && loop.agree(loop.state, part.states[i]) != nil {
			return false
		}
	}
	rows.count += count
	rows.run.takeOver(part, func(m *machine) {
		for i := range rows.loops {
			loop := &rows.loops[i]
			loop.state, loop.outcome = loop.merge(m, loop.state, part.states[i]), max(loop.outcome, part.outcomes[i])
		}
	})
	return true
}

// Close adds the document to the run.
func (rows *Rows) Close(ctx context.Context) error {
	defer swap(&rows.run.machine.rows, rows)()
	return rows.run.Visit(ctx, Document{Value: value.NewArray(nil), Name: rows.name})
}
