package jsonpath

import (
	"encoding/json"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A method is a call, in a filter, of one of JavaScript's string and array methods.
type method struct {
	name     string
	argument value
}

func isMethod(name string) (takesArgument, known bool) {
	switch name {
	case "includes", "indexOf", "startsWith", "endsWith", "match":
		return true, true
	case "toLowerCase", "toUpperCase":
		return false, true
	}
	return false, false
}

// call returns the JSON of the result, or "" where the receiver has no such method.
func (e *evaluator) call(m *method, receiver value) string {
	text, isString := receiver.asString()
	part := m.argument.text()
	switch {
	case m.name == "includes" && (isString || receiver.isArray()):
		return strconv.FormatBool(e.indexOf(m.argument, receiver) >= 0)
	case m.name == "indexOf" && (isString || receiver.isArray()):
		return strconv.Itoa(e.indexOf(m.argument, receiver))
	case !isString:
		return ""
	case m.name == "startsWith":
		return strconv.FormatBool(strings.HasPrefix(text, part))
	case m.name == "endsWith":
		return strconv.FormatBool(strings.HasSuffix(text, part))
	case m.name == "match":
		return strconv.FormatBool(e.search(receiver, m.argument, false))
	case m.name == "toLowerCase":
		return literal(strings.ToLower(text))
	}
	return literal(strings.ToUpper(text))
}

// indexOf returns the place of an element in an array or of a part in a string, or -1.
func (e *evaluator) indexOf(wanted, whole value) int {
	if text, ok := whole.asString(); ok {
		if before, _, found := strings.Cut(text, wanted.text()); found {
			return utf8.RuneCountInString(before)
		}
	}
	index := 0
	for _, element := range whole.members() {
		if !e.spend(len(wanted.json)) || equal(wanted, element) {
			return index
		}
		index++
	}
	return -1
}

// literal returns the JSON of a string or an integer.
func literal(v any) string {
	text, _ := json.Marshal(v) // both always encode
	return string(text)
}
