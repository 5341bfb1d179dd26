package weburl

import (
	"strings"
	"unicode/utf8"

	whatwg "github.com/nlnwa/whatwg-url/url"
	"golang.org/x/net/idna"
)

// A hostReader steps in before the library reads a host, where the library
// departs from the standard. It refuses "*" and "_" in a domain that is not
// ASCII, takes "+1" for an IPv4 address, and accepts "[[::1]]". It also takes
// quadratic time on the host of a scheme that is not special.
type hostReader struct {
	host string // to stand in for the library's host, if not empty
}

const (
	// The library accepts the first of these, and names the fault in the others.
	placeholderHost = "x"
	malformedHost   = "["
	forbiddenHost   = " "

	forbiddenInHost = "\x00\t\n\r #/:<>?@[\\]^|"

	// maxUnicodeDomain is four times what DNS allows. Punycode takes quadratic time.
	maxUnicodeDomain = 1024
)

// read returns the host that the library is to see.
func (h *hostReader) read(u *whatwg.Url, host string) string {
	if strings.HasPrefix(host, "[") && strings.Count(host, "[")+strings.Count(host, "]") != 2 {
		return malformedHost
	}
	switch {
	case host == "" || host[0] == '[':
		return host
	case u.IsSpecialScheme():
		return h.domain(host)
	case strings.ContainsAny(host, forbiddenInHost):
		return forbiddenHost
	}
	h.host = percentEncode(host, whatwg.C0PercentEncodeSet)
	return placeholderHost
}

func (h *hostReader) domain(host string) string {
	domain, ok := toASCII(percentDecode(host))
	switch {
	case !ok:
		return malformedHost
	case strings.ContainsFunc(domain, isForbiddenInDomain):
		return forbiddenHost
	case endsInNumber(domain) && strings.ContainsAny(domain, "+-"):
		return malformedHost
	case endsInNumber(domain) || domain == "localhost":
		return domain
	}
	h.host = domain
	return placeholderHost
}

func toASCII(domain string) (ascii string, ok bool) {
	isASCII := !strings.ContainsFunc(domain, func(r rune) bool { return r >= utf8.RuneSelf })
	if lower := strings.ToLower(domain); isASCII && !strings.Contains(lower, "xn--") {
		return lower, true
	}
	if len(domain) > maxUnicodeDomain || !utf8.ValidString(domain) {
		return "", false
	}
	profile := idna.New(idna.MapForLookup(), idna.BidiRule(), idna.StrictDomainName(false), idna.CheckHyphens(false))
	ascii, err := profile.ToASCII(domain)
	return ascii, err == nil && ascii != ""
}

func isForbiddenInDomain(r rune) bool {
	return r <= ' ' || r == 0x7f || r == '%' || strings.ContainsRune(forbiddenInHost, r)
}

func endsInNumber(domain string) bool {
	domain = strings.TrimSuffix(domain, ".")
	last := domain[strings.LastIndexByte(domain, '.')+1:]
	if digits, isHex := strings.CutPrefix(last, "0x"); isHex {
		return strings.Trim(digits, "0123456789abcdef") == ""
	}
	return last != "" && strings.Trim(last, "0123456789") == ""
}
