package weburl

import (
	"strconv"
	"strings"
)

// A class is a set of the places where the standard leaves a byte unchanged.
type class uint8

const (
	letter class = 1 << iota
	inScheme
	inLowerScheme
	inDomain
	inOpaqueHost
	inPath
	inQuery // and in a fragment
)

var classes = func() (table [256]class) {
	const lower, upper, digits = "abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "0123456789"
	const name = lower + upper + digits + "-._~!$&()*+,;="
	for c, members := range map[class]string{
		letter:        lower + upper,
		inScheme:      lower + upper + digits + "+-.",
		inLowerScheme: lower + digits + "+-.",
		inDomain:      lower + digits + "-.",
		inOpaqueHost:  name,
		inPath:        name + "/:@%[]",
		inQuery:       name + "/:@%[]?",
	} {
		for _, member := range []byte(members) {
			table[member] |= c
		}
	}
	return table
}()

// span splits text after its leading bytes of class c.
func span(text string, c class) (head, rest string) {
	for i, member := range []byte(text) {
		if classes[member]&c == 0 {
			return text[:i], text[i:]
		}
	}
	return text, ""
}

// A plainURL is a valid URL that needs no normalising, other than of "." and ".."
// in its path, so its parts are substrings of it. Most URLs are plain, and reading
// them here is many times as fast as through the library.
type plainURL struct {
	scheme, host, path, query, fragment string

	port    int
	hasPort bool
}

// read reports whether text is a plain URL.
func (u *plainURL) read(text string) bool {
	scheme, rest := span(text, inLowerScheme)
	if !strings.HasPrefix(rest, "://") || classes[text[0]]&letter == 0 {
		return false
	}
	u.scheme = scheme
	defaultPort, special := specialPort(scheme)
	rest, ok := u.readHost(rest[len("://"):], special)
	if ok && strings.HasPrefix(rest, ":") {
		rest, ok = u.readPort(rest[1:], defaultPort)
	}
	if strings.HasPrefix(rest, "/") {
		u.path, rest = span(rest, inPath)
	} else if special {
		u.path = "/"
	}
	if strings.HasPrefix(rest, "?") {
		u.query, rest = span(rest[1:], inQuery)
	}
	if strings.HasPrefix(rest, "#") {
		u.fragment, rest = span(rest[1:], inQuery)
	}
	return ok && rest == ""
}

func (u *plainURL) parts() Parts {
	parts := Parts{Scheme: u.scheme, Hostname: u.host, Pathname: u.path, Search: parseQuery(u.query), Fragment: u.fragment}
	if u.hasPort {
		parts.Port = new(u.port)
	}
	return parts
}

// specialPort knows the schemes whose hosts are domains.
func specialPort(scheme string) (defaultPort int, special bool) {
	switch scheme {
	case "http", "ws":
		return 80, true
	case "https", "wss":
		return 443, true
	case "ftp":
		return 21, true
	}
	return -1, scheme == "file"
}

func (u *plainURL) readHost(text string, special bool) (rest string, ok bool) {
	if u.scheme == "file" {
		return text, strings.HasPrefix(text, "/")
	}
	if !special {
		u.host, rest = span(text, inOpaqueHost)
		return rest, true
	}
	u.host, rest = span(text, inDomain)
	// A last label that starts with a digit may make it an IPv4 address.
	last := u.host[strings.LastIndexByte(u.host, '.')+1:]
	return rest, last != "" && classes[last[0]]&letter != 0 && !strings.Contains(u.host, "xn--")
}

func (u *plainURL) readPort(text string, defaultPort int) (rest string, ok bool) {
	rest = strings.TrimLeft(text, "0123456789")
	port, err := strconv.ParseUint(text[:len(text)-len(rest)], 10, 16)
	u.port, u.hasPort = int(port), int(port) != defaultPort
	return rest, err == nil && u.host != ""
}

// mayHaveDotSegment reports whether a segment could be "." or "..", in which
// a dot may also be written %2e.
func mayHaveDotSegment(path string) bool {
	for i := 1; i < len(path); i++ {
		if path[i-1] == '/' && (path[i] == '.' || path[i] == '%') {
			return true
		}
	}
	return false
}
