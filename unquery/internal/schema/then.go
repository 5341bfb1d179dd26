package schema

import "github.com/triglot/triglot/unquery/syntax"

// then returns the facts of an object whose result, described by before, goes
// through a #then. If the #then gets nothing from that result, it is as if no
// visit had contributed to the object.
func (a *analyser) then(before facts, member *syntax.Member) facts {
	step := a.template(member.Value, member.Modifiers)
	after := before
	after.shape = step.shape
	after.idle |= step.idle
	after.late = before.late || step.late || !step.contributes
	after.contributes = before.contributes && step.contributes
	after.shows = after.contributes
	if a.keepNulls && (!before.contributes || before.late) {
		after.shape.add(before.shape) // an object of nothing but nulls skips its #then
	}
	return after
}

func isThen(member *syntax.Member) bool {
	directive, ok := member.Key.(*syntax.Directive)
	return ok && directive.Kind == syntax.DirectiveThen
}
