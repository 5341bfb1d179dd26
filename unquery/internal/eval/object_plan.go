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
	keys     keySource // of a field, or of its constraint
	holds    cond      // a shorter way to test a plain #if, or nil
	slot     int       // of a variable, or among the object's fields, checks or returns

	at     syntax.Node
	member int // the member's place in the object

	usesVariables bool
	forEachKey    bool // a constraint that depends on the result key
	isExpression  bool // the template of a variable is one value with no modifiers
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

func (a *action) isFilter() bool  { return a.role == requires || a.role == forbids }
func (a *action) isBinding() bool { return a.role == binds || a.role == assigns }
func (a *action) isReturn() bool  { return a.role == returns || a.role == returnsIfAny }

func (c *compiler) object(t *syntax.Object) template {
	o := &object{at: t, id: len(c.program.objects), printed: c.printed && !hasThen(t)}
	c.program.objects = append(c.program.objects, o)
	defer swap(&c.printed, o.printed)()
	var actions []*action
	for i, member := range t.Members {
		uses := c.variableUses
		for _, a := range c.member(o, member) {
			a.at, a.member, a.usesVariables = member, i, c.variableUses > uses
			o.enlist(a)
			actions = append(actions, a)
		}
	}
	o.actions, o.rewinds = schedule(actions)
	o.constants, o.computed, o.collides = keysOf(t)
	o.steps = 1 + len(o.actions)
	for _, field := range o.fields {
		o.steps += len(field.keys.constant) / bytesReadPerStep
	}
	c.program.mayDisagree = c.program.mayDisagree || o.collides || len(o.returns) > 1

	compiled := template{visit: o.visit, kind: o, blank: value.NewObject(nil)}
	if o.computed+len(o.checks)+len(o.returns)+len(o.thens) == 0 && !o.collides && !o.rewinds {
		compiled.direct = o.build
	}
	if slices.ContainsFunc(actions, func(a *action) bool { return a.template.openRows != nil }) {
		compiled.openRows = o.openRows
	}
	return compiled
}

// enlist gives a slot to an action that has a state.
func (o *object) enlist(a *action) {
	switch {
	case a.role == fillsField:
		a.slot, o.fields = len(o.fields), append(o.fields, a)
	case a.role == checksLate:
		a.slot, o.checks = len(o.checks), append(o.checks, a)
	case a.isReturn():
		a.slot, o.returns = len(o.returns), append(o.returns, a)
	}
}

// directiveOf returns the kind of directive that a member is, or "" for a field.
func directiveOf(member *syntax.Member) syntax.DirectiveKind {
	if d, ok := member.Key.(*syntax.Directive); ok {
		return d.Kind
	}
	return ""
}

func hasThen(t *syntax.Object) bool {
	return slices.ContainsFunc(t.Members, func(m *syntax.Member) bool { return directiveOf(m) == syntax.DirectiveThen })
}

// keysOf returns the constant keys of an object, the number of its other fields,
// and whether two fields can name one key.
func keysOf(t *syntax.Object) (constants map[string]bool, computed int, collides bool) {
	constants, fields := map[string]bool{}, 0
	for _, member := range t.Members {
		if name, ok := member.Key.(*syntax.NameKey); ok {
			constants[name.Name], fields = true, fields+1
		} else if directiveOf(member) == "" {
			computed, fields = computed+1, fields+1
		}
	}
	return constants, computed, fields > 1 && len(constants) < fields
}

// schedule moves the filters, and the directives above them, before the fields
// and late checks, so that a visit that fails leaves no trace.
func schedule(actions []*action) (scheduled []*action, rewind bool) {
	end := len(actions)
	for end > 0 && !actions[end-1].isFilter() {
		end--
	}
	var waiting []*action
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
		scheduled = append(scheduled, &action{role: rewinds})
		waiting = append(waiting, slices.DeleteFunc(slices.Clone(scheduled), func(a *action) bool { return !a.isBinding() })...)
		slices.SortStableFunc(waiting, func(a, b *action) int { return a.member - b.member })
	}
	return slices.Concat(scheduled, waiting, actions[end:]), rewind
}

func (c *compiler) member(o *object, member *syntax.Member) []*action {
	directive, ok := member.Key.(*syntax.Directive)
	if !ok {
		return c.field(member)
	}
	var a *action
	switch directive.Kind {
	case syntax.DirectiveFunc:
		c.define(c.functions[directive.Name])
		return nil
	case syntax.DirectiveThen:
		defer c.beginAfresh()()
		o.thens = append(o.thens, c.template(member.Value, member.Modifiers))
		return nil
	case syntax.DirectiveIf, syntax.DirectiveExists:
		if condition, ok := member.Value.(*syntax.Condition); ok {
			a = c.check(condition.Cond, member.Modifiers)
		} else {
			a = &action{role: requires, template: c.aside(member)}
		}
	case syntax.DirectiveNotExists:
		a = &action{role: forbids, template: c.aside(member)}
	case syntax.DirectiveVar:
		a = c.binder(binds, directive.Name, member)
	case syntax.DirectiveAssign:
		a = c.binder(assigns, directive.Name, member)
		c.variableUses++
	case syntax.DirectiveReturn:
		a = &action{role: returns, template: c.template(member.Value, member.Modifiers)}
	case syntax.DirectiveReturnIf:
		a = &action{role: returnsIfAny, template: c.template(member.Value, member.Modifiers)}
	}
	return []*action{a}
}

func (c *compiler) binder(r role, name string, member *syntax.Member) *action {
	a := &action{role: r, template: c.aside(member), slot: c.slot(name)}
	_, isValue := member.Value.(*syntax.Value)
	a.isExpression = isValue && a.template.direct != nil
	return a
}

// field compiles an ordinary member. Its constraint is an #if on the object.
func (c *compiler) field(member *syntax.Member) []*action {
	keys := c.keys(member.Key)
	v, ok := member.Value.(*syntax.Value)
	if !ok || v.Constraint == nil {
		return []*action{{role: fillsField, keys: keys, template: c.template(member.Value, member.Modifiers)}}
	}
	uses := c.resultKeyUses
	constraint := c.check(v.Constraint, member.Modifiers)
	if c.resultKeyUses > uses {
		constraint.keys, constraint.holds = keys, nil
		constraint.template.visit = keys.forEach(constraint.template.visit)
		constraint.forEachKey = true
	}
	unconstrained := *v
	unconstrained.Constraint = nil
	return []*action{constraint, {role: fillsField, keys: keys, template: c.template(&unconstrained, member.Modifiers)}}
}

// check compiles a condition as a template that is true where it holds.
func (c *compiler) check(condition syntax.Cond, modifiers []syntax.Modifier) *action {
	defer c.descend(1 + len(modifiers))()
	a, yes := &action{role: requires}, firstValue(constant(value.NewBool(true)))
	if c.isLate(condition) {
		yes.blank = value.NewBool(true) // the tally alone decides
	} else if len(modifiers) == 0 {
		a.holds = c.plainTest(condition)
		a.template = template{visit: filter(a.holds, yes.visit, true), kind: yes.kind}
		return a
	}
	a.template = c.mayLoop(modifiers, func() template {
		return c.chain(yes, func(next visitor) visitor { return c.modifiers(modifiers, c.where(condition, next)) })
	})
	if _, isLate := a.template.kind.(*lateKind); isLate {
		a.role = checksLate
	}
	return a
}
