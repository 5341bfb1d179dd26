package eval

import (
	"math"

	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// arithmetic returns an operator on two numbers. Two integers give an integer
// unless it would overflow. What has no finite answer is null.
func arithmetic(op syntax.BinaryOp) func(a, b value.Value) value.Value {
	switch op {
	case syntax.OpAdd:
		return add
	case syntax.OpSub:
		return subtract
	case syntax.OpMul:
		return multiply
	case syntax.OpDiv:
		return divide
	}
	return remainder
}

func integers(a, b value.Value) (x, y int64, ok bool) {
	return a.Int(), b.Int(), a.Kind() == value.Int && b.Kind() == value.Int
}

func add(a, b value.Value) value.Value {
	if x, y, ok := integers(a, b); ok && (x+y > x) == (y > 0) {
		return value.NewInt(x + y)
	}
	return value.NewFloat(a.Float() + b.Float())
}

func subtract(a, b value.Value) value.Value {
	if x, y, ok := integers(a, b); ok && (x-y < x) == (y > 0) {
		return value.NewInt(x - y)
	}
	return value.NewFloat(a.Float() - b.Float())
}

func multiply(a, b value.Value) value.Value {
	if x, y, ok := integers(a, b); ok && (y == 0 || x*y/y == x && !quotientOverflows(x, y)) {
		return value.NewInt(x * y)
	}
	return value.NewFloat(a.Float() * b.Float())
}

func divide(a, b value.Value) value.Value {
	if x, y, ok := integers(a, b); ok && y != 0 && !quotientOverflows(x, y) {
		return value.NewInt(x / y)
	}
	return value.NewFloat(a.Float() / b.Float())
}

func quotientOverflows(x, y int64) bool { return x == math.MinInt64 && y == -1 }

func remainder(a, b value.Value) value.Value {
	if x, y, ok := integers(a, b); ok && y != 0 {
		return value.NewInt(x % y)
	}
	return value.NewFloat(math.Mod(a.Float(), b.Float()))
}
