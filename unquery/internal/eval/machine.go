package eval

import (
	"context"
	"fmt"
	"math"

	"github.com/triglot/triglot/internal/panics"
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// machine is what a visit works with, beside the states.
type machine struct {
	Settings
	registers
	ctx   context.Context
	now   value.Value
	given []variable // the caller's variables, by slot

	fuel  int // steps left until the next look at ctx
	steps int // steps left after those
	held  int // bytes in states and variables, roughly
	peak  int // the most that held has been

	bytesToMake int64 // left for the result's new text; in a visit the steps bound it

	claims   claims
	warned   map[int]bool // by the id of a trap
	files    *sharedFiles
	patterns patternCache
	places   []*place       // a stack, whose entries are reused
	members  []value.Member // lent to an object that is printed as soon as it is built
	scratch  []byte
	nowhere  StorePlace
}

// registers say where a visit is. Code that changes one puts the old value back
// before it returns; after an error, reset does.
type registers struct {
	top       int // of places
	variables []variable
	shadowed  []shadowedVariable
	arguments []value.Value // of the calls whose arguments are being evaluated
	calls     int
	nesting   int // the sum of the depths of the call sites in progress

	frame     *frame
	late      *lateState // of the chain of modifiers being run
	resultKey string
	sortKeys  []value.Value // of the array element being made
	keyStack  []value.Value // where sortKeys lie

	nulls   bool // the states being filled keep nulls
	afresh  int  // above 0 where the states being filled are dropped after one visit
	probing bool // states are read only to learn whether they contributed, so no #then runs
	reading bool // states are being read, merged or copied, which costs no steps

	rows     *Rows // whose loops are being closed
	firstRow int   // the index of the first of the rows being visited
}

// reset clears the registers, which a failure leaves as they were.
func (m *machine) reset() {
	m.registers = registers{variables: make([]variable, len(m.given)), nulls: m.KeepNulls}
}

// begin starts the work on one document.
func (m *machine) begin(ctx context.Context) {
	m.ctx, m.top, m.bytesToMake = ctx, 0, math.MaxInt64
	m.allow(m.Limits.MaxSteps)
	m.Pages.TakeWork() // what an earlier document left is not charged to this one
	m.Pages.TakeFresh()
	copy(m.variables, m.given)
}

// forgetDocument drops what the machine still points to after a visit.
func (m *machine) forgetDocument() {
	m.places, m.members, m.scratch = nil, nil, nil
	m.reset()
	m.Pages.Release()
}

// failure is the panic that ends a run.
type failure struct{ err error }

func (m *machine) fail(err error) { panic(failure{err}) }

// blame ends the run with a fault of the template.
func (m *machine) blame(at syntax.Node, err error) { m.fail(m.NewFault(at.Position(), err)) }

// failAt ends the run with a failure of something that the template called,
// such as the caller's function or store.
func (m *machine) failAt(at syntax.Node, err error) {
	pos := at.Position()
	m.fail(fmt.Errorf("template:%d:%d: %w", pos.Line, pos.Column, err))
}

// catch, when deferred, turns a panic into an error.
func (m *machine) catch(err *error) {
	switch cause := recover().(type) {
	case nil:
		return
	case failure:
		*err = cause.err
	default:
		*err = panics.Error(cause)
	}
	m.reset()
}
