package schema

import (
	"strconv"

	"github.com/triglot/triglot/unquery/syntax"
)

// value analyses a string or scalar. With constraintPassed, its constraint
// filters the object around it, and so is known to hold here.
func (a *analyser) value(v *syntax.Value, constraintPassed bool) facts {
	f := a.unfiltered(v)
	if v.Guard != nil || v.Constraint != nil && !constraintPassed {
		f.contributes, f.shows = false, false
	}
	f.late = f.late || hasAggregate(v.Guard) || !constraintPassed && hasAggregate(v.Constraint)
	f.claims = a.keepsState(v)
	return f
}

func (a *analyser) unfiltered(v *syntax.Value) facts {
	if call, ok := v.Expr.(*syntax.Call); ok && !call.External {
		f := a.call(call)
		f.idle |= null
		f.findsNull = f.findsNull || !f.contributes
		f.late = f.late || !f.contributes && a.keepsState(call)
		return f
	}
	s := a.expr(v.Expr)
	if isPlainPath(v.Expr) {
		path := syntax.Format(v.Expr)
		s.kinds &= passing(v.Guard, path) & passing(v.Constraint, path)
	}
	nullable := s.kinds.may(null)
	s.kinds &^= null
	return facts{
		shape: s, idle: null, late: nullable && a.keepsState(v.Expr),
		findsNull: nullable, contributes: !nullable, shows: !nullable || a.showsNulls,
	}
}

// isPlainPath reports whether expr is a path that reads the same twice in a visit.
func isPlainPath(expr syntax.Expr) bool {
	switch e := expr.(type) {
	case nil, *syntax.Current:
		return true
	case *syntax.Field:
		return isPlainPath(e.X)
	case *syntax.Index:
		_, isConstant := e.Index.(*syntax.Int)
		return isConstant && isPlainPath(e.X)
	}
	return false
}

var kindsByTest = map[syntax.TestOp]kinds{
	syntax.OpExists:    nonNull,
	syntax.OpIsArray:   array,
	syntax.OpIsObject:  object,
	syntax.OpIsLiteral: scalar,
	syntax.OpIsString:  text,
	syntax.OpIsNumber:  number,
	syntax.OpIsInt:     exact | whole,
	syntax.OpIsFloat:   whole | float,
	syntax.OpIsBool:    boolean,
}

// passing returns the kinds that path can have in a visit that cond lets through.
func passing(cond syntax.Cond, path string) kinds {
	if hasAggregate(cond) {
		return anything // it lets every visit through
	}
	return holding(cond, path)
}

func holding(cond syntax.Cond, path string) kinds {
	switch c := cond.(type) {
	case *syntax.And:
		return holding(c.X, path) & holding(c.Y, path)
	case *syntax.Or:
		return holding(c.X, path) | holding(c.Y, path)
	case *syntax.Test:
		if syntax.Format(c.X) == path {
			return kindsByTest[c.Op]
		}
	}
	return anything
}

// expr returns the values that an expression can have.
func (a *analyser) expr(expr syntax.Expr) shape {
	switch e := expr.(type) {
	case *syntax.Null:
		return shape{kinds: null}
	case *syntax.Bool:
		return literal(boolean, strconv.FormatBool(e.Value))
	case *syntax.Int:
		return literal(integer, strconv.FormatInt(e.Value, 10))
	case *syntax.Date:
		return literal(integer, strconv.FormatInt(e.Seconds, 10))
	case *syntax.Float:
		if e.Digits != "" {
			return literal(whole, e.Digits)
		}
		return literal(float, strconv.FormatFloat(e.Value, 'g', -1, 64))
	case *syntax.String:
		return literal(text, jsonString(e.Value))
	case *syntax.Index:
		if e.Index == nil {
			return shape{kinds: array | null}
		}
	case *syntax.Rebase:
		return a.expr(e.X)
	case *syntax.Binary:
		return shape{kinds: arithmetic(e.Op, a.kindsOf(e.X), a.kindsOf(e.Y))}
	case *syntax.If:
		s := a.expr(e.Then)
		s.add(a.expr(e.Else))
		return s
	case *syntax.Builtin:
		return a.builtin(e)
	case *syntax.Call:
		if !e.External {
			f := a.call(e)
			if !f.contributes || !a.function(e.Name).plain {
				f.shape.kinds |= null
			}
			return f.shape
		}
	}
	return shape{kinds: anything}
}

func (a *analyser) kindsOf(expr syntax.Expr) kinds {
	s := a.expr(expr)
	return s.allKinds()
}

func literal(kind kinds, json string) shape {
	return shape{constants: []constant{{kind, json}}}
}

func arithmetic(op syntax.BinaryOp, x, y kinds) kinds {
	var result kinds
	if op == syntax.OpAdd && (x | y).may(text) {
		if x.only(text) || y.only(text) {
			return text
		}
		result = text
	}
	if x.may(number) && y.may(number) {
		result |= numeric(op, x&number|y&number)
	}
	// Division can fail, and a float can overflow unless it meets only an integer.
	sums := (op == syntax.OpAdd || op == syntax.OpSub) && (x | y).only(number) && (x.only(exact) || y.only(exact))
	if !sums && (op != syntax.OpMul || !(x | y).only(exact)) {
		result |= null
	}
	return result
}

// numeric returns the kinds of number that op makes of its operands' kinds.
func numeric(op syntax.BinaryOp, operands kinds) kinds {
	if operands.only(exact) || operands.only(exact|whole) && op != syntax.OpDiv {
		return integer | whole
	}
	return number
}
