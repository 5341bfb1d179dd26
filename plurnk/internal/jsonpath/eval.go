package jsonpath

import (
	"time"

	"github.com/triglot/triglot/internal/ecmaregex"
)

// An evaluator runs a path on one document. Once err is set, all work stops.
type evaluator struct {
	root      value
	maxValues int
	deadline  time.Time
	work      int // since the clock was last read
	err       error

	rooted  map[*term][]value // a path from $ is the same for every candidate
	regexes map[regexKey]*ecmaregex.Regexp
}

// workBetweenClocks is how many bytes are read between looks at the clock.
const workBetweenClocks = 1 << 16

// spend accounts for reading some bytes, and reports whether to go on.
func (e *evaluator) spend(bytes int) bool {
	const overhead = 32
	if e.work += bytes + overhead; e.work > workBetweenClocks {
		if e.work = 0; time.Now().After(e.deadline) {
			e.err = ErrTimeout
		}
	}
	return e.err == nil
}

func (e *evaluator) collect(steps []step, from value) (values []value) {
	e.walk(steps, from, func(v value) {
		if values = append(values, v); len(values) > e.maxValues {
			e.err = ErrTooMany
		}
	})
	return values
}

// walk calls found with each value that steps lead to from v.
func (e *evaluator) walk(steps []step, v value, found func(value)) {
	switch {
	case !e.spend(len(v.json)):
	case len(steps) == 0:
		found(v)
	default:
		steps[0].apply(e, v, func(selected value) { e.walk(steps[1:], selected, found) })
	}
}
