package jsonpath

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/ohler55/ojg/jp"
)

// A step is one of the library's fragments. A filter's is replaced by its test,
// and a method call's by the method.
type step struct {
	fragment jp.Frag
	test     *term
	method   *method
}

// A term is an operation, a path, a literal, or if it is empty the absent value.
type term struct {
	op          string
	left, right *term

	isPath, fromRoot bool
	steps            []step

	literal []value
}

func compileSteps(expr jp.Expr) ([]step, error) {
	steps := make([]step, 0, len(expr))
	for _, fragment := range expr {
		switch fragment := fragment.(type) {
		case jp.Root, jp.At:
		case jp.Child, jp.Nth, jp.Wildcard, jp.Descent, jp.Slice:
			steps = append(steps, step{fragment: fragment})
		case jp.Union:
			steps = append(steps, unionStep(fragment))
		case *jp.Filter:
			var prefix tokens
			prefix.add(fragment.Inspect())
			test, err := prefix.term()
			if err != nil {
				return nil, err
			}
			steps = append(steps, step{test: test})
		default:
			if fragment.Append(nil, false, false) != nil { // all but the library's invisible hints
				return nil, fmt.Errorf("step '%s' is not supported", jp.Expr{fragment})
			}
		}
	}
	return steps, nil
}

func unionStep(keys jp.Union) step {
	if len(keys) == 2 {
		first, _ := keys[0].(string)
		if name, ok := strings.CutPrefix(first, methodMark); ok {
			return step{method: &method{name: name, argument: value{json: literal(keys[1])}}}
		}
	}
	return step{fragment: keys}
}

// tokens is a filter in prefix notation: a *jp.Form for each operator, and a
// jp.Expr or a Go value for each operand.
type tokens []any

// add flattens what the library shows of a filter. Its tree gives every operator
// two operands, even "!", so only the order can be trusted.
func (t *tokens) add(token any) {
	*t = append(*t, token)
	if form, ok := token.(*jp.Form); ok {
		t.add(form.Left)
		t.add(form.Right)
	}
}

// term = operator term [ term ] | path | literal .
func (t *tokens) term() (*term, error) {
	token := (*t)[0]
	*t = (*t)[1:]
	switch token := token.(type) {
	case *jp.Form:
		return t.operation(token.Op)
	case jp.Expr:
		steps, err := compileSteps(token)
		return &term{isPath: true, fromRoot: startsAtRoot(token), steps: steps}, err
	}
	if token == jp.Nothing {
		return &term{}, nil
	}
	text, err := json.Marshal(token)
	if err != nil {
		return nil, errors.New("malformed value in filter")
	}
	return &term{literal: []value{{json: string(text)}}}, nil
}

func (t *tokens) operation(op string) (*term, error) {
	left, err := t.term()
	if err != nil || op == "(" {
		return left, err
	}
	operation := &term{op: op, left: left}
	if op != "!" && op != "length" && op != "count" {
		operation.right, err = t.term()
	}
	return operation, err
}

func startsAtRoot(expr jp.Expr) bool {
	for _, fragment := range expr {
		if _, ok := fragment.(jp.Root); ok {
			return true
		}
	}
	return false
}
