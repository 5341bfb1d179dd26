// Package weburl divides URLs into their parts as the WHATWG URL standard does.
package weburl

import (
	"cmp"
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
	scheme, rest := span(text, inScheme)
	if !strings.HasPrefix(rest, "://") || classes[text[0]]&letter == 0 {
		return 0
	}
	return len(scheme)
}

// IsSchemeByte reports whether c may stand in a scheme after its first letter.
func IsSchemeByte(c byte) bool { return classes[c]&inScheme != 0 }

// Check returns the error that Parse would, or nil if text has no scheme.
func Check(text string) error {
	var plain plainURL
	if plain.read(text) || SchemeSize(text) == 0 {
		return nil
	}
	_, err := parseAny(text)
	return err
}

// Parse divides a text that has a scheme.
func Parse(text string) (Parts, error) {
	if plain := (plainURL{}); plain.read(text) && !mayHaveDotSegment(plain.path) {
		return plain.parts(), nil
	}
	return parseAny(text)
}

func parseAny(raw string) (parts Parts, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("cannot be read: %v", cause)
		}
	}()
	var reader hostReader
	raw, username, password := cutCredentials(replaceInvalid(raw))
	u, err := whatwg.NewParser(whatwg.WithPreParseHostFunc(reader.read)).Parse(raw)
	if err != nil {
		return Parts{}, explain(err)
	}
	parts = Parts{
		Scheme:   u.Scheme(),
		Username: username,
		Password: password,
		Hostname: cmp.Or(reader.host, u.Hostname()),
		Pathname: u.Pathname(),
		Search:   parseQuery(u.Query()),
		Fragment: u.Fragment(),
	}
	if port, err := strconv.Atoi(u.Port()); err == nil {
		parts.Port = &port
	}
	return parts, nil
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
