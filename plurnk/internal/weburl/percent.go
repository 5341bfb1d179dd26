package weburl

import (
	"strconv"
	"strings"
	"unicode/utf8"

	whatwg "github.com/nlnwa/whatwg-url/url"
	"golang.org/x/text/encoding/unicode"
)

// percentEncode also drops tabs and line ends, which a URL ignores.
func percentEncode(text string, set *whatwg.PercentEncodeSet) string {
	const hex = "0123456789ABCDEF"
	out := make([]byte, 0, len(text))
	for _, c := range []byte(text) {
		switch {
		case c == '\t' || c == '\n' || c == '\r':
		case set.ByteShouldBeEncoded(c):
			out = append(out, '%', hex[c>>4], hex[c&0xf])
		default:
			out = append(out, c)
		}
	}
	return string(out)
}

// percentDecode keeps a "%" that begins no escape.
func percentDecode(text string) string {
	if !strings.Contains(text, "%") {
		return text
	}
	out := make([]byte, 0, len(text))
	for i := 0; i < len(text); i++ {
		c := text[i]
		if c == '%' && i+2 < len(text) {
			if code, err := strconv.ParseUint(text[i+1:i+3], 16, 8); err == nil {
				c, i = byte(code), i+2
			}
		}
		out = append(out, c)
	}
	return string(out)
}

// replaceInvalid writes U+FFFD for bytes that are not UTF-8, as often as a
// browser would.
func replaceInvalid(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	valid, _ := unicode.UTF8.NewDecoder().String(text) // it replaces, and so never fails
	return valid
}
