package reference

import (
	"slices"

	"github.com/triglot/triglot/unquery/syntax"
)

// constraintOf returns the constraint that an ordinary member puts on its object, if any.
func constraintOf(member *syntax.Member) syntax.Cond {
	if value, ok := member.Value.(*syntax.Value); ok && kindOf(member) == ordinary {
		return value.Constraint
	}
	return nil
}

// conditionOf returns a member's constraint, or its condition if it is an #if.
func conditionOf(member *syntax.Member) syntax.Cond {
	if condition, ok := member.Value.(*syntax.Condition); ok {
		return condition.Cond
	}
	return constraintOf(member)
}

// isFilter reports whether a member can turn a visit away.
func isFilter(member *syntax.Member) bool {
	if cond := conditionOf(member); cond != nil {
		return !hasAggregate(cond)
	}
	return kindOf(member) == syntax.DirectiveExists || kindOf(member) == syntax.DirectiveNotExists
}

func (o *object) passes(filter *syntax.Member, s scope) (passes bool) {
	cond := conditionOf(filter)
	if cond == nil {
		return o.once(filter, s, false).shown() == (kindOf(filter) == syntax.DirectiveExists)
	}
	for _, s.resultKey = range o.keysToTest(filter, s) {
		o.follow(filter.Modifiers, s, nil, func(s scope) { passes = passes || o.afresh(s).test(cond) })
	}
	return passes
}

// record carries out a member if it has a condition that is tested at the end.
func (o *object) record(member *syntax.Member, s scope) {
	cond := conditionOf(member)
	if cond == nil || !hasAggregate(cond) {
		return
	}
	for _, s.resultKey = range o.keysToTest(member, s) {
		o.tests[cond] = append([]scope{}, o.tests[cond]...) // not nil: it is tested even if the modifiers find nothing
		o.follow(member.Modifiers, s, nil, func(s scope) { o.tests.record(cond, s) })
	}
}

// keysToTest returns the result keys under which a member's condition is tested.
func (o *object) keysToTest(member *syntax.Member, s scope) []string {
	if kindOf(member) == ordinary && mayReadResultKey(member) {
		return o.names(member, s)
	}
	return []string{s.resultKey}
}

// mayReadResultKey reports whether a member's constraint is tested for each of its keys, and not just once.
func mayReadResultKey(member *syntax.Member) bool {
	reads := func(node syntax.Node) bool {
		enter, ok := node.(*syntax.Enter)
		return ok && enter.Path == nil || is[*syntax.Call](node) || hasBuiltin(node, "reskey")
	}
	return contains(constraintOf(member), reads) || slices.ContainsFunc(member.Modifiers, func(m syntax.Modifier) bool { return contains(m, reads) })
}
