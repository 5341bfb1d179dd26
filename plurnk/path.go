package plurnk

import (
	"fmt"
	"net/url"

	"github.com/triglot/triglot/plurnk/internal/weburl"
)

// A Path is the content of a path slot, or the destination of COPY or MOVE, as
// it is written. It is a URL if it begins with "scheme://", and else local.
type Path string

// A URL holds the parts of a path as the WHATWG URL standard divides and
// normalises them. A part that is absent is empty.
type URL struct {
	Scheme   string // in lower case, without ":"
	Username string
	Password string
	Hostname string // "notes" in known://notes/plan
	Port     *int   // nil also for the scheme's default port
	Pathname string // percent-encoded
	Search   url.Values
	Fragment string // without "#"
}

// URL returns the parts of a URL, and nil for a local path. A path that came
// from the parser has been checked, and gives no error.
func (p Path) URL() (*URL, error) {
	if weburl.SchemeSize(string(p)) == 0 {
		return nil, nil
	}
	parts, err := weburl.Parse(string(p))
	if err != nil {
		return nil, fmt.Errorf("invalid URL: %w", err)
	}
	return (*URL)(&parts), nil
}

func (p Path) check(slot string, limits *Limits) error {
	if len(p) > limits.MaxPatternSize && weburl.SchemeSize(string(p)) > 0 {
		return limitError("URL in "+slot+" is longer", "MaxPatternSize", limits.MaxPatternSize)
	}
	if err := weburl.Check(string(p)); err != nil {
		return fmt.Errorf("invalid URL in %s: %w", slot, err)
	}
	return nil
}
