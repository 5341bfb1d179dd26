package csvread

import (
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

// exactDigits is how many digits a float always holds exactly.
const exactDigits = 15

var powersOfTen = [exactDigits + 1]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// shortNumber reads the commonest numbers in one pass: those with no exponent
// and at most 15 digits. The digits and the power of ten are then both exact,
// so their quotient is correctly rounded. The cell must not be empty.
func shortNumber(cell string, mark decimalMark) (value.Value, bool) {
	digits, isNegative := strings.CutPrefix(cell, "-")
	if len(digits) > exactDigits+1 {
		return value.Value{}, false
	}
	n, i := addDigits(0, digits, 0)
	if i == 0 || i > 1 && digits[0] == '0' {
		return value.Value{}, false
	}
	if i == len(digits) {
		if isNegative {
			n = -n
		}
		return value.NewInt(n), true
	}
	places := len(digits) - i - 1
	if digits[i] != byte(mark) || mark == bothMarks || places == 0 {
		return value.Value{}, false
	}
	n, i = addDigits(n, digits, i+1)
	f := float64(n) / powersOfTen[places]
	if isNegative {
		f = -f
	}
	return value.NewFloat(f), i == len(digits)
}

// addDigits appends the digits at text[i] to n, and returns where they end.
func addDigits(n int64, text string, i int) (int64, int) {
	for ; i < len(text) && isDigit(text[i]); i++ {
		n = n*10 + int64(text[i]-'0')
	}
	return n, i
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
