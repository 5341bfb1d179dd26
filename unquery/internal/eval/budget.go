package eval

import (
	"fmt"
	"math"
	"time"

	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// Limits bounds a run. The numbers are those of unquery.Limits, and none is zero.
type Limits struct {
	MaxDataDepth  int
	MaxCallDepth  int
	MaxSteps      int
	MaxResultSize int
	MaxRegexTime  time.Duration
	StepsPerRow   bool // MaxSteps is for each row of a document that can come as rows
}

// LimitError returns the error for an exceeded field of unquery.Limits.
func LimitError(what, field string, limit any) error {
	return fmt.Errorf("%w: %s (Limits.%s is %v)", syntax.ErrLimit, what, field, limit)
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
	// stepsPerByteHeld lets the computations at the end go over all that was gathered.
	stepsPerByteHeld = 4
	// Spent on text alone, those steps would make sixteen times what was gathered.
	bytesMadePerByteHeld = 3
)

// allow starts a new budget of steps.
func (m *machine) allow(steps int) {
	m.fuel = min(steps, stepsPerPoll)
	m.steps = steps - m.fuel
}

// spend charges n steps. A step is about one operator or one visit.
func (m *machine) spend(n int) {
	if m.fuel -= n; m.fuel < 0 {
		m.refuel()
	}
}

func (m *machine) refuel() {
	if m.poll(); m.reading {
		m.fuel = stepsPerPoll
		return
	}
	left := m.steps + m.fuel - m.Pages.TakeWork()/bytesDecodedPerStep
	if left < 0 {
		m.failTooManySteps()
	}
	m.allow(left)
}

// allowForResult starts the one budget that all the formulas and #then directives
// of a result share. With a budget each, one document could make any number of
// groups, and so any amount of work.
func (m *machine) allowForResult() {
	steps := min(m.Limits.MaxSteps, math.MaxInt/16)
	m.allow(steps + stepsPerByteHeld*m.held)
	m.bytesToMake = int64(steps)*bytesMadePerStep + int64(m.held)*bytesMadePerByteHeld
}

// beginComputing makes steps count again, for a formula or a #then. It returns
// what m.reading must be afterwards.
func (m *machine) beginComputing() (reading bool) {
	reading, m.reading = m.reading, false
	return reading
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
	if m.bytesToMake -= int64(size); m.bytesToMake < 0 {
		m.failTooManySteps()
	}
	m.spend(1 + size/bytesMadePerStep)
}

// hold counts bytes that a state or a variable has taken.
func (m *machine) hold(size int) {
	if m.held += size; m.held > m.peak {
		if m.held > m.Limits.MaxResultSize {
			m.failTooLarge()
		}
		m.peak = m.held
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
	m.checkDepth(v.Depth())
	return v
}

func (m *machine) checkDepth(depth int) {
	if depth-m.Limits.MaxCallDepth > m.Limits.MaxDataDepth {
		m.fail(LimitError("the query builds a value that is nested too deeply", "MaxDataDepth", m.Limits.MaxDataDepth))
	}
}

func (m *machine) failTooManySteps() {
	m.fail(LimitError("the query takes too many steps on one document or on its result", "MaxSteps", m.Limits.MaxSteps))
}

func (m *machine) failTooLarge() {
	m.fail(LimitError("the result or a value in it is too large", "MaxResultSize", m.Limits.MaxResultSize))
}
