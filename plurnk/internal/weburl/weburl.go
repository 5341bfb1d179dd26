// Package weburl divides URLs into their parts as the WHATWG URL standard does.
package weburl

import (
	"errors"
	"fmt"
	"net/url"
	"strconv"
	"strings"

	whatwgerrors "github.com/nlnwa/whatwg-url/errors"
	whatwg "github.com/nlnwa/whatwg-url/url"
)

// Parts has the fields of plurnk.URL, which documents them.
type Parts struct {
	Scheme   string
	Username string
	Password string
	Hostname string
	Port     *int
	Pathname string
	Search   url.Values
	Fragment string
}

// SchemeSize returns the length of the scheme in "scheme://...", or else 0.
func SchemeSize(text string) int {
	size := 0
	for size < len(text) && IsSchemeByte(text[size]) {
		size++
	}
	if size == 0 || classes[text[0]]&letter == 0 || !strings.HasPrefix(text[size:], "://") {
		return 0
	}
	return size
}

// IsSchemeByte reports whether c may stand in a scheme after its first letter.
func IsSchemeByte(c byte) bool { return classes[c]&inScheme != 0 }

// Parse fills in the parts of raw, whose SchemeSize the caller has found.
func Parse(raw string, schemeSize int, parts *Parts) error {
	if parsePlain(raw, schemeSize, parts) {
		return nil
	}
	return parseAny(raw, parts)
}

func parseAny(raw string, parts *Parts) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("cannot be read: %v", cause)
		}
	}()
	u, err := whatwg.Parse(replaceInvalid(raw))
	if err != nil {
		return explain(err)
	}
	*parts = Parts{
		Scheme:   u.Scheme(),
		Username: u.Username(),
		Password: u.Password(),
		Hostname: u.Hostname(),
		Pathname: u.Pathname(),
		Search:   parseQuery(u.Query()),
		Fragment: u.Fragment(),
	}
	if port, err := strconv.Atoi(u.Port()); err == nil {
		parts.Port = &port
	}
	return nil
}

// explain shortens the library's error, which quotes the standard and the URL.
func explain(err error) error {
	switch whatwgerrors.Type(err) {
	case whatwgerrors.PortOutOfRange:
		return errors.New("port is out of range")
	case whatwgerrors.PortInvalid:
		return errors.New("port is not a number")
	case whatwgerrors.HostMissing, whatwgerrors.InvalidCredentials:
		return errors.New("host is missing")
	case whatwgerrors.HostInvalidCodePoint, whatwgerrors.DomainInvalidCodePoint:
		return errors.New("host holds a forbidden character")
	default:
		return errors.New("host is malformed")
	}
}
