package plurnk

import (
	"errors"
	"fmt"

	"github.com/triglot/triglot/internal/ecmaregex"
	"github.com/triglot/triglot/internal/glob"
	"github.com/triglot/triglot/internal/xpath"
	"github.com/triglot/triglot/plurnk/internal/jsonpath"
)

// A Match is one thing that a matcher selected.
type Match struct {
	// Text is the substring or the line. For an XML element or a JSON array,
	// object or number it is the source text, for an HTML element its markup as
	// a browser would write it, and for other nodes their value.
	Text string `json:"text"`

	// Line is where the match starts, from 1. It is 0 for a value that an
	// XPath computed.
	Line int `json:"line"`
}

// Match returns what the matcher selects in content, and nil if nothing.
//
// A literal finds its first occurrence. A regex finds its first match, or all
// with the g flag. A glob selects the lines that it matches whole. XPath selects
// nodes of XML or of an HTML page, and JSONPath values of JSON, which may have
// comments. Both fail with [ErrContent] on any other content. The empty Matcher
// selects all of content as one match.
//
// A search that is too slow or too large fails with [ErrLimit].
func (m Matcher) Match(content string, opts ...Option) ([]Match, error) {
	compiled, err := m.Compile(opts...)
	if err != nil {
		return nil, err
	}
	return compiled.Match(content)
}

// A CompiledMatcher is a [Matcher] prepared for use on many contents.
type CompiledMatcher struct {
	search search // nil selects everything
	limits Limits
}

// A search adds the matches in content to found.
type search func(content string, found *matches) error

// Compile checks the matcher as [Parse] does, and prepares it.
func (m Matcher) Compile(opts ...Option) (*CompiledMatcher, error) {
	limits := limitsOf(opts)
	if err := m.check(&limits); err != nil {
		return nil, err
	}
	search, err := m.compile(&limits)
	if err != nil {
		return nil, patternError(string(m.Dialect()), err, &limits)
	}
	return &CompiledMatcher{search: search, limits: limits}, nil
}

func (m Matcher) compile(limits *Limits) (search, error) {
	switch dialect := m.Dialect(); {
	case m == "":
		return nil, nil
	case m.isLiteral():
		return literalSearch(string(m)), nil
	case dialect == DialectGlob:
		g, err := glob.Compile(string(m))
		return globSearch(g), err
	case dialect == DialectRegex:
		pattern, flags, _ := m.Regex()
		re, err := ecmaregex.Compile(pattern, flags, limits.MaxMatchTime)
		return regexSearch(re), err
	case dialect == DialectXPath:
		x, err := xpath.Compile(string(m), xpathLimits(limits))
		return xpathSearch(x), err
	}
	path, err := jsonpath.Compile(string(m), limits.MaxPatternDepth)
	return jsonpathSearch(path), err
}

// Match is [Matcher.Match].
func (c *CompiledMatcher) Match(content string) ([]Match, error) {
	if c.search == nil {
		return []Match{{Text: content, Line: 1}}, nil
	}
	found := newMatches(&c.limits)
	switch err := c.search(content, found); {
	case errors.Is(err, ecmaregex.ErrTimeout), errors.Is(err, glob.ErrTimeout), errors.Is(err, jsonpath.ErrTimeout):
		return nil, found.tooSlow()
	case errors.Is(err, jsonpath.ErrTooMany):
		return nil, found.tooMany()
	case errors.Is(err, xpath.ErrTooLong):
		return nil, fmt.Errorf("%w: %w", ErrLimit, err)
	case err != nil:
		return nil, err
	}
	return found.list, nil
}
