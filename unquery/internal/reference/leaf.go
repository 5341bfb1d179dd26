package reference

import (
	"slices"

	"github.com/triglot/triglot/unquery/syntax"
)

// A leaf is the accumulator of a value: the list of the visits that passed its guard.
type leaf struct {
	*run
	template  *syntax.Value
	keepNulls bool

	visits []scope
	body   accumulator // if the whole value is a gathering call
}

func (l *leaf) conditions() []syntax.Cond {
	both := []syntax.Cond{l.template.Guard, l.template.Constraint}
	return slices.DeleteFunc(both, func(c syntax.Cond) bool { return c == nil })
}

// usesPrevious reports whether the value is computed on every visit.
func (l *leaf) usesPrevious() bool {
	return hasBuiltin(l.template.Expr, "prev") || l.hasState(l.template.Expr, nil) && hasBuiltin(l.template, "prev")
}

func (l *leaf) visit(s scope) {
	if s.previous = nil; hasBuiltin(l.template, "prev") {
		s.previous = l.ownResult().value
	}
	for _, cond := range l.conditions() {
		if !hasAggregate(cond) && !l.afresh(s).test(cond) {
			return
		}
	}
	l.visits = append(l.visits, s.detached())
	if call, ok := l.template.Expr.(*syntax.Call); ok && l.gathers(call) && !l.usesPrevious() {
		if l.body == nil {
			l.body = l.modified(l.funcs[call.Name], l.keepNulls)
		}
		l.body.visit(l.soFar(l.visits).bindArguments(call, s))
	}
}

func (l *leaf) holds() bool {
	switch {
	case len(l.visits) == 0:
		return false
	case slices.ContainsFunc(l.conditions(), func(c syntax.Cond) bool { return hasAggregate(c) }):
		return true
	case l.body != nil:
		return l.body.holds()
	}
	return l.usesPrevious() || l.hasState(l.template.Expr, nil) || l.ownResult().contributed
}

func (l *leaf) read() result {
	r := l.ownResult()
	r.sortKeys = nil // a sort inside a #func reaches no array outside it
	if l.template.Sort != nil {
		r.sortKeys = map[*syntax.Sort]data{l.template.Sort: r.value}
	}
	return r.unless(slices.ContainsFunc(l.conditions(), func(c syntax.Cond) bool {
		return hasAggregate(c) && !l.atEnd(l.visits).test(c)
	}))
}

// ownResult is the result before any end test.
func (l *leaf) ownResult() result {
	var v data
	switch e := l.template.Expr; {
	case len(l.visits) == 0:
		return result{}
	case l.body != nil:
		return l.body.read()
	case l.usesPrevious():
		if v = l.soFar(l.visits).value(e); v == nil {
			v = l.visits[len(l.visits)-1].previous
		}
	case l.hasState(e, nil):
		v = l.atEnd(l.visits).value(e)
	default:
		for i := 0; v == nil && i < len(l.visits); i++ {
			v = l.afresh(l.visits[i]).value(e)
		}
	}
	return result{value: v, contributed: v != nil, keptNull: v == nil && l.keepNulls}
}
