// Package check finds what is legal in a template but probably not meant.
package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/triglot/triglot/unquery/internal/builtin"
	"github.com/triglot/triglot/unquery/syntax"
)

// maxWarnings keeps the report of a hostile template small.
const maxWarnings = 100

// Warning is one doubtful part of a template.
type Warning struct {
	syntax.Pos
	Member  string // the key of the innermost member around it, in canonical form
	Message string
}

// Template returns the warnings for a tree, even one that had syntax errors.
// The program that runs the query supplies the variables named in given.
func Template(tree syntax.Template, given []string) []Warning {
	c := &checker{variables: newVariables(tree, given), keys: map[*syntax.Member]string{}, hyphens: map[*syntax.Binary]bool{}}
	c.template(tree, place{})
	return c.warnings
}

type checker struct {
	variables *variables
	warnings  []Warning
	keys      map[*syntax.Member]string // printed once for all the warnings in a member
	hyphens   map[*syntax.Binary]bool   // those that an earlier warning covers
}

// place is what surrounds a part of the template.
type place struct {
	member  *syntax.Member
	inArray bool // the part is, or is inside, an element of an array
	inFunc  bool // its variables depend on where it is called
	inThen  bool // the #vars around it have ended by the time that it runs
}

func (c *checker) warnf(node syntax.Node, at place, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	switch n := len(c.warnings); {
	case n > maxWarnings:
		return
	case n == maxWarnings:
		message = "too many warnings"
	}
	c.warnings = append(c.warnings, Warning{node.Position(), c.keyOf(at.member), message})
}

func (c *checker) keyOf(member *syntax.Member) string {
	if _, known := c.keys[member]; !known && member != nil {
		parts := []string{syntax.Format(member.Key)}
		for _, modifier := range member.Modifiers {
			parts = append(parts, syntax.Format(modifier))
		}
		c.keys[member] = strings.Join(parts, "")
	}
	return c.keys[member]
}

func (c *checker) template(template syntax.Template, at place) {
	switch t := template.(type) {
	case *syntax.Object:
		c.object(t, at)
	case *syntax.Array:
		at.inArray = true
		for _, element := range t.Elements {
			c.template(element, at)
		}
	default:
		c.text(t, at)
	}
}

func (c *checker) object(object *syntax.Object, at place) {
	defer c.variables.unbindTo(c.variables.mark())
	returned, hasResult := false, slices.ContainsFunc(object.Members, givesResult)
	for _, member := range object.Members {
		at.member = member
		directive, _ := member.Key.(*syntax.Directive)
		if directive == nil {
			directive = &syntax.Directive{}
		}
		// A #func and a #then take no part in a visit, so they work all the same.
		if returned && directive.Kind != syntax.DirectiveFunc && directive.Kind != syntax.DirectiveThen {
			c.warnf(member, at, "this member is never reached: #return above it ends the visit; use #returnif for a return that may not happen")
		}
		if directive.Kind == syntax.DirectiveThen && !hasResult {
			c.warnf(member, at, "this #then never runs: it reads the result of its object, which has no key and no #return")
		}
		returned = returned || directive.Kind == syntax.DirectiveReturn
		c.member(member, directive, at)
	}
}

func givesResult(member *syntax.Member) bool {
	directive, ok := member.Key.(*syntax.Directive)
	return !ok || directive.Kind == syntax.DirectiveReturn || directive.Kind == syntax.DirectiveReturnIf
}

func (c *checker) member(member *syntax.Member, directive *syntax.Directive, at place) {
	if directive.Kind == syntax.DirectiveThen {
		at.inThen, at.inFunc = true, false
		defer c.variables.hideBindings()()
	}
	c.text(member.Key, at)
	for _, modifier := range member.Modifiers {
		c.text(modifier, at)
	}
	switch directive.Kind {
	case syntax.DirectiveVar, syntax.DirectiveAssign:
		at.inArray = false
		defer c.variables.bind(directive.Name)
	case syntax.DirectiveExists, syntax.DirectiveNotExists:
		at.inArray = false
	case syntax.DirectiveFunc:
		at.inArray, at.inFunc = false, true
		if builtin.Reserved(directive.Name) {
			c.warnf(directive, at, "$%s is built in, so it never calls this function; choose another name", directive.Name)
		}
	}
	c.template(member.Value, at)
}

// text checks the nodes of one key or string.
func (c *checker) text(root syntax.Node, at place) {
	syntax.Walk(root, func(node syntax.Node) bool {
		if len(c.warnings) > maxWarnings {
			return false // and spare the search for suggestions
		}
		switch n := node.(type) {
		case *syntax.Var:
			c.variable(n, at)
		case *syntax.Each:
			if n.Legacy {
				c.warnf(n, at, "this arrow is a legacy form; write ->$each(...) to read identifiers from a field, or ->./name for a child node")
			}
		case *syntax.Sort:
			if !at.inArray {
				c.warnf(n, at, "this sort has no effect: it is not inside an array")
			}
		case *syntax.Compare:
			c.comparison(n, at)
		case *syntax.Index:
			c.index(n, at)
		case *syntax.Binary:
			c.subtraction(n, at)
		}
		return true
	})
}

func (c *checker) variable(v *syntax.Var, at place) {
	switch {
	case !c.variables.declared[v.Name]:
		c.warnf(v, at, "variable %%%.60s is never declared%s", v.Name, c.variables.suggest(v.Name))
	case at.inFunc || c.variables.isBound(v.Name):
	case at.inThen:
		c.warnf(v, at, "variable %%%.60s is not bound here: a #then runs after the visits, and sees no #var or parameter from outside it; put the value in the object's result", v.Name)
	default:
		c.warnf(v, at, "variable %%%.60s is not bound here: it lasts from its #var to the end of that object", v.Name)
	}
}
