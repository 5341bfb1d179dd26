package jsonpath

import (
	"cmp"
	"encoding/json"
	"iter"
	"reflect"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A value is a piece of valid JSON text. Nothing is decoded until it is needed,
// so a document takes no memory beyond its text.
type value struct {
	json   string
	offset int // in the document
}

func intValue(n int) value       { return value{json: strconv.Itoa(n)} }
func boolValue(truth bool) value { return value{json: strconv.FormatBool(truth)} }

func stringValue(text string) value {
	quoted, _ := json.Marshal(text) // which cannot fail on a string
	return value{json: string(quoted)}
}

func (v value) isObject() bool { return v.json[0] == '{' }
func (v value) isArray() bool  { return v.json[0] == '[' }

// members yields the members of an object with their quoted names, or the
// elements of an array. Any other value has none.
func (v value) members() iter.Seq2[value, value] {
	return func(yield func(name, member value) bool) {
		if !v.isObject() && !v.isArray() {
			return
		}
		text := v.json
		for i := skipSpace(text, 1); i < len(text)-1; {
			var name value
			if v.isObject() {
				name.json = text[i : i+valueSize(text[i:])]
				i = skipSpace(text, skipSpace(text, i+len(name.json))+len(":"))
			}
			end := i + valueSize(text[i:])
			if !yield(name, value{text[i:end], v.offset + i}) {
				return
			}
			i = skipSpace(text, skipSpace(text, end)+len(","))
		}
	}
}

func (v value) countMembers() (count int) {
	for range v.members() {
		count++
	}
	return count
}

// length measures a string, an array or an object, and gives nothing for the rest.
func (v value) length() []value {
	size := v.countMembers()
	if text, ok := v.asString(); ok {
		size = utf8.RuneCountInString(text)
	} else if !v.isArray() && !v.isObject() {
		return nil
	}
	return []value{{strconv.Itoa(size), v.offset}}
}

func (v value) asString() (text string, ok bool) {
	if v.json[0] != '"' {
		return "", false
	}
	if !strings.Contains(v.json, `\`) {
		return v.json[1 : len(v.json)-1], true
	}
	err := json.Unmarshal([]byte(v.json), &text)
	return text, err == nil
}

// text returns a string's value, or else the JSON as it is written.
func (v value) text() string {
	if text, ok := v.asString(); ok {
		return text
	}
	return v.json
}

// isTruthy is JavaScript's test: all is true but false, null, 0 and "".
func (v value) isTruthy() bool {
	if number, ok := v.asNumber(); ok {
		return number != 0
	}
	return v.json != "false" && v.json != "null" && v.json != `""`
}

func (v value) asNumber() (number float64, ok bool) {
	if c := v.json[0]; c != '-' && (c < '0' || c > '9') {
		return 0, false
	}
	number, _ = strconv.ParseFloat(v.json, 64) // out of range is infinite
	return number, true
}

// order compares two numbers or two strings.
func order(a, b value) (sign int, ok bool) {
	if x, ok := a.asString(); ok {
		y, ok := b.asString()
		return strings.Compare(x, y), ok
	}
	x, aOK := a.asNumber()
	y, bOK := b.asNumber()
	if aOK && bOK && x == y { // long integers, such as ids, round alike
		i, aErr := strconv.ParseInt(a.json, 10, 64)
		j, bErr := strconv.ParseInt(b.json, 10, 64)
		if aErr == nil && bErr == nil {
			return cmp.Compare(i, j), true
		}
	}
	return cmp.Compare(x, y), aOK && bOK
}

func equal(a, b value) bool {
	if sign, ok := order(a, b); ok {
		return sign == 0
	}
	if a.json == b.json || a.json[0] != b.json[0] {
		return a.json == b.json
	}
	var x, y any
	return json.Unmarshal([]byte(a.json), &x) == nil && json.Unmarshal([]byte(b.json), &y) == nil &&
		reflect.DeepEqual(x, y)
}

// valueSize returns the length of the value that text begins with.
func valueSize(text string) int {
	switch text[0] {
	case '"':
		return closingQuote(text) + 1
	case '{', '[':
		size, _ := measure(text)
		return size
	}
	if size := strings.IndexAny(text, ",]}"+spaces); size >= 0 {
		return size
	}
	return len(text)
}

// measure returns the length and the depth of the array or object that text
// begins with, as far as text goes.
func measure(text string) (size, maxDepth int) {
	depth := 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '"':
			end := closingQuote(text[i:])
			if end < 0 {
				return len(text), maxDepth
			}
			i += end
		case '{', '[':
			depth++
			maxDepth = max(maxDepth, depth)
		case '}', ']':
			if depth--; depth == 0 {
				return i + 1, maxDepth
			}
		}
	}
	return len(text), maxDepth
}

// closingQuote returns the offset of the next unescaped copy of text[0], or -1.
func closingQuote(text string) int {
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case text[0]:
			return i
		}
	}
	return -1
}

const spaces = " \t\n\r"

func isSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\n' || c == '\r' }

func skipSpace(text string, i int) int {
	for i < len(text) && isSpace(text[i]) {
		i++
	}
	return i
}
