package jsonpath

import (
	"strings"
	"unicode/utf8"
)

// A method is a call, in a filter, of one of JavaScript's string and array methods.
type method struct {
	name     string
	argument value
	regex    regexLiteral // if the argument is one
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

// apply selects the result of the call, or nothing if the receiver has no such method.
func (m method) apply(e *evaluator, receiver value, next func(value)) {
	text, isString := receiver.asString()
	switch {
	case m.name == "includes" && (isString || receiver.isArray()):
		next(boolValue(e.indexOf(m.argument, receiver) >= 0))
	case m.name == "indexOf" && (isString || receiver.isArray()):
		next(intValue(e.indexOf(m.argument, receiver)))
	case !isString:
	case m.name == "startsWith":
		next(boolValue(strings.HasPrefix(text, m.argument.text())))
	case m.name == "endsWith":
		next(boolValue(strings.HasSuffix(text, m.argument.text())))
	case m.name == "match":
		next(boolValue(e.search(receiver, m.argument, m.regex, false)))
	case m.name == "toLowerCase":
		next(stringValue(strings.ToLower(text)))
	default:
		next(stringValue(strings.ToUpper(text)))
	}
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
