package csvread

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/currency"

	"github.com/triglot/triglot/unquery/internal/value"
)

// amount reads a number as people write it, with the given decimal mark:
// $1,234.50, 15 %, (100.00), +3, .5 or 100-. The sign of a currency or of a
// percentage is dropped. It returns null for any other cell.
func amount(cell string, mark byte) value.Value {
	cell = narrow(cell)
	start, end := 0, len(cell)
	for start < end && !isDigit(cell[start]) {
		start++
	}
	for start < end && !isDigit(cell[end-1]) {
		end--
	}
	if start == end {
		return value.Value{}
	}
	// The point in Rs.5 belongs to the currency.
	if start > 0 && cell[start-1] == mark && (start == 1 || !unicode.IsLetter(rune(cell[start-2])) || cell[start-2] >= utf8.RuneSelf) {
		start--
	}
	isNegative, ok := readAffixes(cell[:start], strings.TrimPrefix(cell[end:], string(rune(mark))))
	if !ok {
		return value.Value{}
	}
	var room [40]byte
	plain := room[:0]
	if isNegative {
		plain = append(plain, '-')
	}
	whole, fraction := cell[start:end], ""
	if i := strings.IndexByte(whole, mark); i >= 0 {
		whole, fraction = whole[:i], whole[i+1:]
	}
	if plain, ok = appendWhole(plain, whole); !ok {
		return value.Value{}
	}
	if fraction != "" {
		plain = append(append(plain, '.'), fraction...)
	}
	number, _ := value.ParseNumber(string(plain))
	return number
}

// narrow turns the full-width characters of East Asian text, as in １２．５, into ASCII.
func narrow(cell string) string {
	if strings.IndexByte(cell, "！"[0]) < 0 {
		return cell
	}
	return strings.Map(func(r rune) rune {
		if '！' <= r && r <= '～' {
			return r - '！' + '!'
		}
		return r
	}, cell)
}

// appendWhole appends the part of an amount before its decimal mark, without
// leading zeros and without the marks between its thousands.
func appendWhole(dst []byte, whole string) (_ []byte, ok bool) {
	rest := skipDigits(whole)
	first := whole[:len(whole)-len(rest)]
	separator, size := utf8.DecodeRuneInString(rest)
	if !isThousandsMark(separator) {
		if first = strings.TrimLeft(first, "0"); first == "" {
			first = "0"
		}
		return append(append(dst, first...), rest...), true // rest may be an exponent
	}
	if first == "" || len(first) > 3 || first[0] == '0' {
		return dst, false
	}
	dst = append(dst, first...)
	for groups := rest[size:]; ; {
		group, more, hasMore := strings.Cut(groups, rest[:size])
		isIndian := len(group) == 2 && hasMore && separator == ',' && len(first) < 3 // 12,34,567
		if len(group) != 3 && !isIndian || skipDigits(group) != "" {
			return dst, false
		}
		if dst, groups = append(dst, group...), more; !hasMore {
			return dst, true
		}
	}
}

func isThousandsMark(r rune) bool {
	return r == ',' || r == '.' || r == '\'' || r == '’' || unicode.Is(unicode.Zs, r)
}

// readAffixes reads what stands before and after the digits of an amount. That
// may be one unit, and either one sign or a pair of brackets, which mean minus.
func readAffixes(before, after string) (isNegative, ok bool) {
	if before == "" && after == "" {
		return false, true
	}
	isPunctuation := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("+-−()", r) }
	unitBefore, unitAfter := strings.TrimFunc(before, isPunctuation), strings.TrimFunc(after, isPunctuation)
	switch {
	case unitBefore != "" && unitAfter != "":
		return false, false
	case unitBefore != "" && unitBefore != "%" && !isCurrency(unitBefore):
		return false, false
	case unitAfter != "" && unitAfter != "%" && !isCurrency(unitAfter):
		return false, false
	}
	count := func(s string) int { return strings.Count(before, s) + strings.Count(after, s) }
	minuses, pluses, brackets := count("-")+count("−"), count("+"), count("(")+count(")")
	if brackets > 0 {
		return true, brackets == 2 && minuses+pluses == 0 && strings.Contains(before, "(") && strings.Contains(after, ")")
	}
	return minuses == 1, minuses+pluses <= 1 && !strings.Contains(after, "+") // 65+ is a range
}

// isCurrency reports whether unit is a sign such as € or US$, an ISO 4217 code,
// or one of the common abbreviations.
func isCurrency(unit string) bool {
	const capitals = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	country := len(unit) - len(strings.TrimLeft(unit, capitals))
	if sign, size := utf8.DecodeRuneInString(unit[country:]); unicode.Is(unicode.Sc, sign) {
		return country <= 3 && country+size == len(unit)
	}
	if country == 3 && len(unit) == 3 {
		_, err := currency.ParseISO(unit)
		return err == nil
	}
	abbreviations := []string{"kr", "Kr", "zł", "Kč", "Ft", "Fr", "lei", "Rs", "Rp", "руб", "円", "元"}
	return slices.Contains(abbreviations, strings.TrimSuffix(unit, "."))
}

// isSpeltNumber reports whether a person would read a cell that is kept as text
// as a number. A sum would pass over it unnoticed. Digits with a leading zero,
// as in 00420, are plainly a code, and so is an address.
func isSpeltNumber(cell string) bool {
	const mostLetters = 4 // those of a currency and an exponent
	digits, letters := 0, 0
	for i := 0; i < len(cell) && letters <= mostLetters; i++ {
		if isDigit(cell[i]) {
			digits++
		} else if cell[i] >= 'A' && cell[i] <= 'z' {
			letters++
		}
	}
	if letters > mostLetters || digits == len(cell) || digits == 0 && narrow(cell) == cell {
		return false
	}
	return !amount(cell, '.').IsNull() || strings.ContainsAny(cell, ".,") && !amount(cell, ',').IsNull() && !isAddress(cell)
}
