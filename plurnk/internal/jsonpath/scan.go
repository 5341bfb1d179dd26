package jsonpath

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
)

// A scanner reads the smallest parts of an expression. The first error empties
// its input, so that every production of the parser returns.
type scanner struct {
	rest            string
	depth, maxDepth int // of brackets and parentheses
	err             error
}

func (s *scanner) failWith(err error) {
	if s.err == nil {
		s.err, s.rest = err, ""
	}
}

func (s *scanner) fail(format string, args ...any) {
	if s.err == nil {
		s.failWith(fmt.Errorf(format, args...))
	}
}

// unexpected fails with a reason, unless what comes next suggests a better one.
func (s *scanner) unexpected(reason string) {
	switch next := s.peek(); {
	case s.rest == "" && s.depth > 0:
		s.fail("unclosed bracket")
	case s.rest == "":
		s.fail("expression is incomplete")
	case next == '%' || next == '^' || next == '~' && s.depth == 0:
		s.fail("the operator '%c' is not supported", next)
	case (next == ']' || next == ')') && s.depth == 0:
		s.fail("unexpected '%c'", next)
	case next == '@' && len(s.rest) > 1 && isLetter(s.rest[1]):
		s.rest = s.rest[1:]
		s.fail("'@%.29s' is not supported", s.take(isLetter))
	default:
		s.fail("%s", reason)
	}
}

// peek returns the next byte, or 0 at the end.
func (s *scanner) peek() byte {
	if s.rest == "" {
		return 0
	}
	return s.rest[0]
}

func (s *scanner) accept(prefix string) (found bool) {
	s.rest, found = strings.CutPrefix(s.rest, prefix)
	return found
}

// take reads as many bytes as belong.
func (s *scanner) take(belongs func(byte) bool) string {
	size := 0
	for size < len(s.rest) && belongs(s.rest[size]) {
		size++
	}
	taken := s.rest[:size]
	s.rest = s.rest[size:]
	return taken
}

func (s *scanner) skipSpace() { s.rest = s.rest[skipSpace(s.rest, 0):] }

// open reads an opening bracket, if it comes next, and the spaces after it.
func (s *scanner) open(bracket string) bool {
	if !s.accept(bracket) {
		return false
	}
	if s.depth++; s.depth > s.maxDepth {
		s.failWith(ErrTooDeep)
	}
	s.skipSpace()
	return true
}

func (s *scanner) close(bracket string) {
	if s.skipSpace(); !s.accept(bracket) {
		s.unexpected("expected '" + bracket + "'")
	}
	s.depth--
}

// separator reads a comma or a colon, if it comes next, and the spaces around it.
func (s *scanner) separator(mark string) bool {
	s.skipSpace()
	defer s.skipSpace()
	return s.accept(mark)
}

func (s *scanner) atNumber() bool { return s.peek() == '-' || isDigit(s.peek()) }
func (s *scanner) atString() bool { return s.peek() == '\'' || s.peek() == '"' }

// integer = [ "-" ] digit { digit } .
func (s *scanner) integer() int {
	start := s.rest
	s.accept("-")
	if s.take(isDigit) == "" {
		s.unexpected("expected a number")
		return 0
	}
	n, err := strconv.Atoi(start[:len(start)-len(s.rest)])
	if err != nil {
		s.fail("number out of range")
	}
	return n
}

// number = [ "-" ] { digit } [ "." { digit } ] [ ( "e" | "E" ) [ "+" | "-" ] digit { digit } ] .
func (s *scanner) number() value {
	start := s.rest
	s.accept("-")
	s.take(isDigit)
	if s.accept(".") {
		s.take(isDigit)
	}
	if s.accept("e") || s.accept("E") {
		_ = s.accept("+") || s.accept("-")
		s.take(isDigit)
	}
	written := start[:len(start)-len(s.rest)]
	if n, err := strconv.ParseInt(written, 10, 64); err == nil {
		return value{json: strconv.FormatInt(n, 10)}
	}
	n, err := strconv.ParseFloat(written, 64)
	if err != nil {
		s.fail("malformed number")
	}
	return value{json: strconv.FormatFloat(n, 'g', -1, 64)}
}

// delimited reads a string or a regex, and returns what is between its delimiters.
func (s *scanner) delimited(what string) string {
	end := closingQuote(s.rest)
	if end < 0 {
		s.fail("unclosed %s", what)
		return ""
	}
	inside := s.rest[1:end]
	s.rest = s.rest[end+1:]
	return inside
}

// quoted reads a string in either kind of quotes. It has JSON's escapes, and
// also \' and \xHH.
func (s *scanner) quoted() (text string) {
	inside := s.delimited("string")
	if !strings.Contains(inside, `\`) {
		return inside
	}
	asJSON := []byte{'"'}
	for i := 0; i < len(inside); i++ {
		c := inside[i]
		if c == '\\' {
			i++
			switch c = inside[i]; c {
			case '\'':
			case 'x':
				asJSON = append(asJSON, `\u00`...)
				continue
			case 'U':
				asJSON = append(asJSON, `\u`...)
				continue
			default:
				asJSON = append(asJSON, '\\', c)
				continue
			}
		}
		if c < ' ' || c == '"' {
			asJSON = fmt.Appendf(asJSON, `\u%04x`, c)
		} else {
			asJSON = append(asJSON, c)
		}
	}
	if json.Unmarshal(append(asJSON, '"'), &text) != nil {
		s.fail(`invalid escape in a string; a backslash is written \\`)
	}
	return text
}

func isLetter(c byte) bool   { return 'a' <= c|0x20 && c|0x20 <= 'z' }
func isLower(c byte) bool    { return 'a' <= c && c <= 'z' }
func isDigit(c byte) bool    { return '0' <= c && c <= '9' }
func isWordByte(c byte) bool { return isLetter(c) || isDigit(c) || c == '_' }
