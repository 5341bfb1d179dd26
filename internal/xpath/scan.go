package xpath

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/triglot/triglot/internal/xmldoc"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	symbolToken
	nameToken
	numberToken
	literalToken
)

type token struct {
	text   string
	offset int
	kind   tokenKind
}

// A scanner cuts an XPath into tokens. After the first error it gives only
// the end token, so that every production of the parser returns.
type scanner struct {
	source string
	token  token
	count  int // of the tokens so far
	err    *Error
}

// maxTokens bounds the depth of the tree, and so of the evaluator's recursion.
const maxTokens = 1024

const tooManyTokens = "too many operators or steps"

func (s *scanner) advance() {
	if s.err != nil {
		return
	}
	rest := s.rest()
	kind, length := nextToken(rest)
	s.token = token{rest[:length], len(s.source) - len(rest), kind}
	if kind == literalToken && length == 0 {
		s.fail("a string is never closed")
	} else if s.count++; s.count > maxTokens {
		s.fail(tooManyTokens)
		s.err.limit = ErrTooLong
	}
}

// rest returns what follows the current token and the spaces after it.
func (s *scanner) rest() string {
	i := s.token.offset + len(s.token.text)
	for i < len(s.source) && s.source[i] <= ' ' && strings.IndexByte(xmldoc.Spaces, s.source[i]) >= 0 {
		i++
	}
	return s.source[i:]
}

func nextToken(text string) (kind tokenKind, length int) {
	switch {
	case text == "":
		return endToken, 0
	case text[0] == '"' || text[0] == '\'':
		if inside := strings.IndexByte(text[1:], text[0]); inside >= 0 {
			return literalToken, inside + 2
		}
		return literalToken, 0
	case digits(text) > 0 || text[0] == '.' && digits(text[1:]) > 0:
		return numberToken, numberLength(text)
	}
	if length = qualifiedNameLength(text); length > 0 {
		return nameToken, length
	}
	switch text[:min(2, len(text))] {
	case "//", "..", "::", "!=", "<=", ">=":
		return symbolToken, 2
	}
	_, length = utf8.DecodeRuneInString(text)
	return symbolToken, length
}

// numberLength measures digits with an optional point, as in 1, 1.5, 1. and .5.
func numberLength(text string) int {
	length := digits(text)
	if strings.HasPrefix(text[length:], ".") {
		length += 1 + digits(text[length+1:])
	}
	return length
}

func digits(text string) int {
	n := 0
	for n < len(text) && '0' <= text[n] && text[n] <= '9' {
		n++
	}
	return n
}

// qualifiedNameLength measures a name, prefix:name or prefix:*.
func qualifiedNameLength(text string) int {
	length := xmldoc.NameLength(text)
	local, prefixed := strings.CutPrefix(text[length:], ":")
	switch {
	case length == 0 || !prefixed:
		return length
	case strings.HasPrefix(local, "*"):
		return length + len(":*")
	case xmldoc.NameLength(local) > 0:
		return length + len(":") + xmldoc.NameLength(local)
	}
	return length
}

func (s *scanner) accept(text string) bool {
	if s.token.text != text {
		return false
	}
	s.advance()
	return true
}

func (s *scanner) expect(text string) {
	switch {
	case s.accept(text):
	case s.token.kind == endToken:
		s.fail("missing '%s'", text)
	default:
		s.fail("expected '%s', found '%.30s'", text, s.token.text)
	}
}

func (s *scanner) unexpected() {
	if s.token.kind == endToken {
		s.fail("ends too soon")
		return
	}
	s.fail("unexpected '%.30s'", s.token.text)
}

func (s *scanner) fail(format string, args ...any) { s.failAt(s.token.offset, format, args...) }

func (s *scanner) failAt(offset int, format string, args ...any) {
	if s.err == nil {
		s.err = &Error{Offset: offset, Reason: fmt.Sprintf(format, args...)}
		s.token = token{offset: len(s.source)}
	}
}
