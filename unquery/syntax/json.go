package syntax

import (
	"encoding/json"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/triglot/triglot/internal/textenc"
)

// jsonScanner reads the tokens of JSON with comments. Its lines end in LF.
type jsonScanner struct {
	src    string
	offset int
	fail   func(*Error) // does not return

	// The last place located, from which the next is counted.
	located    int
	locatedPos Pos
}

// jsonString is a key or string of the template.
type jsonString struct {
	text string // decoded
	raw  string // as it stands between the quotes
	pos  Pos    // of the opening quote
}

func newJSONScanner(src string) *jsonScanner {
	return &jsonScanner{src: src, locatedPos: Pos{1, 1}}
}

func (s *jsonScanner) pos() Pos {
	for _, r := range s.src[s.located:s.offset] {
		s.locatedPos.Column++
		if r == '\n' {
			s.locatedPos = Pos{s.locatedPos.Line + 1, 1}
		}
	}
	s.located = s.offset
	return s.locatedPos
}

func (s *jsonScanner) errorHere(message string) *Error {
	start := strings.LastIndexByte(s.src[:s.offset], '\n') + 1
	line, _, _ := strings.Cut(s.src[start:], "\n")
	return &Error{Pos: s.pos(), Message: message, Text: line, Offset: s.offset - start}
}

func (s *jsonScanner) failf(format string, args ...any) {
	s.fail(s.errorHere(fmt.Sprintf(format, args...)))
}

func (s *jsonScanner) failExpecting(wanted string) {
	if s.offset == len(s.src) {
		s.failf("expected %s, found the end of the template", wanted)
	}
	found, _ := utf8.DecodeRuneInString(s.src[s.offset:])
	s.failf("expected %s, found %q", wanted, string(found))
}

func (s *jsonScanner) checkEncoding() {
	if !utf8.ValidString(s.src) {
		s.offset = textenc.FirstInvalid([]byte(s.src))
		s.failf("the template is not UTF-8: byte 0x%02X; save it as UTF-8", s.src[s.offset])
	}
}

// peek skips spaces and comments, and returns the next byte, or 0 at the end.
func (s *jsonScanner) peek() byte {
	for s.offset < len(s.src) {
		rest := s.src[s.offset:]
		switch {
		case rest[0] == ' ' || rest[0] == '\t' || rest[0] == '\n':
			s.offset++
		case strings.HasPrefix(rest, "//"):
			comment, _, _ := strings.Cut(rest, "\n")
			s.offset += len(comment)
		case strings.HasPrefix(rest, "/*"):
			comment, _, closed := strings.Cut(rest[2:], "*/")
			if !closed {
				s.failf("the comment has no closing */")
			}
			s.offset += len(comment) + len("/**/")
		default:
			return rest[0]
		}
	}
	return 0
}

func (s *jsonScanner) accept(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.offset++
	return true
}

func (s *jsonScanner) expectColon() {
	if !s.accept(':') {
		s.failExpecting(`":" after the key`)
	}
}

func (s *jsonScanner) expectEnd() {
	if s.peek(); s.offset < len(s.src) {
		s.failExpecting("the end of the template")
	}
}

// openList passes an opening bracket and reports whether an item follows.
func (s *jsonScanner) openList(closer byte) bool {
	s.offset++
	return !s.accept(closer)
}

// nextInList passes what follows an item and reports whether another is next.
func (s *jsonScanner) nextInList(closer byte) bool {
	if s.accept(closer) {
		return false
	}
	if !s.accept(',') {
		s.failExpecting(fmt.Sprintf(`"," or "%c"`, closer))
	}
	if s.peek() == closer {
		s.failf(`JSON allows no comma before "%c"`, closer)
	}
	return true
}

func (s *jsonScanner) key() jsonString {
	if s.peek() != '"' {
		s.failExpecting("a key in double quotes")
	}
	return s.quoted()
}

// quoted reads the string whose opening quote is next.
func (s *jsonScanner) quoted() jsonString {
	start, pos := s.offset, s.pos()
	for s.offset++; s.offset < len(s.src) && s.src[s.offset] != '\n'; s.offset++ {
		switch c := s.src[s.offset]; {
		case c == '"':
			s.offset++
			return s.decode(s.src[start:s.offset], pos)
		case c == '\\':
			s.offset += s.escapeLength() - 1
		case c < ' ':
			s.failf(`a JSON string cannot hold the character %U; write \u%04x`, c, c)
		}
	}
	s.offset = start
	s.failf("the string has no closing quote on its line")
	return jsonString{}
}

func (s *jsonScanner) escapeLength() int {
	rest := s.src[s.offset+1:]
	switch {
	case rest != "" && strings.IndexByte(`"\/bfnrt`, rest[0]) >= 0:
		return len(`\n`)
	case len(rest) >= 5 && rest[0] == 'u' && strings.Trim(rest[1:5], "0123456789abcdefABCDEF") == "":
		return len(`\u0000`)
	}
	s.failf(`not a JSON escape; write \\ for a backslash`)
	return 0
}

func (s *jsonScanner) decode(quoted string, pos Pos) jsonString {
	raw := quoted[1 : len(quoted)-1]
	text := raw
	if strings.Contains(raw, `\`) {
		if err := json.Unmarshal([]byte(quoted), &text); err != nil {
			s.failf("%v", err)
		}
	}
	return jsonString{text: text, raw: raw, pos: pos}
}

// scalar = NUMBER | "true" | "false" | "null"
func (s *jsonScanner) scalar() Expr {
	pos, rest := s.pos(), s.src[s.offset:]
	word := rest[:prefixLength(rest, func(c byte) bool { return isWordByte(c) || c == '-' || c == '+' || c == '.' })]
	var literal Expr
	switch {
	case word == "":
		s.failExpecting("a JSON value")
	case word == "null":
		literal = &Null{Pos: pos}
	case word == "true" || word == "false":
		literal = &Bool{Pos: pos, Value: word == "true"}
	case !json.Valid([]byte(word)):
		s.failf("%s is not a JSON value; an expression goes in double quotes", abridge(word))
	default:
		if literal = numberLiteral(pos, word); literal == nil {
			s.failf("the number is too large")
		}
	}
	s.offset += len(word)
	return literal
}
