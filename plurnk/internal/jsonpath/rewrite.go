package jsonpath

import (
	"errors"
	"fmt"
	"strings"

	"github.com/triglot/triglot/internal/ecmaregex"
)

// A rewriter respells an expression for the library, and measures it before the
// library recurses on it.
type rewriter struct {
	rest      string
	out       []byte
	depth     int
	operators int
	maxDepth  int
}

func rewrite(expr string, maxDepth int) (string, error) {
	r := rewriter{rest: strings.TrimRight(expr, spaces), out: make([]byte, 0, len(expr)+16), maxDepth: maxDepth}
	for r.rest != "" {
		if err := r.token(); err != nil {
			return "", err
		}
		// Each operator is a level of the library's tree, which takes it
		// cubic time to balance.
		if r.depth > maxDepth || r.operators/2 > maxDepth {
			return "", ErrTooDeep
		}
	}
	if r.depth > 0 {
		return "", errors.New("unclosed bracket")
	}
	return string(r.out), nil
}

func (r *rewriter) token() error {
	switch c := r.rest[0]; {
	case c == '\'' || c == '"':
		return r.quoted()
	case c == '.':
		return r.member()
	case c == '@':
		return r.context()
	case c == '%' || c == '^' || c == '~' && r.depth == 0:
		return fmt.Errorf("the operator '%c' is not supported", c)
	case c == '[' || c == '(':
		return r.open()
	case c == ']' || c == ')':
		if r.depth--; r.depth < 0 {
			return fmt.Errorf("unexpected '%c'", c)
		}
		r.copy(1)
	case c == '?':
		// The library shows a filter's tree only if an operator is at its root.
		r.out, r.rest = append(r.out, "?false || "...), r.rest[1:]
	case c == '/' && strings.IndexByte("~(,", r.previous()) >= 0:
		return r.regex()
	case strings.IndexByte("=!<>&|+-*/~", c) >= 0:
		r.operator()
	case isWordByte(c):
		r.word()
	default:
		r.copy(1)
	}
	return nil
}

func (r *rewriter) copy(size int) {
	r.out = append(r.out, r.rest[:size]...)
	r.rest = r.rest[size:]
}

// previous returns the last byte written that is not a space.
func (r *rewriter) previous() byte {
	for i := len(r.out) - 1; i >= 0; i-- {
		if !isSpace(r.out[i]) {
			return r.out[i]
		}
	}
	return 0
}

func (r *rewriter) open() error {
	if r.rest[0] == '(' && r.previous() == '[' {
		return errors.New("script index '[(...)]' is not supported")
	}
	if r.rest[0] == '(' || r.depth > 0 || !r.bareNames() {
		r.depth++
		r.copy(1)
	}
	return nil
}

func (r *rewriter) quoted() error {
	end := closingQuote(r.rest)
	if end < 0 {
		return errors.New("unclosed string")
	}
	r.copy(end + 1)
	return nil
}

// operator turns === and !== into == and !=, which are as strict.
func (r *rewriter) operator() {
	if r.previous() != '[' { // else it is a wildcard or a sign
		r.operators++
		if r.rest[0] == '*' && r.depth > 0 { // which the library reads as a wildcard straight after a path
			r.out = append(r.out, ' ')
		}
	}
	switch {
	case strings.HasPrefix(r.rest, "===") || strings.HasPrefix(r.rest, "!=="):
		r.copy(2)
		r.rest = r.rest[1:]
	case strings.HasPrefix(r.rest, "!!!"): // a run of them is slow to balance
		r.rest = r.rest[2:]
		r.operators++
	case len(r.rest) > 1 && strings.IndexByte("=&|~", r.rest[1]) >= 0:
		r.copy(2)
	default:
		r.copy(1)
	}
}

func (r *rewriter) word() {
	size := 1
	for size < len(r.rest) && isWordByte(r.rest[size]) && isLetter(r.rest[size]) == isLetter(r.rest[0]) {
		size++
	}
	for _, operator := range [...]string{"in", "empty", "has", "exists"} {
		if strings.HasPrefix(r.rest[:size], operator) {
			r.operators++
		}
	}
	if r.rest[:size] == "undefined" {
		r.out, r.rest = append(r.out, "Nothing"...), r.rest[size:]
		return
	}
	r.copy(size)
}

// regexMark begins a string that stands for a regex literal: mark, flags, "/",
// pattern. The library would compile the literal at once, and as RE2.
const regexMark = "\x00regex:"

func (r *rewriter) regex() error {
	end := closingQuote(r.rest)
	if end < 0 {
		return errors.New("unclosed regex")
	}
	pattern, after := r.rest[1:end], r.rest[end+1:]
	r.rest = strings.TrimLeft(after, "abcdefghijklmnopqrstuvwxyz")
	flags := after[:len(after)-len(r.rest)]
	escaped := strings.ReplaceAll(strings.ReplaceAll(pattern, `\`, `\\`), `'`, `\'`)
	r.out = fmt.Appendf(r.out, "'%s%s/%s'", regexMark, flags, escaped)
	return ecmaregex.Check(pattern, flags)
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

func isLetter(c byte) bool   { return 'a' <= c|0x20 && c|0x20 <= 'z' }
func isWordByte(c byte) bool { return isLetter(c) || '0' <= c && c <= '9' || c == '_' }
