package plurnk

import (
	"errors"
	"fmt"
	"strings"

	"github.com/triglot/triglot/internal/ecmaregex"
	"github.com/triglot/triglot/internal/glob"
	"github.com/triglot/triglot/internal/xmldoc"
	"github.com/triglot/triglot/plurnk/internal/jsonpath"
)

// A Dialect is the language of a matcher, which its first characters decide.
type Dialect string

// The four dialects.
const (
	DialectXPath    Dialect = "xpath"    // begins with "//"
	DialectRegex    Dialect = "regex"    // "/pattern/flags", as in ECMAScript
	DialectJSONPath Dialect = "jsonpath" // begins with "$"
	DialectGlob     Dialect = "glob"     // anything else; a literal if it has no *, ? or [
)

// A Matcher is the body of FIND, READ, SHOW or HIDE. The other fields follow
// from Raw, which alone is enough to write a statement or to match content.
type Matcher struct {
	Dialect Dialect
	Raw     string
	Pattern string // of a regex, between its slashes
	Flags   string // of a regex
}

// ParseMatcher reads and checks a matcher as [Parse] does. The empty string gives nil.
func ParseMatcher(raw string, opts ...Option) (*Matcher, error) {
	return parseMatcher(raw, new(limitsOf(opts)))
}

// String returns the matcher as written, or "" for nil.
func (m *Matcher) String() string {
	if m == nil {
		return ""
	}
	return m.Raw
}

func parseMatcher(raw string, limits *Limits) (*Matcher, error) {
	if raw == "" {
		return nil, nil
	}
	m := &Matcher{Dialect: dialectOf(raw), Raw: raw}
	if m.isLiteral() {
		return m, nil
	}
	if len(raw) > limits.MaxPatternSize {
		return nil, limitError(string(m.Dialect)+" is longer", "MaxPatternSize", limits.MaxPatternSize)
	}
	if err := m.check(limits); err != nil {
		return nil, patternError(string(m.Dialect), err, limits)
	}
	return m, nil
}

func dialectOf(raw string) Dialect {
	switch {
	case strings.HasPrefix(raw, "//"):
		return DialectXPath
	case strings.HasPrefix(raw, "/"):
		return DialectRegex
	case strings.HasPrefix(raw, "$"):
		return DialectJSONPath
	}
	return DialectGlob
}

func (m *Matcher) isLiteral() bool { return m.Dialect == DialectGlob && glob.IsLiteral(m.Raw) }

var errPatternTooDeep = errors.New("nested too deeply")

// check validates the matcher, and fills in the parts of a regex.
func (m *Matcher) check(limits *Limits) error {
	switch m.Dialect {
	case DialectXPath:
		return xmldoc.Check(m.Raw, xpathLimits(limits))
	case DialectJSONPath:
		return jsonpath.Check(m.Raw, limits.MaxPatternDepth)
	case DialectGlob:
		return checkGlob(m.Raw, limits)
	}
	var closed bool
	if m.Pattern, m.Flags, closed = splitRegex(m.Raw); !closed {
		return errors.New("missing closing '/'")
	}
	if nesting(m.Pattern, '(', ')') > limits.MaxPatternDepth {
		return errPatternTooDeep
	}
	return ecmaregex.Check(m.Pattern, m.Flags)
}

func checkGlob(pattern string, limits *Limits) error {
	if nesting(pattern, '{', '}') > limits.MaxPatternDepth {
		return errPatternTooDeep
	}
	return glob.Check(pattern)
}

func xpathLimits(limits *Limits) xmldoc.XPathLimits {
	return xmldoc.XPathLimits{Length: limits.MaxPatternSize, Depth: limits.MaxPatternDepth}
}

func patternError(what string, err error, limits *Limits) error {
	if errors.Is(err, errPatternTooDeep) || errors.Is(err, xmldoc.ErrTooDeep) || errors.Is(err, jsonpath.ErrTooDeep) {
		return limitError(what+" nests deeper", "MaxPatternDepth", limits.MaxPatternDepth)
	}
	return fmt.Errorf("invalid %s: %w", what, err)
}

// splitRegex divides "/pattern/flags" at the first slash that is not escaped.
func splitRegex(raw string) (pattern, flags string, closed bool) {
	for i := 1; i < len(raw); i++ {
		switch raw[i] {
		case '\\':
			i++
		case '/':
			return raw[1:i], raw[i+1:], true
		}
	}
	return "", "", false
}

// nesting returns how deeply a pair of brackets nests in a regex or a glob,
// escapes and character classes aside.
func nesting(pattern string, opening, closing byte) (maxDepth int) {
	depth, inClass := 0, false
	for i := 0; i < len(pattern); i++ {
		switch c := pattern[i]; {
		case c == '\\':
			i++
		case c == '[' || c == ']':
			inClass = c == '['
		case c == opening && !inClass:
			depth++
			maxDepth = max(maxDepth, depth)
		case c == closing && !inClass:
			depth = max(0, depth-1)
		}
	}
	return maxDepth
}
