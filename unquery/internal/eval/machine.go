package eval

import (
	"context"

	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// machine holds the registers of a run. Whoever sets one restores it.
type machine struct {
	Settings
	ctx context.Context
	now value.Value

	fuel  int // steps left until the next look at ctx
	steps int // steps left after those
	held  int // bytes in accumulators, roughly

	places    []*place // a stack, whose entries are reused
	top       int
	variables []variable
	shadowed  []shadowedVariable
	arguments []value.Value // of the calls whose arguments are being evaluated
	calls     int
	nesting   int // the sum of the depths of the call sites in progress

	frame     frame
	late      *lateAccumulator // of the chain of modifiers being run
	resultKey string
	sortKeys  []value.Value // of the array element being read
	nulls     bool          // keep them in the accumulators being filled
	settling  bool          // aggregates and calls give their result and do not advance

	patterns patternCache
}

// failure is the panic that ends a run.
type failure struct{ err error }

func (m *machine) fail(err error) { panic(failure{err}) }

func (m *machine) failAt(at syntax.Node, err error) { m.fail(errorAt(at, err)) }

func (m *machine) begin(ctx context.Context, steps int) {
	m.ctx, m.steps, m.fuel, m.top = ctx, steps, 0, 0
	m.Pages.TakeWork()
}

// forgetDocument drops what the registers still point to after a visit.
func (m *machine) forgetDocument() {
	m.places, m.shadowed, m.arguments = nil, nil, nil
	clear(m.variables)
	m.Pages.Release()
}

const (
	// stepsPerPoll is how long a cancelled run can go on.
	stepsPerPoll = 2048
	// Reading text is cheap. Making it costs more, so that the budget of steps
	// also bounds the memory that variables can hold.
	bytesReadPerStep = 32
	bytesMadePerStep = 4
	// A large document is decoded again for each use of a part of it.
	bytesDecodedPerStep = 128
)

// spend charges n steps. A step is about one operator or one visit.
func (m *machine) spend(n int) {
	if m.fuel -= n; m.fuel < 0 {
		m.refuel()
	}
}

func (m *machine) refuel() {
	m.poll()
	if m.steps += m.fuel - m.Pages.TakeWork()/bytesDecodedPerStep; m.steps < 0 {
		m.fail(LimitError("the query takes too many steps on one document", "MaxSteps", m.Limits.MaxSteps))
	}
	m.fuel = min(m.steps, stepsPerPoll)
	m.steps -= m.fuel
}

// poll ends the run if it is cancelled.
func (m *machine) poll() {
	if err := m.ctx.Err(); err != nil {
		m.fail(err)
	}
}

// text returns the text of v, and charges for reading it.
func (m *machine) text(v value.Value) string {
	text := v.Text()
	m.spend(1 + len(text)/bytesReadPerStep)
	return text
}

// reserve charges for a value of the given size before it is made.
func (m *machine) reserve(size int) {
	if size > m.Limits.MaxResultSize {
		m.failTooLarge()
	}
	m.spend(1 + size/bytesMadePerStep)
}

// accumulatorSize is about what an accumulator takes.
const accumulatorSize = 128

// hold counts bytes that an accumulator has taken.
func (m *machine) hold(size int) {
	if m.held += size; m.held > m.Limits.MaxResultSize {
		m.failTooLarge()
	}
}

// keep returns v in a form that outlives the document.
func (m *machine) keep(v value.Value) value.Value {
	if v.IsBorrowed() {
		m.spend(v.Size() / bytesReadPerStep)
	}
	return v.Keep()
}

// checked returns a container that was just built, unless it is past a limit.
// Containers can share their parts, so one that took little memory to build can
// still be far too large to print.
func (m *machine) checked(v value.Value) value.Value {
	if v.Size() > m.Limits.MaxResultSize {
		m.failTooLarge()
	}
	if v.Depth()-m.Limits.MaxCallDepth > m.Limits.MaxDataDepth {
		m.fail(LimitError("the query builds a value that is nested too deeply", "MaxDataDepth", m.Limits.MaxDataDepth))
	}
	return v
}

func (m *machine) failTooLarge() {
	m.fail(LimitError("the result or a value in it is too large", "MaxResultSize", m.Limits.MaxResultSize))
}
