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
	tests  endTests
	body   accumulator // if the whole value is a gathering call
}

// conditions returns the constraint first, since it sees the visits that the guard skips.
func (l *leaf) conditions() []syntax.Cond {
	both := []syntax.Cond{l.template.Constraint, l.template.Guard}
	return slices.DeleteFunc(both, func(c syntax.Cond) bool { return c == nil })
}

// usesPrevious reports whether the value is computed on every visit.
func (l *leaf) usesPrevious() bool {
	return hasBuiltin(l.template.Expr, "prev") || l.hasState(l.template.Expr, nil) && hasBuiltin(l.template, "prev")
}

func (l *leaf) visit(s scope) {
	if c := l.template.Constraint; c != nil && hasBuiltin(c, "prev") && slices.ContainsFunc(l.conditions(), isEndTest) {
		unsupported("$prev in a constraint, beside a condition with an aggregate")
	}
	if s.previous = nil; hasBuiltin(l.template, "prev") {
		s.previous = l.ownResult().value
	}
	for _, cond := range l.conditions() {
		if hasAggregate(cond) {
			l.tests.record(cond, s)
		} else if !l.afresh(s).test(cond) {
			return
		}
	}
	l.visits = append(l.visits, s.detached())
	if call := l.wholeCall(); call != nil {
		l.body.visit(l.soFar(l.visits).bindArguments(call, s))
	}
}

// wholeCall returns the value's expression if that is a gathering call, which
// behaves as its body would in this place.
func (l *leaf) wholeCall() *syntax.Call {
	call, ok := l.template.Expr.(*syntax.Call)
	if !ok || !l.gathers(call) || l.usesPrevious() {
		return nil
	}
	if l.body == nil { // not before it is needed, as the function may recurse
		l.body = l.modified(l.funcs[call.Name], l.keepNulls)
	}
	return call
}

func (l *leaf) holds() bool {
	if len(l.tests) > 0 || len(l.visits) == 0 {
		return len(l.tests) > 0
	}
	if call := l.wholeCall(); call != nil {
		return l.body.holds() || slices.ContainsFunc(call.Args, func(e syntax.Expr) bool { return l.hasState(e, nil) })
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
		return l.tests[c] != nil && !l.atEnd(l.tests[c]).test(c)
	}))
}

// ownResult is the result before any end test.
func (l *leaf) ownResult() result {
	var v data
	switch e := l.template.Expr; {
	case l.wholeCall() != nil:
		return l.body.read()
	case len(l.visits) == 0:
		return result{}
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
