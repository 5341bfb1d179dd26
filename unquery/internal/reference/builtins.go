package reference

import (
	"math/big"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/triglot/triglot/unquery/syntax"
)

func (h history) builtin(e *syntax.Builtin) data {
	s := h.current()
	path, key, index := s.position()
	switch e.Name {
	case "count":
		return integer(len(h.visits))
	case "sum", "avg", "min", "max":
		h.freshCalls = true
		values := make([]data, len(h.visits))
		for i := range values {
			values[i] = h.upTo(i).value(e.Args[0])
		}
		return aggregate(e.Name, values)
	case "prev":
		if s.previous != nil {
			return s.previous
		}
		return h.value(e.Args[0])
	case "path":
		return path
	case "key":
		return key
	case "index":
		return index
	case "reskey":
		return s.resultKey
	case "now":
		return big.NewInt(h.now)
	}
	args := make([]data, len(e.Args))
	for i, argument := range e.Args {
		args[i] = h.value(argument)
	}
	return function(e.Name, args)
}

func function(name string, args []data) data {
	var x, y data
	if len(args) > 0 {
		x = args[0]
	}
	if len(args) > 1 {
		y = args[1]
	}
	switch {
	case name == "size":
		elements, _ := x.([]data)
		return integer(len(elements))
	case name == "length":
		return integer(utf8.RuneCountInString(textOf(x)))
	case name == "upper":
		return strings.ToUpper(textOf(x))
	case name == "lower":
		return strings.ToLower(textOf(x))
	case name == "join":
		return strings.Join(leaves(x), textOf(y))
	case name == "split":
		parts := []data{}
		for part := range strings.SplitSeq(textOf(x), textOf(y)) {
			parts = append(parts, part)
		}
		if len(parts) > 0 && parts[len(parts)-1] == "" {
			parts = parts[:len(parts)-1]
		}
		return parts
	case name == "to_time" && len(args) == 1:
		return toTime(textOf(x))
	case name == "float":
		if n := toNumber(x); n != nil {
			return finite(nearest(n))
		}
		return nil
	}
	return unsupported("$" + name)
}

// leaves returns the texts in a value that are not empty.
func leaves(v data) (texts []string) {
	for _, child := range placeOf(v).children() {
		texts = append(texts, leaves(child.context())...)
	}
	return slices.DeleteFunc(append(texts, textOf(v)), func(text string) bool { return text == "" })
}

func toNumber(v data) data {
	switch v {
	case true:
		return integer(1)
	case false:
		return integer(0)
	}
	if isNumber(v) {
		return v
	}
	return parseNumber(strings.TrimSpace(textOf(v)))
}

// toTime reads two of the forms that $to_time does. Other text that starts like one of them is not covered.
func toTime(text string) data {
	for _, layout := range []string{time.DateOnly, time.RFC3339} {
		if t, err := time.Parse(layout, text); err == nil {
			return big.NewInt(t.Unix())
		}
	}
	if matches(text, `\d+[-/]\d+[-/]\d.*`) {
		unsupported("the time " + text)
	}
	return nil
}
