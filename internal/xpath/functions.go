package xpath

import (
	"math"
	"strings"
	"unicode/utf8"

	"github.com/triglot/triglot/internal/xmldoc"
)

// A signature says what a function returns, and how many arguments it takes.
type signature struct {
	result      valueKind
	least, most int
	takesNodes  bool // any other argument is converted to the type that is needed
}

func signatureOf(function string) (s signature, known bool) {
	switch function {
	case "position", "last":
		return signature{number, 0, 0, false}, true
	case "count", "sum":
		return signature{number, 1, 1, true}, true
	case "number", "string-length":
		return signature{number, 0, 1, false}, true
	case "floor", "ceiling", "round":
		return signature{number, 1, 1, false}, true
	case "true", "false":
		return signature{boolean, 0, 0, false}, true
	case "boolean", "not":
		return signature{boolean, 1, 1, false}, true
	case "starts-with", "ends-with", "contains", "matches":
		return signature{boolean, 2, 2, false}, true
	case "name", "local-name", "namespace-uri":
		return signature{text, 0, 1, true}, true
	case "string", "normalize-space":
		return signature{text, 0, 1, false}, true
	case "lower-case":
		return signature{text, 1, 1, false}, true
	case "substring-before", "substring-after":
		return signature{text, 2, 2, false}, true
	case "substring":
		return signature{text, 2, 3, false}, true
	case "translate":
		return signature{text, 3, 3, false}, true
	case "concat":
		return signature{text, 2, math.MaxInt, false}, true
	}
	return signature{}, false
}

func (c call) eval(r *run, at focus) value {
	switch s, _ := signatureOf(c.name); s.result {
	case number:
		return numberValue(c.number(r, at))
	case boolean:
		return booleanValue(c.boolean(r, at))
	}
	return textValue(c.text(r, at))
}

func (c call) number(r *run, at focus) float64 {
	switch c.name {
	case "position":
		return float64(at.position)
	case "last":
		return float64(at.size)
	}
	argument := r.eval(c.arguments[0], at)
	switch c.name {
	case "count":
		return float64(len(argument.nodes))
	case "sum":
		sum := 0.0
		for i := 0; i < len(argument.nodes) && r.err == nil; i++ {
			sum += parseNumber(r.textOf(argument.nodes[i]))
		}
		return sum
	case "string-length":
		return float64(utf8.RuneCountInString(r.toText(argument)))
	case "floor":
		return math.Floor(r.toNumber(argument))
	case "ceiling":
		return math.Ceil(r.toNumber(argument))
	case "round":
		return round(r.toNumber(argument))
	}
	return r.toNumber(argument)
}

// round takes a half upwards, so -2.5 becomes -2.
func round(n float64) float64 {
	if below := math.Floor(n); n-below < 0.5 {
		return below
	}
	return math.Ceil(n)
}

func (c call) boolean(r *run, at focus) bool {
	switch c.name {
	case "true", "false":
		return c.name == "true"
	case "boolean":
		return r.boolean(c.arguments[0], at)
	case "not":
		return !r.boolean(c.arguments[0], at)
	}
	s, part := r.text(c.arguments[0], at), r.text(c.arguments[1], at)
	switch c.name {
	case "starts-with":
		return strings.HasPrefix(s, part)
	case "ends-with":
		return strings.HasSuffix(s, part)
	case "contains":
		return strings.Contains(s, part)
	}
	return r.spend(len(s)/bytesPerStep*c.size) && c.pattern.MatchString(s)
}

func (c call) text(r *run, at focus) string {
	switch c.name {
	case "name", "local-name", "namespace-uri":
		return nameOf(c.name, r.eval(c.arguments[0], at).nodes)
	case "concat":
		parts := make([]string, len(c.arguments))
		for i, argument := range c.arguments {
			parts[i] = r.text(argument, at)
		}
		return strings.Join(parts, "")
	}
	s := r.text(c.arguments[0], at)
	switch c.name {
	case "lower-case":
		return strings.ToLower(s)
	case "normalize-space":
		return normalizeSpace(s)
	case "substring-before":
		return s[:max(strings.Index(s, r.text(c.arguments[1], at)), 0)]
	case "substring-after":
		_, after, _ := strings.Cut(s, r.text(c.arguments[1], at))
		return after
	case "substring":
		first, end := round(r.number(c.arguments[1], at)), math.Inf(1)
		if len(c.arguments) == 3 {
			end = first + round(r.number(c.arguments[2], at))
		}
		return substring(s, first, end)
	case "translate":
		if from, to := r.text(c.arguments[1], at), r.text(c.arguments[2], at); r.spend(len(s) + len(from)) {
			return translate(s, from, to)
		}
	}
	return s
}

func nameOf(function string, nodes []*xmldoc.Node) string {
	switch {
	case len(nodes) == 0:
		return ""
	case function == "local-name":
		return nodes[0].LocalName()
	case function == "namespace-uri":
		return nodes[0].Namespace()
	}
	return nodes[0].Name()
}

func normalizeSpace(s string) string {
	var out strings.Builder
	for word := range strings.FieldsFuncSeq(s, func(r rune) bool { return r <= ' ' && strings.ContainsRune(xmldoc.Spaces, r) }) {
		if out.Len() > 0 {
			out.WriteByte(' ')
		}
		out.WriteString(word)
	}
	return out.String()
}

// substring returns the characters whose positions, from 1, are at least first
// and less than end. Either may be infinite or NaN.
func substring(s string, first, end float64) string {
	if !(max(first, 1) < end) {
		return ""
	}
	start, position := len(s), 0.0
	for offset := range s {
		if position++; position >= end {
			return s[start:offset]
		} else if position >= first {
			start = min(start, offset)
		}
	}
	return s[start:]
}

// translate replaces each character of from by the one at its position in to, or
// removes it if to is too short.
func translate(s, from, to string) string {
	replacements := map[rune]rune{}
	for _, old := range from {
		replacement, size := utf8.DecodeRuneInString(to)
		if to = to[size:]; size == 0 {
			replacement = -1
		}
		if _, repeated := replacements[old]; !repeated {
			replacements[old] = replacement
		}
	}
	return strings.Map(func(r rune) rune {
		if replacement, found := replacements[r]; found {
			return replacement
		}
		return r
	}, s)
}
