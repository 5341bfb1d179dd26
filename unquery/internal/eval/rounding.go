package eval

import (
	"math"
	"strconv"
	"strings"

	"github.com/triglot/triglot/unquery/internal/value"
)

func floor(_ *machine, args []value.Value) value.Value { return toWhole(args[0], math.Floor) }

func ceil(_ *machine, args []value.Value) value.Value { return toWhole(args[0], math.Ceil) }

// toWhole rounds a number to an integer, which stays a float if it is too large.
func toWhole(v value.Value, round func(float64) float64) value.Value {
	switch {
	case !v.IsNumber():
		return value.Value{}
	case v.Kind() == value.Int || v.IsLong():
		return v
	}
	if n := truncate(value.NewFloat(round(v.Float()))); !n.IsNull() {
		return n
	}
	return v
}

// roundSteps is the cost of writing a number out and reading it back.
const roundSteps = 8

func round(m *machine, args []value.Value) value.Value {
	if len(args) == 1 {
		return toWhole(args[0], math.Round)
	}
	places := truncate(m.number(args[1]))
	switch {
	case !args[0].IsNumber() || places.IsNull():
		return value.Value{}
	case args[0].IsLong() && places.Int() >= 0:
		return args[0]
	}
	m.spend(roundSteps)
	const furthest = 400 // no float has a digit that far from the point
	return value.NewFloat(roundDecimal(args[0].Float(), int(min(max(places.Int(), -furthest), furthest))))
}

// roundDecimal rounds the digits that f prints as, with halves away from zero.
// The float nearest to 2.675 is a little below it, so arithmetic would give 2.67.
func roundDecimal(f float64, places int) float64 {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(math.Abs(f), 'e', -1, 64), "e")
	digits := strings.Replace(mantissa, ".", "", 1)
	power, _ := strconv.Atoi(exponent)
	keep := power + 1 + places
	switch {
	case keep >= len(digits):
		return f
	case keep < 0:
		return 0
	}
	kept, _ := strconv.ParseInt("0"+digits[:keep], 10, 64) // at most 17 digits
	if digits[keep] >= '5' {
		kept++
	}
	if f < 0 {
		kept = -kept
	}
	// Overflow gives an infinity, which becomes null.
	rounded, _ := strconv.ParseFloat(strconv.FormatInt(kept, 10)+"e"+strconv.Itoa(-places), 64)
	return rounded
}

func abs(_ *machine, args []value.Value) value.Value {
	switch v := args[0]; {
	case !v.IsNumber():
		return value.Value{}
	case v.IsLong():
		return value.NewLong(strings.TrimPrefix(v.Text(), "-"), math.Abs(v.Float()))
	case v.Kind() == value.Int && v.Int() != math.MinInt64:
		return value.NewInt(max(v.Int(), -v.Int()))
	default:
		return value.NewFloat(math.Abs(v.Float()))
	}
}
