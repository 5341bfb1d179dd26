package eval

import (
	"math"
	"math/big"

	"github.com/triglot/triglot/unquery/internal/exact"
	"github.com/triglot/triglot/unquery/internal/value"
)

// sum is the state of $sum or $avg. Its total is whole+rest, exactly.
type sum struct {
	whole    int64
	rest     *exact.Sum // the floats, and the integers that would overflow whole; or nil
	terms    int64
	metFloat bool
}

// What a sum takes, and what a rest of the usual width adds. A fixed figure makes
// the size of a state the same however the documents were divided.
const sumSize, restSize = 32, 96

func (s *sum) size() int {
	if s.metFloat {
		return sumSize + restSize
	}
	return sumSize
}

func (s *sum) wide() *exact.Sum {
	if s.rest == nil {
		s.rest = new(exact.Sum)
	}
	return s.rest
}

func (s *sum) addInt(n int64) {
	if total := s.whole + n; (total > s.whole) == (n > 0) {
		s.whole = total
	} else {
		s.wide().AddInt(n)
	}
}

// total rounds the sum once. It is null beyond the range of floats.
func (s *sum) total() value.Value {
	if s.rest == nil {
		if s.metFloat {
			return value.NewFloat(float64(s.whole))
		}
		return value.NewInt(s.whole)
	}
	total := s.rest.Plus(s.whole)
	if n, accuracy := total.Int64(); accuracy == big.Exact && !s.metFloat {
		return value.NewInt(n)
	}
	f, _ := total.Float64()
	return value.NewFloat(f)
}

func (s *sum) average() value.Value {
	if total := s.total(); !total.IsNull() {
		return value.NewFloat(total.Float() / float64(s.terms)) // null for no terms
	}
	total := s.rest.Plus(s.whole) // too large for a float, though the mean is not
	mean, _ := total.Quo(total, new(big.Float).SetInt64(s.terms)).Float64()
	return value.NewFloat(mean)
}

type sumKind struct {
	alwaysAgrees
	operand     expr
	averages    bool
	array, text *trap
}

func (k *sumKind) visit(m *machine, at *place, previous state) (state, outcome) {
	s, ok := previous.(*sum)
	if m.spend(1); !ok {
		s = new(sum)
		m.hold(sumSize)
	}
	switch v := k.operand(m, at); v.Kind() {
	case value.Int:
		s.addInt(v.Int())
		s.terms++
	case value.Float:
		if !s.metFloat {
			m.hold(restSize)
		}
		s.wide().AddFloat(v.Float())
		s.terms, s.metFloat = s.terms+1, true
	case value.Array:
		m.warn(k.array)
	case value.String:
		if v.Len() > 0 { // a blank cell hides no number
			m.warn(k.text)
		}
	}
	return s, pending
}

// wideSteps is the cost of rounding a sum that is not one integer.
const wideSteps = 32

func (k *sumKind) result(m *machine, s state) (value.Value, outcome) {
	total := s.(*sum)
	if total.rest != nil {
		m.spend(wideSteps)
	}
	if k.averages {
		return m.found(total.average())
	}
	return m.found(total.total())
}

func (*sumKind) merge(m *machine, earlier, later state) state {
	a, b := earlier.(*sum), later.(*sum)
	m.held -= a.size() + b.size()
	if a.addInt(b.whole); b.rest != nil {
		a.wide().Add(b.rest)
	}
	a.terms, a.metFloat = a.terms+b.terms, a.metFloat || b.metFloat
	m.held += a.size()
	return a
}

func (*sumKind) write(w *writer, s state) {
	total := s.(*sum)
	w.integer(total.whole)
	w.natural(total.terms)
	if w.flag(total.metFloat); w.flag(total.rest != nil) {
		first, digits := total.rest.Digits()
		w.count(first)
		w.count(len(digits))
		for _, digit := range digits {
			w.integer(digit)
		}
	}
}

func (*sumKind) read(r *reader) state {
	s := &sum{whole: r.integer(), terms: r.natural(), metFloat: r.flag()}
	if r.m.hold(s.size()); r.flag() {
		first, digits := r.below(math.MaxInt32), make([]int64, r.below(exact.Places+1))
		for i := range digits {
			digits[i] = r.integer()
		}
		var ok bool
		s.rest, ok = exact.FromDigits(first, digits)
		r.require(ok)
	}
	return s
}
