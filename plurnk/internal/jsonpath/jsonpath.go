// Package jsonpath checks JSONPath expressions and runs them on JSON text.
//
// The grammar is that of ohler55/ojg, widened by a rewrite to the spellings
// that models know from JavaScript. Its parse tree is evaluated here, because
// the library's own evaluator cannot be interrupted, and loses the order of
// members, the spelling of numbers and the place of each match.
package jsonpath

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/ohler55/ojg/jp"
)

// The limits that an expression can exceed.
var (
	ErrTooDeep = errors.New("nested too deeply")
	ErrTooMany = errors.New("selects too many values")
	ErrTimeout = errors.New("takes too long")
)

// A Path is a compiled expression, safe for concurrent use.
type Path struct {
	steps []step
}

// Check returns the error that Compile would.
func Check(expr string, maxDepth int) error {
	if isPlain(expr) {
		return nil
	}
	_, err := Compile(expr, maxDepth)
	return err
}

// isPlain recognises the commonest form: "$" and dotted ASCII names.
func isPlain(expr string) bool {
	if !strings.HasPrefix(expr, "$") || len(expr) > 1 && expr[1] != '.' {
		return false
	}
	for i := 1; i < len(expr); i++ {
		if !isWordByte(expr[i]) && (expr[i] != '.' || i+1 == len(expr) || expr[i+1] == '.') {
			return false
		}
	}
	return true
}

// Compile parses an expression whose brackets nest at most maxDepth deep and
// whose filters hold at most twice as many operators.
func Compile(expr string, maxDepth int) (path *Path, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			path, err = nil, errors.New("malformed filter")
		}
	}()
	rewritten, err := rewrite(expr, maxDepth)
	if err != nil {
		return nil, err
	}
	parsed, err := jp.ParseString(rewritten)
	if err != nil {
		return nil, explain(err)
	}
	steps, err := compileSteps(parsed)
	return &Path{steps: steps}, err
}

// explain keeps the library's reason where it speaks of the expression, and
// drops the place, which is one in the rewritten text.
func explain(err error) error {
	reason, _, located := strings.Cut(err.Error(), " at ")
	switch {
	case !located || reason == "parse error":
		reason = "unexpected character"
	case strings.HasSuffix(reason, "not terminated"):
		reason = "expression is incomplete"
	case strings.HasPrefix(reason, "'' is not a value"):
		reason = "expected a value"
	case strings.HasPrefix(reason, "'' is not a valid operation"):
		reason = "expected an operator"
	case strings.HasPrefix(reason, "strconv."):
		reason = "malformed number"
	}
	return errors.New(strings.ReplaceAll(reason, "fragment", "step"))
}

// A Match is a selected value.
type Match struct {
	Text   string // a string's value, or else the JSON as it is written
	Offset int    // in the document, of the value or of what it was computed from
}

// Select returns the matches in a document, which must be valid JSON. It gives
// up after timeout, or once it holds more than maxValues values.
func (p *Path) Select(document string, maxValues int, timeout time.Duration) (matches []Match, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			matches, err = nil, fmt.Errorf("jsonpath failed: %v", cause)
		}
	}()
	start := skipSpace(document, 0)
	e := evaluator{
		root:      value{strings.TrimRight(document[start:], spaces), start},
		maxValues: maxValues,
		timeout:   timeout,
		deadline:  time.Now().Add(timeout),
	}
	for _, v := range e.collect(p.steps, e.root) {
		text := v.text()
		if v.json[0] == '"' && !e.spend(len(text)) {
			break
		}
		matches = append(matches, Match{Text: text, Offset: v.offset})
	}
	if e.err != nil {
		return nil, e.err
	}
	return matches, nil
}
