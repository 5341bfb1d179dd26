package eval

import (
	"slices"

	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// action is what one member, or the constraint of one, does on a visit.
type action struct {
	role     role
	template template
	keys     keySource // of a field, or of a constraint that depends on the key
	slot     int       // of a variable, or of a late check in the accumulator
	member   int       // the member's place in the object

	usesVariables bool
}

type role uint8

const (
	fillsField role = iota
	requires        // #if, #exists or a constraint
	forbids         // #notexists
	checksLate      // #if or a constraint, with an aggregate
	binds
	assigns
	returns
	returnsIfAny
	rewinds // undoes the bindings so far, which are then made again in order
)

func (a action) isFilter() bool  { return a.role == requires || a.role == forbids }
func (a action) isBinding() bool { return a.role == binds || a.role == assigns }
func (a action) isReturn() bool  { return a.role == returns || a.role == returnsIfAny }

func (c *compiler) object(t *syntax.Object) visitor {
	o := new(object)
	var actions []action
	for i, member := range t.Members {
		uses := c.variableUses
		for _, a := range c.member(member) {
			if a.role == checksLate {
				a.slot, o.checks = len(o.checks), append(o.checks, i)
			}
			if a.role == fillsField {
				o.fields++
			}
			a.member, a.usesVariables = i, c.variableUses > uses
			actions = append(actions, a)
		}
	}
	o.actions, o.rewinds = schedule(actions)
	return o.visit
}

// schedule moves the filters, and the directives above them, before the fields
// and late checks, so that a visit that fails leaves no trace.
func schedule(actions []action) (scheduled []action, rewind bool) {
	end := len(actions)
	for end > 0 && !actions[end-1].isFilter() {
		end--
	}
	var waiting []action
	waitingUsesVariables, lastReturn := false, -1
	for i, a := range actions[:end] {
		if a.isReturn() {
			lastReturn = i
		}
	}
	for i, a := range actions[:end] {
		// A late check cannot wait for a return, which may end the visit.
		if a.role == fillsField || a.role == checksLate && i > lastReturn {
			waiting, waitingUsesVariables = append(waiting, a), waitingUsesVariables || a.usesVariables
			continue
		}
		scheduled, rewind = append(scheduled, a), rewind || a.isBinding() && waitingUsesVariables
	}
	if rewind {
		// A field must not see a binding that was written below it.
		scheduled = append(scheduled, action{role: rewinds})
		waiting = append(waiting, slices.DeleteFunc(slices.Clone(scheduled), func(a action) bool { return !a.isBinding() })...)
		slices.SortStableFunc(waiting, func(a, b action) int { return a.member - b.member })
	}
	return slices.Concat(scheduled, waiting, actions[end:]), rewind
}

func (c *compiler) member(member *syntax.Member) []action {
	directive, ok := member.Key.(*syntax.Directive)
	if !ok {
		return c.field(member)
	}
	var a action
	switch directive.Kind {
	case syntax.DirectiveFunc:
		c.define(directive, member)
		return nil
	case syntax.DirectiveIf, syntax.DirectiveExists:
		if condition, ok := member.Value.(*syntax.Condition); ok {
			a = c.check(condition.Cond, member.Modifiers)
		} else {
			a = action{role: requires, template: c.aside(member)}
		}
	case syntax.DirectiveNotExists:
		a = action{role: forbids, template: c.aside(member)}
	case syntax.DirectiveVar:
		a = action{role: binds, template: c.aside(member), slot: c.slot(directive.Name)}
	case syntax.DirectiveAssign:
		a = action{role: assigns, template: c.aside(member), slot: c.slot(directive.Name)}
		c.variableUses++
	case syntax.DirectiveReturn:
		a = action{role: returns, template: c.template(member.Value, member.Modifiers)}
	case syntax.DirectiveReturnIf:
		a = action{role: returnsIfAny, template: c.template(member.Value, member.Modifiers)}
	}
	return []action{a}
}

// field compiles an ordinary member. Its constraint is an #if on the object.
func (c *compiler) field(member *syntax.Member) []action {
	keys := c.keys(member.Key)
	v, ok := member.Value.(*syntax.Value)
	if !ok || v.Constraint == nil {
		return []action{{role: fillsField, keys: keys, template: c.template(member.Value, member.Modifiers)}}
	}
	uses := c.resultKeyUses
	constraint := c.check(v.Constraint, member.Modifiers)
	if c.resultKeyUses > uses {
		constraint.template = template{visit: keys.forEach(constraint.template.visit), blank: constraint.template.blank}
	}
	unconstrained := *v
	unconstrained.Constraint = nil
	return []action{constraint, {role: fillsField, keys: keys, template: c.template(&unconstrained, member.Modifiers)}}
}

// check compiles a condition as a template that is true where it holds.
func (c *compiler) check(condition syntax.Cond, modifiers []syntax.Modifier) action {
	defer c.descend(1 + len(modifiers))()
	t, yes := c.test(condition, false), &settledValue{value.NewBool(true)}
	var a action
	if t.isLate() {
		a.template.blank = yes.value // its tally alone decides
	}
	var isLate bool
	a.template.visit, isLate = c.chain(a.template.blank, func() visitor {
		return c.modifiers(modifiers, c.where(t, func(*machine, *place, accumulator) (accumulator, outcome) {
			return yes, contributed
		}))
	})
	if a.role = requires; isLate {
		a.role = checksLate
	} else if len(modifiers) == 0 {
		a.template.direct = guardedExpr(t.holds, constant(yes.value))
	}
	return a
}
