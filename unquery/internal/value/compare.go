package value

import (
	"cmp"
	"math/big"
)

// CompareNumbers orders two numbers by their exact values, even where an
// integer has no float that equals it.
func CompareNumbers(a, b Value) int {
	switch {
	case a.Kind() == Int && b.Kind() == Int:
		return cmp.Compare(a.Int(), b.Int())
	case (a.IsLong() || b.IsLong()) && a.Float() == b.Float():
		return a.wholeNumber().Cmp(b.wholeNumber())
	case a.Kind() == Int:
		return compareIntFloat(a.Int(), b.Float())
	case b.Kind() == Int:
		return -compareIntFloat(b.Int(), a.Float())
	}
	return cmp.Compare(a.Float(), b.Float())
}

// wholeNumber returns the exact value of a number that has no fraction.
func (v Value) wholeNumber() *big.Int {
	n := big.NewInt(v.Int())
	if v.IsLong() {
		n.SetString(v.digits(), 10)
	} else if v.Kind() == Float {
		big.NewFloat(v.Float()).Int(n)
	}
	return n
}

func compareIntFloat(n int64, f float64) int {
	switch {
	case float64(n) != f:
		return cmp.Compare(float64(n), f)
	case f >= 1<<63:
		return -1
	}
	return cmp.Compare(n, int64(f))
}

// Equal reports whether a and b have the same content. Numbers are equal by
// value, null equals null, and the order of an object's keys does not count.
func Equal(a, b Value) bool {
	if a.IsNumber() && b.IsNumber() {
		return CompareNumbers(a, b) == 0
	}
	if a.Kind() != b.Kind() || a.bits != b.bits {
		return false
	}
	switch a.Kind() {
	case String:
		return a.Text() == b.Text()
	case Array:
		for i, item := range a.Items() {
			if !Equal(item, b.Index(i)) {
				return false
			}
		}
	case Object:
		for key, member := range a.Members() {
			if other := b.find(key); other == nil || !Equal(member, *other) {
				return false
			}
		}
	}
	return true
}
