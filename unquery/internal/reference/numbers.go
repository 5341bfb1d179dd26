package reference

import (
	"math"
	"math/big"
	"slices"

	"github.com/triglot/triglot/unquery/syntax"
)

// isFloat reports whether a number is a float in arithmetic.
func isFloat(number data) bool {
	n, ok := number.(*big.Int)
	return !ok || !n.IsInt64()
}

func arithmetic(op syntax.BinaryOp, a, b data) data {
	switch {
	case op == syntax.OpAdd && (is[string](a) || is[string](b)):
		return textOf(a) + textOf(b)
	case !isNumber(a) || !isNumber(b), (op == syntax.OpDiv || op == syntax.OpMod) && nearest(b) == 0:
		return nil
	case !isFloat(a) && !isFloat(b):
		n := new(big.Int)
		operation := map[syntax.BinaryOp]func(x, y *big.Int) *big.Int{"+": n.Add, "-": n.Sub, "*": n.Mul, "/": n.Quo, "mod": n.Rem}[op]
		if operation(a.(*big.Int), b.(*big.Int)).IsInt64() {
			return n
		}
	}
	x, y := nearest(a), nearest(b)
	return finite(map[syntax.BinaryOp]float64{"+": x + y, "-": x - y, "*": x * y, "/": x / y, "mod": math.Mod(x, y)}[op])
}

// aggregate computes $sum, $avg, $min or $max from the argument's value in each visit.
func aggregate(name string, values []data) data {
	numbers := slices.DeleteFunc(slices.Clone(values), func(v data) bool { return !isNumber(v) })
	if name == "min" || name == "max" {
		if len(numbers) == 0 {
			return extreme(name, slices.DeleteFunc(values, func(v data) bool { return !is[string](v) }))
		}
		if slices.ContainsFunc(numbers, is[float64]) {
			return nearest(extreme(name, numbers))
		}
		return extreme(name, numbers)
	}

	total := new(big.Rat)
	for _, n := range numbers {
		if isFloat(n) {
			n = nearest(n)
		}
		total.Add(total, exact(n))
	}
	rounded, _ := total.Float64()
	switch {
	case name == "sum" && !slices.ContainsFunc(numbers, isFloat) && total.Num().IsInt64():
		return total.Num()
	case name == "sum":
		return finite(rounded)
	case math.IsInf(rounded, 0):
		mean, _ := total.Quo(total, exact(integer(len(numbers)))).Float64()
		return mean
	}
	return finite(rounded / float64(len(numbers)))
}

func extreme(name string, values []data) data {
	switch {
	case len(values) == 0:
		return nil
	case name == "min":
		return slices.MinFunc(values, sortOrder)
	}
	return slices.MaxFunc(values, sortOrder)
}
