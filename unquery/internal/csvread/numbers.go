package csvread

import (
	"math"
	"math/bits"
	"strings"

	"github.com/triglot/triglot/unquery/internal/value"
)

func startsLikeNumber(cell string) bool { return cell != "" && (cell[0] == '-' || isDigit(cell[0])) }

func isDigit(c byte) bool { return c-'0' <= 9 }

func skipDigits(text string) string {
	for text != "" && isDigit(text[0]) {
		text = text[1:]
	}
	return text
}

// mostDigits is how many digits always fit in a uint64.
const mostDigits = 19

var powersOfTen = [mostDigits]uint64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
}

// shortNumber reads the commonest numbers in one pass: those with no exponent,
// no thousands marks and at most 19 digits. It gives what value.ParseNumber
// would, or null.
func shortNumber(cell string, mark decimalMark) value.Value {
	digits, isNegative := cell, cell[0] == '-'
	if isNegative {
		digits = cell[1:]
	}
	n, i := addDigits(0, digits, 0)
	switch {
	case i == 0 || i >= mostDigits || digits[0] == '0' && i > 1:
		return value.Value{}
	case i == len(digits) && isNegative:
		return value.NewInt(-int64(n))
	case i == len(digits):
		return value.NewInt(int64(n))
	}
	places := len(digits) - i - 1
	if digits[i] != byte(mark) || mark == bothMarks || places == 0 || i+places > mostDigits {
		return value.Value{}
	}
	if n, i = addDigits(n, digits, i+1); i < len(digits) {
		return value.Value{}
	}
	// Below 2^53 both are exact as floats, so the division rounds just once.
	f := float64(int64(n)) / float64(int64(powersOfTen[places]))
	if n >= 1<<53 {
		f = quotient(n, powersOfTen[places])
	}
	if isNegative {
		f = -f
	}
	return value.NewFloat(f)
}

// addDigits appends the digits at text[i] to n, and returns where they end.
func addDigits(n uint64, text string, i int) (uint64, int) {
	for ; i < len(text) && isDigit(text[i]); i++ {
		n = n*10 + uint64(text[i]-'0')
	}
	return n, i
}

// quotient returns the float nearest to n/d. Neither may be 0.
func quotient(n, d uint64) float64 {
	// Scale both to 64 bits, and divide to 62 or 63. A remainder sets the last
	// bit, so that the conversion to 53 bits does not take the rest for a tie.
	nShift, dShift := bits.LeadingZeros64(n), bits.LeadingZeros64(d)
	n, d = n<<nShift, d<<dShift
	q, remainder := bits.Div64(n>>2, n<<62, d)
	return math.Ldexp(float64(int64(q|min(remainder, 1))), dShift-nShift-62)
}

// commaNumber reads a number with a decimal comma, points between thousands,
// or both.
func commaNumber(cell string) (value.Value, bool) {
	if !startsLikeNumber(cell) {
		return value.Value{}, false
	}
	whole, fraction, hasComma := strings.Cut(cell, ",")
	switch {
	case isGrouped(whole, '.'):
		whole = strings.ReplaceAll(whole, ".", "")
	case !hasComma:
		return value.Value{}, false
	}
	if hasComma {
		whole += "." + fraction
	}
	return value.ParseNumber(whole)
}

// isGrouped reports whether text is an integer with mark between its thousands.
func isGrouped(text string, mark byte) bool {
	text = strings.TrimPrefix(text, "-")
	if len(text) < len("1,000") || len(text)%4 == 0 || text[0] == '0' {
		return false
	}
	for i := range len(text) {
		if atMark := (len(text)-i)%4 == 0; atMark && text[i] != mark || !atMark && !isDigit(text[i]) {
			return false
		}
	}
	return true
}

// doubtfulMark returns the mark in a cell such as 1,234 or 1.234, which could be
// a fraction or thousands. It returns 0 for any other cell.
func doubtfulMark(cell string) byte {
	digits := strings.TrimPrefix(cell, "-")
	if len(digits) < len("1,000") || len(digits) > len("100,000") {
		return 0
	}
	if mark := digits[len(digits)-len(",000")]; (mark == ',' || mark == '.') && isGrouped(cell, mark) {
		return mark
	}
	return 0
}

// isLongInteger reports whether a number is an integer that does not fit in 64
// bits. As a float it would lose digits.
func isLongInteger(number string) bool {
	digits, largest := number, "9223372036854775807"
	if number[0] == '-' {
		digits, largest = number[1:], "9223372036854775808"
	}
	isLarger := len(digits) > len(largest) || len(digits) == len(largest) && digits > largest
	return isLarger && skipDigits(digits) == ""
}

// isBareExponent reports whether a number is like 12E3, with no point and no
// sign, so that it could just as well be a code.
func isBareExponent(number string) bool {
	rest := skipDigits(number)
	return len(rest) > 1 && (rest[0] == 'e' || rest[0] == 'E') && isDigit(rest[1])
}
