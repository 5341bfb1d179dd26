// Package jsonpath runs JSONPath on JSON text. The language is that of RFC 9535,
// with the operators of ohler55/ojg and the spellings that models know from
// JavaScript and jsonpath-plus.
//
// Take $.books[?(@.price < 10)].title. The parser (parse.go) makes it three
// steps: a name, a filter and a name. The filter holds a tree of terms
// (parse_filter.go), here "<" with a path and a literal below it. ojg then
// validates the same text, and plays no other part: its evaluator cannot be
// interrupted, and loses the order of members, the spelling of numbers and the
// place of each match.
//
// The document is checked (document.go) but never decoded: a value is a piece of
// its text (value.go). The evaluator (eval.go) gives the whole document to the
// first step (steps.go), and each value that a step selects to the next step. A
// filter selects the members for which its term is true (filter.go).
package jsonpath

import (
	"errors"
	"strings"
	"time"

	"github.com/ohler55/ojg/jp"
)

// The limits that an expression or a document can exceed.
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

// Compile parses and validates an expression whose brackets nest at most
// maxDepth deep and whose filters hold at most twice as many operators.
func Compile(expr string, maxDepth int) (*Path, error) {
	expr = strings.TrimRight(expr, spaces)
	p := parser{scanner: scanner{rest: expr, maxDepth: maxDepth}}
	steps := p.query()
	if p.err != nil {
		return nil, p.err
	}
	if !p.beyondLibrary {
		if _, err := jp.ParseString(expr); err != nil {
			reason, _, _ := strings.Cut(err.Error(), " at ") // the rest repeats the expression
			return nil, errors.New(reason)
		}
	}
	return &Path{steps: steps}, nil
}

// A Match is a selected value.
type Match struct {
	Text   string // a string's value, or else the JSON as it is written
	Offset int    // in the document, of the value or of what it was computed from
}

// Select returns the matches in a document. It gives up at the deadline, or once
// it holds more than maxValues values.
func (p *Path) Select(document *Document, maxValues int, deadline time.Time) (matches []Match, err error) {
	e := evaluator{root: document.root, maxValues: maxValues, deadline: deadline, rooted: map[*term][]value{}}
	for _, v := range e.collect(p.steps, e.root) {
		text := v.text()
		if v.isObject() || v.isArray() {
			text = document.source[v.offset:][:len(text)] // with its comments
		} else if !e.spend(len(text)) {
			break
		}
		matches = append(matches, Match{Text: text, Offset: v.offset})
	}
	if e.err != nil {
		return nil, e.err
	}
	return matches, nil
}
