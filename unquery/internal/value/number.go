package value

import (
	"bytes"
	"math"
	"strconv"
	"strings"
)

// ParseNumber reads text that is exactly one JSON number. An integer that does
// not fit 64 bits is as NewLong makes it; a number too large for a float is refused.
func ParseNumber(text string) (Value, bool) {
	end, integer := ScanNumber(text, 0)
	if end != len(text) {
		return Value{}, false
	}
	v := Number(text, integer)
	return v, !v.IsNull()
}

// ScanNumber returns the end of the JSON number that starts at text[i], and
// whether it has neither fraction nor exponent. For a malformed number the end
// is the complement (^) of the place where a digit is missing.
func ScanNumber(text string, i int) (end int, integer bool) {
	if i < len(text) && text[i] == '-' {
		i++
	}
	if i < len(text) && text[i] == '0' {
		i++
	} else if i = digits(text, i); i < 0 {
		return i, false
	}
	whole := i
	if i < len(text) && text[i] == '.' {
		if i = digits(text, i+1); i < 0 {
			return i, false
		}
	}
	if i < len(text) && text[i]|0x20 == 'e' {
		if i++; i < len(text) && (text[i] == '+' || text[i] == '-') {
			i++
		}
		i = digits(text, i)
	}
	return i, i == whole
}

// digits returns the end of the digits at text[start], or ^start for none.
func digits(text string, start int) int {
	i := start
	for i < len(text) && text[i]-'0' <= 9 {
		i++
	}
	if i == start {
		return ^start
	}
	return i
}

// Number converts text that ScanNumber has passed. It returns null for a
// number too large for a float.
func Number(text string, integer bool) Value {
	const alwaysFits = 18 // digits
	if integer && len(text) <= alwaysFits && text[0] != '-' {
		var n int64
		for i := range len(text) {
			n = n*10 + int64(text[i]-'0')
		}
		return NewInt(n)
	}
	if integer {
		if n, err := strconv.ParseInt(text, 10, 64); err == nil {
			return NewInt(n)
		}
	} else if f, ok := shortDecimal(text); ok {
		return NewFloat(f)
	}
	f, _ := strconv.ParseFloat(text, 64) // out of range gives an infinity, hence null
	if integer {
		return NewLong(strings.Clone(text), f)
	}
	return NewFloat(f)
}

// shortDecimal converts a number like 12.50. With so few digits, both 1250 and
// 100 are exact as floats, so their quotient is correctly rounded.
func shortDecimal(text string) (f float64, ok bool) {
	const exactDigits = 15
	unsigned := strings.TrimPrefix(text, "-")
	if len(unsigned) > exactDigits {
		return 0, false
	}
	var digits, scale int64
	for i := range len(unsigned) {
		switch c := unsigned[i]; {
		case c == '.':
			scale = 1
		case c-'0' <= 9:
			digits, scale = digits*10+int64(c-'0'), scale*10
		default:
			return 0, false
		}
	}
	if f = float64(digits) / float64(max(scale, 1)); len(unsigned) < len(text) {
		f = -f
	}
	return f, true
}

// format returns the Text of anything but a string.
func (v Value) format() string {
	switch v.Kind() {
	case Bool:
		return strconv.FormatBool(v.Bool())
	case Int:
		return strconv.FormatInt(v.Int(), 10)
	case Float:
		if v.IsLong() {
			return v.digits()
		}
		var buf [32]byte
		return string(appendShortest(buf[:0], v.Float()))
	}
	return ""
}

func appendShortest(dst []byte, f float64) []byte {
	format := byte('f')
	if size := math.Abs(f); size != 0 && (size < 1e-6 || size >= 1e16) {
		format = 'e'
	}
	return strconv.AppendFloat(dst, f, format, -1, 64)
}

// appendFloat writes f so that it reads back as a float.
func appendFloat(dst []byte, f float64) []byte {
	start := len(dst)
	dst = appendShortest(dst, f)
	if !bytes.ContainsAny(dst[start:], ".e") {
		dst = append(dst, ".0"...)
	}
	return dst
}
