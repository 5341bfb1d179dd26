package xpath

import (
	"math"
	"strconv"
	"strings"

	"github.com/triglot/triglot/internal/xmldoc"
)

// A valueKind is one of XPath's four types.
type valueKind uint8

const (
	nodeSet valueKind = iota
	boolean
	number
	text
)

func (k valueKind) String() string { return [...]string{"node-set", "boolean", "number", "string"}[k] }

// A value is the result of an expression.
type value struct {
	kind   valueKind
	truth  bool
	number float64
	text   string
	nodes  []*xmldoc.Node // in document order, each once
}

func booleanValue(truth bool) value { return value{kind: boolean, truth: truth} }
func numberValue(n float64) value   { return value{kind: number, number: n} }
func textValue(s string) value      { return value{kind: text, text: s} }

func toBoolean(v value) bool {
	switch v.kind {
	case nodeSet:
		return len(v.nodes) > 0
	case number:
		return v.number != 0 && !math.IsNaN(v.number)
	case text:
		return v.text != ""
	}
	return v.truth
}

func (r *run) toNumber(v value) float64 {
	switch {
	case v.kind == number:
		return v.number
	case v.kind != boolean:
		return parseNumber(r.toText(v))
	case v.truth:
		return 1
	}
	return 0
}

func (r *run) toText(v value) string {
	switch {
	case v.kind == boolean:
		return strconv.FormatBool(v.truth)
	case v.kind == number:
		return formatNumber(v.number)
	case len(v.nodes) > 0:
		return r.textOf(v.nodes[0])
	}
	return v.text
}

// parseNumber returns NaN for all but decimal digits with an optional minus sign
// and point. "+1", "1e3" and "Infinity" are not numbers in XPath 1.0.
func parseNumber(s string) float64 {
	s = strings.Trim(s, xmldoc.Spaces)
	if unsigned := strings.TrimPrefix(s, "-"); unsigned == "" || unsigned == "." || numberLength(unsigned) < len(unsigned) {
		return math.NaN()
	}
	n, _ := strconv.ParseFloat(s, 64) // too many digits give an infinity
	return n
}

func formatNumber(n float64) string {
	switch {
	case n == 0: // or -0
		return "0"
	case math.IsInf(n, 1):
		return "Infinity"
	case math.IsInf(n, -1):
		return "-Infinity"
	}
	return strconv.FormatFloat(n, 'f', -1, 64)
}

// compare applies =, !=, <, <=, > or >=, by section 3.4 of XPath 1.0. Beside
// anything but a boolean, a node-set satisfies a comparison if the text of any
// of its nodes does.
func (r *run) compare(left value, operator string, right value) bool {
	switch {
	case left.kind == nodeSet && right.kind == boolean:
		left = booleanValue(toBoolean(left))
	case left.kind == boolean && right.kind == nodeSet:
		right = booleanValue(toBoolean(right))
	case left.kind == nodeSet:
		return r.anyText(left.nodes, func(v value) bool { return r.compare(v, operator, right) })
	case right.kind == nodeSet:
		return r.anyText(right.nodes, func(v value) bool { return r.compare(left, operator, v) })
	}
	r.spend((len(left.text) + len(right.text)) / bytesPerStep)
	switch operator {
	case "=":
		return r.equal(left, right)
	case "!=":
		return !r.equal(left, right)
	case "<":
		return r.toNumber(left) < r.toNumber(right)
	case "<=":
		return r.toNumber(left) <= r.toNumber(right)
	case ">":
		return r.toNumber(left) > r.toNumber(right)
	}
	return r.toNumber(left) >= r.toNumber(right)
}

func (r *run) anyText(nodes []*xmldoc.Node, satisfies func(value) bool) bool {
	for i := 0; i < len(nodes) && r.err == nil; i++ {
		if satisfies(textValue(r.textOf(nodes[i]))) {
			return true
		}
	}
	return false
}

func (r *run) equal(left, right value) bool {
	switch {
	case left.kind == boolean || right.kind == boolean:
		return toBoolean(left) == toBoolean(right)
	case left.kind == number || right.kind == number:
		return r.toNumber(left) == r.toNumber(right)
	}
	return left.text == right.text
}
