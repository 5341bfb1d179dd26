package jsonread

import (
	"errors"
	"fmt"
	"math/bits"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

const (
	lowBits  = 0x0101010101010101
	highBits = 0x8080808080808080
)

// load8 reads eight bytes, the first of them lowest. It compiles to one load.
func load8(text string, i int) uint64 {
	b := text[i : i+8]
	return uint64(b[0]) | uint64(b[1])<<8 | uint64(b[2])<<16 | uint64(b[3])<<24 |
		uint64(b[4])<<32 | uint64(b[5])<<40 | uint64(b[6])<<48 | uint64(b[7])<<56
}

// specialBytes sets the high bit of the first byte in word that is a quote, a
// backslash, a control character or not ASCII, and of none before it.
func specialBytes(word uint64) uint64 {
	// The XOR turns the quote (0x22) into 0x20, next to the control characters.
	quoteOrControl := (word ^ lowBits*0x02) - lowBits*0x21
	backslash := (word ^ lowBits*'\\') - lowBits
	return (quoteOrControl | backslash | word) & highBits
}

var errUnclosedString = errors.New("string is never closed")

// string ::= '"' ( character | escape )* '"'
func (s *scanner) string(start int) (end int, escaped bool) {
	text, i := s.text, start+1
	for {
		if i+8 <= len(text) {
			special := specialBytes(load8(text, i))
			if special == 0 {
				i += 8
				continue
			}
			i += bits.TrailingZeros64(special) / 8
		} else if i >= len(text) {
			s.need(i + 1)
			panic(&fault{start, errUnclosedString})
		}
		switch c := text[i]; {
		case c == '"':
			return i + 1, escaped
		case c == '\\':
			i, escaped = s.escape(i), true
		case c < ' ':
			panic(controlFault(i, c))
		default:
			i = s.character(i)
		}
	}
}

// stringPart passes the least of a string that can be decoded on its own, or
// eight plain bytes.
func (s *scanner) stringPart(i int) int {
	switch c := s.text[i]; {
	case i+8 <= len(s.text) && specialBytes(load8(s.text, i)) == 0:
		return i + 8
	case c < ' ':
		panic(controlFault(i, c))
	case c != '\\':
		return s.character(i)
	}
	end := s.escape(i)
	if s.need(end + 1); s.text[i+1] != 'u' || s.peek(end) != '\\' {
		return end
	}
	s.escape(end) // it may be the second half of a pair
	_, rest := codePoint(s.text[i+len(`\u`):])
	return len(s.text) - len(rest)
}

func controlFault(i int, c byte) *fault {
	if c == '\n' || c == '\r' {
		return &fault{i, errors.New(`line ends inside a string; close it, or write \n`)}
	}
	return &fault{i, fmt.Errorf(`control character in a string; write \u%04x`, c)}
}

// The letters of the short escapes, and what they stand for.
const (
	escapeLetters = `"\/bfnrt`
	escapeBytes   = "\"\\/\b\f\n\r\t"
)

// escape ::= '\' ( one of escapeLetters | 'u' hex hex hex hex )
func (s *scanner) escape(i int) int {
	if s.peek(i+1) != 'u' {
		if strings.IndexByte(escapeLetters, s.peek(i+1)) < 0 {
			panic(s.unexpected(i+1, `one of "\/bfnrtu after a backslash`))
		}
		return i + 2
	}
	for n := i + 2; n < i+6; n++ {
		if c := s.peek(n); c-'0' > 9 && c|0x20-'a' > 5 {
			panic(s.unexpected(n, "a hexadecimal digit"))
		}
	}
	return i + 6
}

// appendUnescaped decodes the inside of a string that the scanner has passed.
func appendUnescaped(dst []byte, text string) []byte {
	for {
		plain, rest, found := strings.Cut(text, `\`)
		if dst = append(dst, plain...); !found {
			return dst
		}
		if rest[0] != 'u' {
			dst, text = append(dst, escapeBytes[strings.IndexByte(escapeLetters, rest[0])]), rest[1:]
			continue
		}
		var r rune
		r, text = codePoint(rest[1:])
		dst = utf8.AppendRune(dst, r) // half a surrogate pair becomes U+FFFD
	}
}

// codePoint decodes the digits after \u, and the second half of a pair.
func codePoint(text string) (r rune, rest string) {
	r, rest = hex4(text), text[4:]
	if utf16.IsSurrogate(r) && strings.HasPrefix(rest, `\u`) {
		if pair := utf16.DecodeRune(r, hex4(rest[2:])); pair != utf8.RuneError {
			return pair, rest[6:]
		}
	}
	return r, rest
}

func hex4(text string) rune {
	n, _ := strconv.ParseUint(text[:4], 16, 16) // the scanner has checked the digits
	return rune(n)
}
