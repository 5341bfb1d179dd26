// Package exact adds integers and floats with no rounding on the way, so that a
// sum does not depend on the order of its terms.
package exact

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// Sum is a fixed-point number that is as wide as its terms need. It is written
// in base 2³², and the digit at place p is worth 2^(32p-1088), so that even the
// smallest float is a whole number of units. Prices take three or four digits,
// and the whole range of floats takes 68. The zero Sum is 0.
//
// A digit has 64 bits and a sign. The spare bits let a term be added without
// carrying, which is done only once in a long while.
type Sum struct {
	digits []int64
	first  int32 // the place of digits[0]
	terms  int32 // added since the last carry
}

const (
	digitBits = 32
	digitMask = 1<<digitBits - 1
	unitShift = 1088 // a unit is 2^-unitShift
	maxTerms  = 1 << 29

	// Places bounds the places of a Sum of up to 2⁶³ terms.
	Places = (unitShift+1024+63)/digitBits + 2
)

// AddInt adds n.
func (s *Sum) AddInt(n int64) {
	if n < 0 {
		s.add(-uint64(n), unitShift, -1)
	} else {
		s.add(uint64(n), unitShift, 1)
	}
}

// AddFloat adds f, which must be finite.
func (s *Sum) AddFloat(f float64) {
	const fractionBits, bias = 52, 1023
	b := math.Float64bits(f)
	magnitude, exponent := b&(1<<fractionBits-1), int(b>>fractionBits&0x7FF)
	if exponent > 0 {
		magnitude |= 1 << fractionBits
	}
	s.add(magnitude, max(exponent, 1)-bias-fractionBits+unitShift, int64(b)>>63|1)
}

// add adds sign × magnitude × 2^shift units.
func (s *Sum) add(magnitude uint64, shift int, sign int64) {
	if magnitude == 0 {
		return
	}
	high, low := bits.Mul64(magnitude, 1<<(shift%digitBits))
	d := s.span(shift/digitBits, 3)
	d[0] += sign * int64(low&digitMask)
	d[1] += sign * int64(low>>digitBits)
	d[2] += sign * int64(high)
	if s.terms++; s.terms >= maxTerms {
		s.carry()
	}
}

// span returns n digits from a place on, and widens the sum if it lacks any.
func (s *Sum) span(place, n int) []int64 {
	if len(s.digits) == 0 {
		s.first = int32(place)
	}
	if missing := int(s.first) - place; missing > 0 {
		s.digits, s.first = slices.Concat(make([]int64, missing), s.digits), int32(place)
	}
	start := place - int(s.first)
	if missing := start + n - len(s.digits); missing > 0 {
		s.digits = append(s.digits, make([]int64, missing)...)
	}
	return s.digits[start : start+n]
}

// carry brings every digit below 2³² in size.
func (s *Sum) carry() {
	var over int64
	for i := range s.digits {
		d := s.digits[i] + over
		s.digits[i], over = d%(1<<digitBits), d/(1<<digitBits)
	}
	if over != 0 {
		s.digits = append(s.digits, over)
	}
	s.terms = 0
}

// Add adds another sum.
func (s *Sum) Add(other *Sum) {
	if len(other.digits) == 0 {
		return
	}
	d := s.span(int(other.first), len(other.digits))
	for i, digit := range other.digits {
		d[i] += digit
	}
	s.carry()
}

// Len returns how many digits s holds.
func (s *Sum) Len() int { return len(s.digits) }

// Digits returns the place of the lowest digit, and the digits from there up.
// Each is less than 2³² in size.
func (s *Sum) Digits() (first int, digits []int64) {
	carried := Sum{digits: slices.Clone(s.digits)}
	carried.carry()
	return int(s.first), carried.digits
}

// FromDigits is the reverse of Digits. It reports false for what Digits cannot return.
func FromDigits(first int, digits []int64) (*Sum, bool) {
	isTooLarge := func(d int64) bool { return d > digitMask || d < -digitMask }
	if first < 0 || first > Places-len(digits) || slices.ContainsFunc(digits, isTooLarge) {
		return nil, false
	}
	return &Sum{digits: digits, first: int32(first)}, true
}

// Plus returns the exact value of s+n, and leaves s as it is.
func (s *Sum) Plus(n int64) *big.Float {
	total := Sum{digits: slices.Clone(s.digits), first: s.first}
	total.AddInt(n)
	var units, digit big.Int
	for _, d := range slices.Backward(total.digits) {
		units.Add(units.Lsh(&units, digitBits), digit.SetInt64(d))
	}
	f := new(big.Float).SetInt(&units)
	return f.SetMantExp(f, int(total.first)*digitBits-unitShift)
}
