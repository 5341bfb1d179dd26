package eval

import (
	"context"
	"time"

	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// Program is a compiled template. It is safe for concurrent use.
type Program struct {
	root      template
	variables map[string]int // the slot of each name
	objects   []*object

	obstacle    *Obstacle   // to merging, or nil
	mayDisagree bool        // some merges depend on what the runs have seen
	usesNow     syntax.Node // the first $now, or nil
	callsHost   bool        // it uses the caller's functions, environment or store

	loops       []*rowLoop // nil unless a long array can be visited as rows
	rowsInOrder bool
}

// External is a function that the host provides. Its arguments are borrowed.
type External func(ctx context.Context, args []value.Value) (value.Value, error)

// compiler holds what is known while one template is compiled.
type compiler struct {
	program      *Program
	externals    map[string]External
	maxRegexTime time.Duration

	// These are facts about the whole template.
	functions map[string]*function
	bound     map[string]bool          // the names that a directive or a call binds
	rowLoops  map[syntax.Modifier]bool // the :[] that go over the rows
	usages    map[syntax.Node]usage
	traps     map[trap]*trap

	// These describe the node that is being compiled.
	depth   int              // from the start of its function
	scope   scope            // of its expression
	region  *region          // that its states belong to
	late    *[]lateTest      // of its chain of modifiers
	sorts   *[]*sortedColumn // of its array element, if it is in one
	printed bool             // its result is only ever written out

	// These count uses so far, so that a rise shows a use inside a node.
	variableUses, resultKeyUses int

	patternsSize int // of the literal regexes so far
	inlined      int // nodes so far

	err error
}

// Compile translates a tree that syntax.Parse returned.
func Compile(root syntax.Template, externals map[string]External, maxRegexTime time.Duration) (*Program, error) {
	p := &Program{variables: map[string]int{}, usesNow: builtinIn(root, "now")}
	c := &compiler{
		program: p, externals: externals, maxRegexTime: maxRegexTime,
		functions: map[string]*function{}, bound: map[string]bool{}, usages: map[syntax.Node]usage{}, traps: map[trap]*trap{},
		region: new(region), printed: true,
	}
	c.beginScope(false)
	c.survey(root)
	c.classifyFunctions()
	if assign := escapingAssign(root, false, nil); assign != nil {
		c.obstruct(assign, "#assign changes a variable from outside its object")
	} else {
		c.rowLoops = c.planRows(root)
	}
	if p.root = c.template(root, nil); c.err != nil {
		return nil, c.err
	}
	p.obstacle = c.region.firstObstacle()
	p.rowsInOrder = c.loopRegion().firstObstacle() != nil || builtinIn(root, "index") != nil || builtinIn(root, "path") != nil
	return p, nil
}

// Obstacle returns what keeps the program's runs from being merged, or nil.
func (p *Program) Obstacle() *Obstacle { return p.obstacle }

// survey finds the functions and the bound names, before any use of them is compiled.
func (c *compiler) survey(root syntax.Template) {
	syntax.Walk(root, func(node syntax.Node) bool {
		member, ok := node.(*syntax.Member)
		if !ok {
			return true
		}
		switch d, _ := member.Key.(*syntax.Directive); directiveOf(member) {
		case syntax.DirectiveFunc:
			c.functions[d.Name] = &function{member: member, params: d.Params}
			for _, name := range d.Params {
				c.bound[name] = true
			}
		case syntax.DirectiveVar, syntax.DirectiveAssign:
			c.bound[d.Name] = true
		}
		return true
	})
}

// descend notes one more level of nesting, until the caller calls the result.
func (c *compiler) descend(levels int) (ascend func()) {
	c.depth += levels
	return func() { c.depth -= levels }
}

// refuse records the first fault of the template.
func (c *compiler) refuse(at syntax.Node, err error) {
	if c.err == nil {
		c.err = &templateError{&syntax.Error{Pos: at.Position(), Message: err.Error()}, err}
	}
}

// templateError is a syntax.Error with a cause of our own.
type templateError struct {
	fault *syntax.Error
	cause error
}

func (e *templateError) Error() string   { return e.fault.Error() }
func (e *templateError) Unwrap() []error { return []error{e.fault, e.cause} }

// swap sets *register until the caller calls the result.
func swap[T any](register *T, value T) (restore func()) {
	saved := *register
	*register = value
	return func() { *register = saved }
}
