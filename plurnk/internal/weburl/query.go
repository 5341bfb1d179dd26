package weburl

import (
	"net/url"
	"strings"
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
