package jsonpath

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// holds reports whether a filter's test is true of the candidate, which is the
// member that "@" stands for.
func (e *evaluator) holds(t *term, candidate value) bool {
	switch t.op {
	case "!":
		return !e.holds(t.operands[0], candidate)
	case "&&":
		return e.holds(t.operands[0], candidate) && e.holds(t.operands[1], candidate)
	case "||":
		return e.holds(t.operands[0], candidate) || e.holds(t.operands[1], candidate)
	case "==", "!=", "<", "<=", ">", ">=", "in", "empty", "has", "exists", "search", "match":
		return e.compare(t, e.values(t.operands[0], candidate), e.values(t.operands[1], candidate))
	}
	return slices.ContainsFunc(e.values(t, candidate), value.isTruthy)
}

func (e *evaluator) compare(t *term, left, right []value) bool {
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
			return !e.spend(len(a.json)+len(b.json)) || e.comparePair(t, a, b)
		})
	})
}

func (e *evaluator) comparePair(t *term, a, b value) bool {
	switch t.op {
	case "==", "!=":
		return equal(a, b) == (t.op == "==")
	case "in":
		return b.isArray() && e.indexOf(a, b) >= 0
	case "empty":
		size := a.length()
		return len(size) > 0 && b.json == strconv.FormatBool(size[0].json == "0")
	case "search", "match":
		return e.search(a, b, t.operands[1].regex, t.op == "match")
	}
	sign, ok := order(a, b)
	return ok && (sign < 0 && t.op[0] == '<' || sign > 0 && t.op[0] == '>') ||
		strings.HasSuffix(t.op, "=") && equal(a, b)
}

// values computes a term. The result is empty where the value is absent.
func (e *evaluator) values(t *term, candidate value) []value {
	switch t.op {
	case literalOp:
		return t.values
	case relativeOp:
		return e.collect(t.steps, candidate)
	case absoluteOp:
		return e.fromRoot(t)
	case listOp:
		return e.list(t.operands, candidate)
	case "count":
		return []value{intValue(len(e.values(t.operands[0], candidate)))}
	case "value":
		return e.only(t.operands[0], candidate)
	case "length":
		if v := e.only(t.operands[0], candidate); v != nil {
			return v[0].length()
		}
		return nil
	case "+", "-", "*", "/":
		if left, right := e.only(t.operands[0], candidate), e.only(t.operands[1], candidate); left != nil && right != nil {
			return arithmetic(t.op, left[0], right[0])
		}
		return nil
	}
	return []value{boolValue(e.holds(t, candidate))}
}

// only is values, but gives nil unless there is exactly one.
func (e *evaluator) only(t *term, candidate value) []value {
	if values := e.values(t, candidate); len(values) == 1 && e.spend(len(values[0].json)) {
		return values
	}
	return nil
}

func (e *evaluator) fromRoot(path *term) []value {
	values, known := e.rooted[path]
	if !known {
		values = e.collect(path.steps, e.root)
		e.rooted[path] = values
	}
	return values
}

// list makes an array. As in JSON.stringify, an absent element becomes null.
func (e *evaluator) list(elements []*term, candidate value) []value {
	const maxSize = 64 << 20 // [$, $, $, ...] copies the document each time
	array := []byte{'['}
	for _, element := range elements {
		text := "null"
		if v := e.only(element, candidate); v != nil {
			text = v[0].json
		}
		if len(array)+len(text) > maxSize {
			e.err = ErrTooMany
			return nil
		}
		array = append(append(array, text...), ',')
	}
	array[len(array)-1] = ']'
	return []value{{json: string(array)}}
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
