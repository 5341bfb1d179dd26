package plurnk

import (
	"fmt"
	"net/url"

	"github.com/triglot/triglot/plurnk/internal/weburl"
)

// A Path is the content of a path slot, or the destination of COPY or MOVE.
// To write a statement or to match paths, Raw alone is enough.
type Path struct {
	Raw string
	URL *URL // nil for a local path: one that does not begin with "scheme://"
}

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

// ParsePath reads a path as [Parse] does. The empty string gives nil.
func ParsePath(raw string, opts ...Option) (*Path, error) {
	return parsePath(raw, "path", new(limitsOf(opts)))
}

func parsePath(raw, slot string, limits *Limits) (*Path, error) {
	if raw == "" {
		return nil, nil
	}
	schemeSize := weburl.SchemeSize(raw)
	if schemeSize == 0 {
		return &Path{Raw: raw}, nil
	}
	if len(raw) > limits.MaxPatternSize {
		return nil, limitError("URL in "+slot+" is longer", "MaxPatternSize", limits.MaxPatternSize)
	}
	both := new(struct { // one allocation
		path Path
		url  URL
	})
	if err := weburl.Parse(raw, schemeSize, (*weburl.Parts)(&both.url)); err != nil {
		return nil, fmt.Errorf("invalid URL in %s: %w", slot, err)
	}
	both.path = Path{Raw: raw, URL: &both.url}
	return &both.path, nil
}

// String returns the path as written, or "" for nil.
func (p *Path) String() string {
	if p == nil {
		return ""
	}
	return p.Raw
}
