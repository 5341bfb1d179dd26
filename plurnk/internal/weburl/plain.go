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
	size := 0
	for size < len(text) && classes[text[size]]&c != 0 {
		size++
	}
	return text[:size], text[size:]
}

// parsePlain takes the URLs that are in normal form already, whose parts are
// substrings. It is many times as fast as the library. For any other URL it
// returns false and leaves parts undefined.
func parsePlain(raw string, schemeSize int, parts *Parts) bool {
	if parts.Scheme, _ = span(raw, inLowerScheme); len(parts.Scheme) != schemeSize {
		return false
	}
	defaultPort, special := specialPort(parts.Scheme)
	rest, ok := parts.plainHost(raw[schemeSize+len("://"):], special)
	if ok && strings.HasPrefix(rest, ":") {
		rest, ok = parts.plainPort(rest[1:], defaultPort)
	}
	if strings.HasPrefix(rest, "/") {
		parts.Pathname, rest = span(rest, inPath)
	} else if special {
		parts.Pathname = "/"
	}
	var query string
	if strings.HasPrefix(rest, "?") {
		query, rest = span(rest[1:], inQuery)
	}
	if strings.HasPrefix(rest, "#") {
		parts.Fragment, rest = span(rest[1:], inQuery)
	}
	if !ok || rest != "" || mayHaveDotSegment(parts.Pathname) {
		return false
	}
	parts.Search = parseQuery(query)
	return true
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

func (p *Parts) plainHost(text string, special bool) (rest string, ok bool) {
	if p.Scheme == "file" {
		return text, strings.HasPrefix(text, "/")
	}
	if !special {
		p.Hostname, rest = span(text, inOpaqueHost)
		return rest, true
	}
	p.Hostname, rest = span(text, inDomain)
	// A last label that starts with a digit may make it an IPv4 address.
	last := p.Hostname[strings.LastIndexByte(p.Hostname, '.')+1:]
	return rest, last != "" && classes[last[0]]&letter != 0 && !strings.Contains(p.Hostname, "xn--")
}

func (p *Parts) plainPort(text string, defaultPort int) (rest string, ok bool) {
	rest = strings.TrimLeft(text, "0123456789")
	port, err := strconv.ParseUint(text[:len(text)-len(rest)], 10, 16)
	if int(port) != defaultPort {
		p.Port = new(int(port))
	}
	return rest, err == nil && p.Hostname != ""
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
