package jsonread

import (
	"errors"
	"fmt"
	"strings"

	"github.com/triglot/triglot/unquery/internal/value"
)

// number ::= '-'? int fraction? exponent?
func (s *scanner) number(start int) (end int, integer bool) {
	end, integer = value.ScanNumber(s.text, start)
	if end < 0 {
		s.refuseNonFinite(start)
	}
	switch {
	case end == ^start:
		panic(s.unexpected(start, "a value"))
	case end < 0:
		panic(s.unexpected(^end, "a digit"))
	}
	s.need(end + 1)
	if text := s.text[start:end]; mayOverflow(text, integer) && value.Number(text, integer).IsNull() {
		panic(&fault{start, errors.New("number is too large for a 64-bit float")})
	}
	return end, integer
}

// refuseNonFinite names the words that Python and JavaScript write for numbers
// that JSON lacks, if one is at i.
func (s *scanner) refuseNonFinite(i int) {
	rest := s.text[i:]
	for _, word := range [...]string{"NaN", "-NaN", "Infinity", "-Infinity", "+Infinity"} {
		if strings.HasPrefix(rest, word) {
			panic(&fault{i, fmt.Errorf("%s is not a JSON number; write null in its place", word)})
		}
		if strings.HasPrefix(word, rest) {
			s.need(i + len(word))
		}
	}
}

// mayOverflow reports whether a number is very long, or has an exponent that
// may be.
func mayOverflow(number string, integer bool) bool {
	if len(number) > 200 {
		return true
	}
	for i := len(number) - 1; !integer && number[i] != '.'; i-- {
		if number[i] > '9' {
			return true
		}
	}
	return false
}

// checkedNumber converts a number that is known to be sound.
func checkedNumber(text string) value.Value {
	const alwaysFits = 18 // digits
	n := int64(0)
	for i := range len(text) {
		digit := text[i] - '0'
		if digit > 9 || i == alwaysFits {
			_, integer := value.ScanNumber(text, 0)
			return value.Number(text, integer)
		}
		n = 10*n + int64(digit)
	}
	return value.NewInt(n)
}
