package plurnk

import (
	"errors"

	"github.com/triglot/triglot/internal/ecmaregex"
	"github.com/triglot/triglot/internal/glob"
	"github.com/triglot/triglot/internal/xmldoc"
	"github.com/triglot/triglot/plurnk/internal/jsonpath"
)

// A Match is one thing that a matcher selected.
type Match struct {
	// Text is the substring or the line. For an XML element or a JSON array,
	// object or number it is the source text, and for other nodes their value.
	Text string `json:"text"`

	// Line is where the match starts, from 1. It is 0 for a value that an
	// XPath computed.
	Line int `json:"line"`
}

// Match returns what the matcher selects in content, and nil if nothing.
//
// A literal finds its first occurrence. A regex finds its first match, or all
// with the g flag. A glob selects the lines that it matches whole. XPath and
// JSONPath select nodes, and fail with [ErrContent] where content is not XML or
// JSON. A nil Matcher selects all of content as one match.
//
// A search that is too slow or too large fails with [ErrLimit].
func (m *Matcher) Match(content string, opts ...Option) ([]Match, error) {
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

// Compile prepares the matcher.
func (m *Matcher) Compile(opts ...Option) (*CompiledMatcher, error) {
	compiled := &CompiledMatcher{limits: limitsOf(opts)}
	if m == nil {
		return compiled, nil
	}
	if err := m.checkRaw(); err != nil {
		return nil, err
	}
	checked, err := parseMatcher(m.Raw, &compiled.limits)
	if err != nil {
		return nil, err
	}
	if compiled.search, err = checked.compile(&compiled.limits); err != nil {
		return nil, patternError(string(checked.Dialect), err, &compiled.limits)
	}
	return compiled, nil
}

func (m *Matcher) compile(limits *Limits) (search, error) {
	switch {
	case m.isLiteral():
		return literalSearch(m.Raw), nil
	case m.Dialect == DialectGlob:
		g, err := glob.Compile(m.Raw)
		return globSearch(g), err
	case m.Dialect == DialectRegex:
		re, err := ecmaregex.Compile(m.Pattern, m.Flags, limits.MaxMatchTime)
		return regexSearch(re), err
	case m.Dialect == DialectXPath:
		x, err := xmldoc.Compile(m.Raw, xpathLimits(limits))
		return xpathSearch(x), err
	}
	path, err := jsonpath.Compile(m.Raw, limits.MaxPatternDepth)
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
	case err != nil:
		return nil, err
	}
	return found.list, nil
}
