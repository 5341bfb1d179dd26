package weburl

import (
	"net/url"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

// parseQuery reads a query as URLSearchParams does, and returns nil for one with
// no pairs. net/url would refuse a ";" and a stray "%".
func parseQuery(query string) url.Values {
	if query == "" {
		return nil
	}
	var values url.Values
	for pair := range strings.SplitSeq(query, "&") {
		if pair == "" {
			continue
		}
		if values == nil {
			values = url.Values{}
		}
		name, value, _ := strings.Cut(pair, "=")
		values.Add(unescape(name), unescape(value))
	}
	return values
}

func unescape(text string) string {
	return replaceInvalid(percentDecode(strings.ReplaceAll(text, "+", " ")))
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
