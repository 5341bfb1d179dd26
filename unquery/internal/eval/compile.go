package eval

import (
	"context"
	"fmt"
	"time"

	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// Program is a compiled template. It is safe for concurrent use.
type Program struct {
	root      template
	variables map[string]int // the slot of each name
}

// External is a function that the host provides. Its arguments are borrowed.
type External func(ctx context.Context, args []value.Value) (value.Value, error)

// compiler holds what is known while one template is compiled.
type compiler struct {
	externals    map[string]External
	maxRegexTime time.Duration
	variables    map[string]int
	functions    map[string]*function
	assigns      bool // the template has an #assign

	depth int              // of the node in hand, from the start of its function
	frame *frameLayout     // of the expression in hand
	late  *[]test          // of the chain of modifiers in hand
	sorts *[]*sortedColumn // of the array element in hand, if any

	// These count uses so far, so that a rise shows a use inside a node.
	variableUses, resultKeyUses int

	patternsSize int // of the literal regexes so far

	err error
}

// Compile translates a tree that syntax.Parse returned.
func Compile(root syntax.Template, externals map[string]External, maxRegexTime time.Duration) (*Program, error) {
	c := &compiler{
		externals:    externals,
		maxRegexTime: maxRegexTime,
		variables:    map[string]int{},
		functions:    map[string]*function{},
	}
	c.survey(root)
	program := &Program{root: c.template(root, nil), variables: c.variables}
	if c.err != nil {
		return nil, c.err
	}
	return program, nil
}

// survey notes what must be known of the whole template before any of it is compiled.
func (c *compiler) survey(root syntax.Template) {
	syntax.Walk(root, func(node syntax.Node) bool {
		if d, ok := node.(*syntax.Directive); ok {
			if d.Kind == syntax.DirectiveFunc {
				c.functions[d.Name] = new(function)
			}
			c.assigns = c.assigns || d.Kind == syntax.DirectiveAssign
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

// errorAt places err in the template.
func errorAt(at syntax.Node, err error) error {
	pos := at.Position()
	return fmt.Errorf("template:%d:%d: %w", pos.Line, pos.Column, err)
}

// swap sets *register until the caller calls the result.
func swap[T any](register *T, value T) (restore func()) {
	saved := *register
	*register = value
	return func() { *register = saved }
}
