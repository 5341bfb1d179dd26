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

func isReturn(member *syntax.Member) bool {
	return kindOf(member) == syntax.DirectiveReturn || kindOf(member) == syntax.DirectiveReturnIf
}

// An object is the accumulator of an object template.
type object struct {
	*run
	members   []*syntax.Member
	keepNulls bool

	resultKey string // under which it stands
	keys      []*key
	tests     endTests
	returns   map[*syntax.Member]*modified // of each #return and #returnif that is not forgotten
	returned  *syntax.Member               // the one that took effect
}

func newObject(r *run, template *syntax.Object, keepNulls bool) *object {
	for _, member := range template.Members {
		if conditionOf(member) != nil && slices.ContainsFunc(member.Modifiers, hasEndTest) {
			unsupported("an aggregate in the modifiers of a condition")
		}
	}
	return &object{run: r, members: template.Members, keepNulls: keepNulls, tests: endTests{}, returns: map[*syntax.Member]*modified{}}
}

// visit goes through the members twice. The first pass runs the directives as
// far as the last filter, on a copy of the variables. If no filter fails, the
// second does the work.
func (o *object) visit(s scope) {
	o.resultKey = s.resultKey
	tested := afterLast(o.members, isFilter)
	recorded := afterLast(o.members[:tested], isReturn) // an end test sees all that is offered to a return below it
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
		if i < recorded {
			o.record(member, trial)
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
		if i >= recorded {
			o.record(member, s)
		}
		if kindOf(member) == ordinary {
			for _, name := range o.names(member, s) {
				o.fill(name, member, s)
			}
		}
	}
}

// afterLast returns the index after the last member that passes a test, or 0.
func afterLast(members []*syntax.Member, test func(*syntax.Member) bool) int {
	end := len(members)
	for end > 0 && !test(members[end-1]) {
		end--
	}
	return end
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
	if !isReturn(member) || o.returned != nil && o.returned != member {
		return false
	}
	if o.returns[member] == nil {
		o.returns[member] = o.modified(member, o.keepNulls)
	}
	target := o.returns[member]
	target.visit(s)
	if kindOf(member) == syntax.DirectiveReturn {
		o.returned = member
	} else if r := target.read(); r.contributed || r.emptied { // a #then takes no part in visits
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
	for _, visits := range o.tests {
		if len(visits) > 0 {
			return true
		}
	}
	return o.returned == nil && slices.ContainsFunc(o.keys, func(k *key) bool { return k.owner != nil })
}

func (o *object) read() result {
	r, reached := o.readKeys(), o.members
	if o.returned != nil {
		r, reached = o.returns[o.returned].read(), o.members[:slices.Index(o.members, o.returned)]
	}
	r = r.unless(slices.ContainsFunc(reached, func(member *syntax.Member) bool {
		cond := conditionOf(member)
		return o.tests[cond] != nil && !o.atEnd(o.tests[cond]).test(cond)
	}))
	for _, member := range o.members {
		if kindOf(member) == syntax.DirectiveThen && r.contributed && !r.dropped {
			r = o.once(member, scope{place: placeOf(r.value), resultKey: o.resultKey}, o.keepNulls)
			r.emptied = !r.contributed
		}
	}
	return r
}
