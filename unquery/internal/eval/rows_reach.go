package eval

import (
	"slices"
	"strings"

	"github.com/triglot/triglot/unquery/syntax"
)

// rootFinder tells whether a part of the template may need the whole input
// document, which is not there while rows are visited.
type rootFinder struct {
	c       *compiler
	budget  int // of nodes; calls and || can make the search exponential
	calling map[callFrom]bool

	fromRows map[string]bool // the variables that a loop computes
	runsLast bool            // those have their values by now
	inLoop   bool
}

type callFrom struct {
	function *function
	at       height
}

// height is how far a context is from the root of the input, at the least.
type height struct {
	level level
	outer level // of the context before the last arrow
}

type level int8

const (
	rootLevel level = iota
	rowLevel        // each key below a row adds one
	deepLevel level = 6
	elsewhere level = 7 // in another document
	noArrow   level = 8
)

var atRoot, atRow = height{rootLevel, noArrow}, height{rowLevel, noArrow}

// below returns the height after a step by that many keys, or up one with -1.
func (h height) below(keys int) height {
	if h.level != elsewhere {
		h.level = level(min(max(int(h.level)+keys, 0), int(deepLevel)))
	}
	return h
}

func (f *rootFinder) needsRoot(node syntax.Node, at height) bool {
	if f.budget--; f.budget < 0 {
		return true
	}
	switch node := node.(type) {
	case *syntax.Member:
		if d := directiveOf(node); d == syntax.DirectiveFunc || d == syntax.DirectiveThen {
			return false
		}
		return f.needsRoot(node.Key, at) || f.modifiedNeedsRoot(node.Modifiers, node.Value, at)
	case *syntax.Var:
		return f.fromRows[node.Name] && !f.runsLast
	case *syntax.Rebase:
		return f.needsRoot(node.X, at.rebased(node.Origin))
	case *syntax.Call:
		if f.callNeedsRoot(node, at) {
			return true
		}
	case *syntax.Lookup:
		if node.X == nil && at.level != elsewhere && !staysBelow(node.Path) {
			return true
		}
	}
	if at.level == rootLevel && readsValue(node) {
		return true
	}
	for child := range children(node) {
		if f.needsRoot(child, at) {
			return true
		}
	}
	return false
}

func (h height) rebased(origin syntax.Origin) height {
	switch {
	case origin == syntax.OriginUp:
		return h.below(-1)
	case origin == syntax.OriginRoot:
		return h.below(-int(deepLevel))
	case h.outer == noArrow:
		return h
	}
	return height{h.outer, rootLevel} // what lies further out is not known
}

// readsValue reports whether a node itself reads the value of its context.
func readsValue(node syntax.Node) bool {
	switch node := node.(type) {
	case *syntax.PatternKey:
		return true
	case *syntax.Builtin:
		return node.Name != "filename" && node.Name != "reskey" && readsContext(node)
	}
	return readsContext(node)
}

// staysBelow reports whether a computed path cannot start with / or ../.
func staysBelow(path syntax.Expr) bool {
	switch path := path.(type) {
	case *syntax.String:
		return path.Value != "" && !strings.ContainsAny(path.Value[:1], "/.")
	case *syntax.Binary:
		return path.Op == syntax.OpAdd && staysBelow(path.X)
	}
	return false
}

func (f *rootFinder) callNeedsRoot(call *syntax.Call, at height) bool {
	if call.External {
		return !f.inLoop && !f.runsLast // it would be called when the loops are opened, and again later
	}
	from := callFrom{f.c.functions[call.Name], at}
	if f.calling[from] {
		return false
	}
	f.calling[from] = true
	defer delete(f.calling, from)
	return f.modifiedNeedsRoot(from.function.member.Modifiers, from.function.member.Value, at)
}

func (f *rootFinder) modifiedNeedsRoot(modifiers []syntax.Modifier, t syntax.Template, at height) bool {
	for _, modifier := range modifiers {
		if union, ok := modifier.(*syntax.Union); ok {
			return slices.ContainsFunc(union.Alternatives, func(chain []syntax.Modifier) bool {
				return f.modifiedNeedsRoot(chain, t, at)
			})
		}
		for child := range children(modifier) {
			if f.needsRoot(child, at) {
				return true
			}
		}
		var known bool
		if at, known = at.after(modifier); !known {
			return true
		}
	}
	return f.needsRoot(t, at)
}

// after returns the height that a modifier leads to, or false if it reads the root.
func (h height) after(modifier syntax.Modifier) (height, bool) {
	keys := 0
	switch modifier := modifier.(type) {
	case *syntax.Where:
		return h, true
	case *syntax.Switch, *syntax.Nodes, *syntax.Each:
		return height{elsewhere, h.level}, true
	case *syntax.AsOf, *syntax.OnBranch:
		return h, false
	case *syntax.Members:
		keys = 1
	case *syntax.Elements:
		keys = keysIn(modifier.Path)
	case *syntax.Enter:
		if keys = keysIn(modifier.Path); modifier.Path == nil {
			keys = 1
		}
	}
	return h.below(keys), h.level != rootLevel
}

func keysIn(path syntax.Expr) (keys int) {
	for _, s := range constantSteps(path) {
		if s.index == byKey {
			keys++
		}
	}
	return keys
}
