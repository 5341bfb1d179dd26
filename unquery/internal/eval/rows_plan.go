package eval

import (
	"slices"

	"github.com/triglot/triglot/unquery/syntax"
)

// maxLoops bounds the work that a row costs beside its steps, as each loop has
// its own copy of the variables and its own budget.
const maxLoops = 1024

// planRows returns the :[] of each loop, if a template reaches the document only
// through loops, and else nil. Where it cannot tell, the answer is nil.
func (c *compiler) planRows(root syntax.Template) map[syntax.Modifier]bool {
	p := &rowPlanner{
		rootFinder: rootFinder{c: c, budget: 100_000, fromRows: map[string]bool{}, calling: map[callFrom]bool{}},
		loops:      map[syntax.Modifier]bool{},
	}
	if !p.outside(root, true) || len(p.loops) > maxLoops {
		return nil
	}
	return p.loops
}

type rowPlanner struct {
	rootFinder
	loops map[syntax.Modifier]bool
}

// outside reports whether a template that stands outside all loops can do without
// the document. runsLast says that it is evaluated only after all rows have been
// visited, so that it may read a variable that a loop computes.
func (p *rowPlanner) outside(t syntax.Template, runsLast bool) bool {
	switch t := t.(type) {
	case *syntax.Array:
		return !slices.ContainsFunc(t.Elements, func(e syntax.Template) bool { return !p.outside(e, runsLast) })
	case *syntax.Object:
		loops := len(p.loops)
		for _, member := range t.Members {
			if !p.member(member, runsLast) {
				return false
			}
		}
		_, _, collides := keysOf(t)
		return !collides || len(p.loops) == loops // else one loop could be visited twice
	}
	p.runsLast = runsLast
	return !p.needsRoot(t, atRoot)
}

func (p *rowPlanner) member(member *syntax.Member, runsLast bool) bool {
	directive, loops := directiveOf(member), len(p.loops)
	switch directive {
	case syntax.DirectiveFunc, syntax.DirectiveThen:
		return true
	case syntax.DirectiveAssign:
		return false
	case "", syntax.DirectiveReturn, syntax.DirectiveReturnIf:
		v, isValue := member.Value.(*syntax.Value)
		runsLast = runsLast && (!isValue || v.Constraint == nil)
	default:
		runsLast = false
	}
	if p.runsLast = false; p.needsRoot(member.Key, atRoot) || !p.content(member, runsLast) {
		return false
	}
	if d, ok := member.Key.(*syntax.Directive); ok && directive == syntax.DirectiveVar && len(p.loops) > loops {
		p.fromRows[d.Name] = true
	}
	return true
}

// content checks the modifiers and the template of a member.
func (p *rowPlanner) content(member *syntax.Member, runsLast bool) bool {
	if len(member.Modifiers) == 0 {
		return p.outside(member.Value, runsLast)
	}
	if escapingAssign(member.Value, false, nil) != nil {
		return false
	}
	if first, ok := member.Modifiers[0].(*syntax.Elements); ok && first.Path == nil {
		p.loops[first] = true
		defer swap(&p.inLoop, true)()
		return !p.modifiedNeedsRoot(member.Modifiers[1:], member.Value, atRow)
	}
	p.runsLast = runsLast
	return !p.modifiedNeedsRoot(member.Modifiers, member.Value, atRoot)
}
