package jsonpath

import (
	"encoding/json"
	"errors"
	"strings"

	"github.com/triglot/triglot/internal/textenc"
)

// A Document is JSON text that is known to be valid.
type Document struct {
	source string
	root   value // in a copy of source that has spaces for comments and trailing commas
}

// A SyntaxError says where and why a text is not JSON.
type SyntaxError struct {
	Line, Column int // both from 1
	Reason       string
}

func (e *SyntaxError) Error() string { return e.Reason }

// Read checks that source is one JSON value. As in tsconfig.json, it may have
// comments of both kinds, and a comma after the last member of an array or
// object. The error is [ErrTooDeep] or a *[SyntaxError].
func Read(source string, maxDepth int) (*Document, error) {
	data := []byte(source)
	if offset := textenc.FirstInvalid(data); offset >= 0 {
		return nil, syntaxError(source, offset, "text is not UTF-8")
	}
	text, valid := source, json.Valid(data)
	if !valid {
		blankExtensions(source, data)
		text, valid = string(data), json.Valid(data)
	}
	if TooDeep(text, maxDepth) {
		return nil, ErrTooDeep
	}
	if !valid {
		if fault, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(data, new(json.RawMessage))); ok {
			return nil, syntaxError(source, max(int(fault.Offset)-1, 0), fault.Error())
		}
	}
	start := skipSpace(text, 0)
	return &Document{source, value{strings.TrimRight(text[start:], spaces), start}}, nil
}

func syntaxError(source string, offset int, reason string) error {
	line, column := textenc.Position([]byte(source), offset)
	return &SyntaxError{line, column, reason}
}

// blankExtensions writes spaces over the comments and trailing commas of source
// in data, which is a copy of it. Every value thus keeps its offset.
func blankExtensions(source string, data []byte) {
	last, beforeLast := -1, -1 // where the last two bytes that count stand
	for i := 0; i < len(source); i++ {
		switch c := source[i]; {
		case isSpace(c):
			continue
		case c == '/':
			size := commentSize(source[i:])
			if size == 0 {
				return // JSON has no "/" outside a string, so the error is here
			}
			for j := range size {
				data[i+j] = ' '
			}
			i += size - 1
			continue
		case c == '"':
			size := closingQuote(source[i:])
			if size < 0 {
				return
			}
			i += size
		case (c == ']' || c == '}') && beforeLast >= 0 && source[last] == ',' && !strings.ContainsRune("[{,:", rune(source[beforeLast])):
			data[last] = ' '
		}
		last, beforeLast = i, last
	}
}

// commentSize returns the length of the comment that text begins with, or 0.
func commentSize(text string) int {
	if strings.HasPrefix(text, "//") {
		if end := strings.IndexAny(text, "\r\n"); end >= 0 {
			return end
		}
		return len(text)
	}
	if inside, opens := strings.CutPrefix(text, "/*"); opens {
		if _, after, closes := strings.Cut(inside, "*/"); closes {
			return len(text) - len(after)
		}
	}
	return 0
}

// TooDeep reports whether text, which need not be valid JSON, begins with an
// array or object that nests more than maxDepth deep.
func TooDeep(text string, maxDepth int) bool {
	text = text[skipSpace(text, 0):]
	if len(text) <= maxDepth || text[0] != '[' && text[0] != '{' {
		return false
	}
	_, depth := measure(text)
	return depth > maxDepth
}
