package jsonpath

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/triglot/triglot/internal/ecmaregex"
)

// holds reports whether a filter's test is true of the candidate "@".
func (e *evaluator) holds(t *term, at value) bool {
	switch t.op {
	case "!":
		return !e.holds(t.left, at)
	case "&&":
		return e.holds(t.left, at) && e.holds(t.right, at)
	case "||":
		return e.holds(t.left, at) || e.holds(t.right, at)
	case "", "length", "count", "+", "-", "*", "/":
		return slices.ContainsFunc(e.values(t, at), value.isTruthy)
	}
	left, right := e.values(t.left, at), e.values(t.right, at)
	switch {
	case t.op == "has" || t.op == "exists":
		return len(right) > 0 && right[0].json == strconv.FormatBool(len(left) > 0)
	case len(left) == 0 || len(right) == 0: // only an absent value equals an absent value
		same := len(left) == len(right)
		return t.op == "!=" && !same || same && (t.op == "==" || t.op == "<=" || t.op == ">=")
	}
	// Where a path selects several values, any of them may satisfy the test.
	return slices.ContainsFunc(left, func(a value) bool {
		return slices.ContainsFunc(right, func(b value) bool {
			return !e.spend(len(a.json)+len(b.json)) || e.compare(t.op, a, b)
		})
	})
}

func (e *evaluator) compare(op string, a, b value) bool {
	switch op {
	case "==", "!=":
		return equal(a, b) == (op == "==")
	case "in":
		return b.isArray() && e.indexOf(a, b) >= 0
	case "empty":
		size := length(a)
		return len(size) > 0 && b.json == strconv.FormatBool(size[0].json == "0")
	case "~=", "search", "match":
		return e.search(a, b, op == "match")
	}
	sign, ok := order(a, b)
	return ok && (sign < 0 && op[0] == '<' || sign > 0 && op[0] == '>') ||
		strings.HasSuffix(op, "=") && equal(a, b)
}

// values computes an operand. It is empty where the value is absent.
func (e *evaluator) values(t *term, at value) []value {
	switch t.op {
	case "":
		return e.operand(t, at)
	case "count":
		return []value{{json: strconv.Itoa(len(e.values(t.left, at)))}}
	case "length":
		if values := e.values(t.left, at); len(values) == 1 && e.spend(len(values[0].json)) {
			return length(values[0])
		}
		return nil
	case "+", "-", "*", "/":
		left, right := e.values(t.left, at), e.values(t.right, at)
		if len(left) != 1 || len(right) != 1 || !e.spend(len(left[0].json)+len(right[0].json)) {
			return nil
		}
		return arithmetic(t.op, left[0], right[0])
	}
	return []value{{json: strconv.FormatBool(e.holds(t, at))}}
}

func (e *evaluator) operand(t *term, at value) []value {
	switch {
	case !t.isPath:
		return t.literal
	case !t.fromRoot:
		return e.collect(t.steps, at)
	case e.rooted == nil:
		e.rooted = map[*term][]value{}
	}
	values, known := e.rooted[t]
	if !known {
		values = e.collect(t.steps, e.root)
		e.rooted[t] = values
	}
	return values
}

func arithmetic(op string, a, b value) []value {
	if op == "+" && a.json[0] == '"' && b.json[0] == '"' {
		return []value{{json: a.json[:len(a.json)-1] + b.json[1:]}}
	}
	x, aOK := a.asNumber()
	y, bOK := b.asNumber()
	switch op {
	case "+":
		x += y
	case "-":
		x -= y
	case "*":
		x *= y
	default:
		x /= y
	}
	if !aOK || !bOK || math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return []value{{json: strconv.FormatFloat(x, 'g', -1, 64)}}
}

func (e *evaluator) search(subject, pattern value, whole bool) bool {
	text, textOK := subject.asString()
	source, sourceOK := pattern.asString()
	if !textOK || !sourceOK {
		return false
	}
	re, err := e.regex(source, whole)
	matched := false
	if err == nil {
		matched, err = re.Match(text)
	}
	if errors.Is(err, ecmaregex.ErrTimeout) {
		e.err = ErrTimeout
	} else if err != nil {
		e.err = fmt.Errorf("invalid regex in filter: %w", err)
	}
	e.spend(workBetweenClocks) // its time is unknown, so read the clock
	return matched
}

func (e *evaluator) regex(source string, whole bool) (re *ecmaregex.Regexp, err error) {
	const maxCached = 16 // patterns may come from the document
	key := strconv.FormatBool(whole) + source
	if re, known := e.regexes[key]; known {
		return re, nil
	}
	var flags string
	if literal, ok := strings.CutPrefix(source, regexMark); ok {
		flags, source, _ = strings.Cut(literal, "/")
	}
	if len(source) > maxRegexSize {
		return nil, fmt.Errorf("longer than %d bytes", maxRegexSize)
	}
	if err := ecmaregex.Check(source, flags); err != nil {
		return nil, err
	}
	if whole {
		source = "^(?:" + source + ")$"
	}
	if re, err = ecmaregex.Compile(source, flags, e.timeout); err != nil {
		return nil, err
	}
	if e.regexes == nil || len(e.regexes) == maxCached {
		e.regexes = map[string]*ecmaregex.Regexp{}
	}
	e.regexes[key] = re
	return re, nil
}

// maxRegexSize bounds a pattern that a filter takes from the document.
const maxRegexSize = 8 << 10
