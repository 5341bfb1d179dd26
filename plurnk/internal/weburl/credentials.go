package weburl

import (
	"strings"

	whatwg "github.com/nlnwa/whatwg-url/url"
)

// cutCredentials empties the part of a URL before its host's "@", on which the
// library takes quadratic time, and returns what stood there.
func cutCredentials(raw string) (rest, username, password string) {
	scheme, authority, _ := strings.Cut(raw, "://")
	scheme = strings.ToLower(scheme)
	ends := "/?#"
	if _, special := specialPort(scheme); special {
		authority, ends = strings.TrimLeft(authority, "/\\\t\n\r"), `/?#\`
	}
	start := len(raw) - len(authority)
	if end := strings.IndexAny(authority, ends); end >= 0 {
		authority = authority[:end]
	}
	at := strings.LastIndexByte(authority, '@')
	if at < 0 || scheme == "file" {
		return raw, "", ""
	}
	username, password, _ = strings.Cut(authority[:at], ":")
	set := whatwg.UserInfoPercentEncodeSet
	return raw[:start] + raw[start+at:], percentEncode(username, set), percentEncode(password, set)
}
