package reference

import (
	"slices"

	"github.com/triglot/triglot/unquery/syntax"
)

// ordinary is the kind of a member that is no directive.
const ordinary syntax.DirectiveKind = ""

func kindOf(member *syntax.Member) syntax.DirectiveKind {
	if directive, ok := member.Key.(*syntax.Directive); ok {
		return directive.Kind
	}
	return ordinary
}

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

// An object is the accumulator of an object template.
type object struct {
	*run
	members   []*syntax.Member
	keepNulls bool

	keys     []*key
	tests    endTests
	returns  map[*syntax.Member]*modified // of each #return and #returnif that is not forgotten
	returned *syntax.Member               // the one that took effect
}

func newObject(r *run, template *syntax.Object, keepNulls bool) *object {
	return &object{run: r, members: template.Members, keepNulls: keepNulls, tests: endTests{}, returns: map[*syntax.Member]*modified{}}
}

// visit goes through the members twice. The first pass runs the directives as
// far as the last filter, on a copy of the variables. If no filter fails, the
// second does the work.
func (o *object) visit(s scope) {
	tested := 0
	for i, member := range o.members {
		if isFilter(member) {
			tested = i + 1
		}
	}
	copied := s.detached()
	trial, reached := copied, o.members
	for i, member := range o.members[:tested] {
		if isFilter(member) && !o.passes(member, trial) {
			// An #assign above the filter has happened all the same.
			for to, from := s.variables, copied.variables; to != nil; to, from = to.older, from.older {
				to.value = from.value
			}
			return
		}
		if trial = o.define(member, trial); o.takesVisit(member, trial) {
			reached = o.members[:i]
			break
		}
	}
	for i, member := range reached {
		if s = o.define(member, s); i >= tested && o.takesVisit(member, s) {
			return
		}
		if cond := conditionOf(member); cond != nil && hasAggregate(cond) {
			o.eachContext(member, s, func(s scope) { o.tests.record(cond, s) })
		}
		if kindOf(member) == ordinary {
			for _, name := range o.names(member, s) {
				o.fill(name, member, s)
			}
		}
	}
}

func (o *object) passes(filter *syntax.Member, s scope) (passes bool) {
	if cond := conditionOf(filter); cond != nil {
		o.eachContext(filter, s, func(s scope) { passes = passes || o.afresh(s).test(cond) })
		return passes
	}
	return o.once(filter, s, false).shown() == (kindOf(filter) == syntax.DirectiveExists)
}

// eachContext calls visit wherever the condition of a member is to be tested.
func (o *object) eachContext(member *syntax.Member, s scope, visit func(scope)) {
	names := []string{s.resultKey}
	if kindOf(member) == ordinary {
		names = o.names(member, s)
	}
	for _, s.resultKey = range names {
		o.follow(member.Modifiers, s, nil, visit)
	}
}

// define carries out a member if it is a #var or an #assign.
func (o *object) define(member *syntax.Member, s scope) scope {
	kind := kindOf(member)
	if kind != syntax.DirectiveVar && kind != syntax.DirectiveAssign {
		return s
	}
	name, value := member.Key.(*syntax.Directive).Name, o.once(member, s, false).value
	if bound := s.variables.find(name); bound != nil && kind == syntax.DirectiveAssign {
		bound.value = value
		return s
	}
	return s.bind(name, value)
}

// takesVisit carries out a member if it is a #return or a #returnif, and reports whether it took effect.
func (o *object) takesVisit(member *syntax.Member, s scope) bool {
	kind := kindOf(member)
	if kind != syntax.DirectiveReturn && kind != syntax.DirectiveReturnIf || o.returned != nil && o.returned != member {
		return false
	}
	if o.returns[member] == nil {
		o.returns[member] = o.modified(member, o.keepNulls)
	}
	target := o.returns[member]
	target.visit(s)
	if kind == syntax.DirectiveReturn || target.read().contributed {
		o.returned = member
	}
	if o.returned == nil && !target.holds() {
		delete(o.returns, member)
	}
	return o.returned != nil
}

func (o *object) holds() bool {
	for _, target := range o.returns {
		if target.holds() {
			return true
		}
	}
	return len(o.tests) > 0 || o.returned == nil && slices.ContainsFunc(o.keys, func(k *key) bool { return k.owner != nil })
}

func (o *object) read() result {
	r, reached := o.readKeys(), o.members
	if o.returned != nil {
		r, reached = o.returns[o.returned].read(), o.members[:slices.Index(o.members, o.returned)]
	}
	r = r.unless(slices.ContainsFunc(reached, func(member *syntax.Member) bool {
		cond := conditionOf(member)
		return cond != nil && hasAggregate(cond) && !o.atEnd(o.tests[cond]).test(cond)
	}))
	for _, member := range o.members {
		if kindOf(member) == syntax.DirectiveThen && r.contributed && !r.dropped {
			r = o.once(member, scope{place: placeOf(r.value)}, o.keepNulls)
		}
	}
	return r
}
