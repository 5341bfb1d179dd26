package plurnk

import (
	"errors"
	"fmt"
	"strings"

	"github.com/triglot/triglot/internal/ecmaregex"
	"github.com/triglot/triglot/internal/glob"
	"github.com/triglot/triglot/internal/xpath"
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

// A Matcher is the body of FIND, READ, SHOW or HIDE, as it is written. The empty
// Matcher stands for no body, and selects everything.
type Matcher string

// Dialect returns the matcher's language.
func (m Matcher) Dialect() Dialect {
	switch {
	case strings.HasPrefix(string(m), "//"):
		return DialectXPath
	case strings.HasPrefix(string(m), "/"):
		return DialectRegex
	case strings.HasPrefix(string(m), "$"):
		return DialectJSONPath
	}
	return DialectGlob
}

// Regex divides "/pattern/flags" at the first slash that is not escaped. For a
// matcher of any other form, ok is false.
func (m Matcher) Regex() (pattern, flags string, ok bool) {
	if m.Dialect() != DialectRegex {
		return "", "", false
	}
	for i := 1; i < len(m); i++ {
		switch m[i] {
		case '\\':
			i++
		case '/':
			return string(m[1:i]), string(m[i+1:]), true
		}
	}
	return "", "", false
}

func (m Matcher) isLiteral() bool { return m.Dialect() == DialectGlob && glob.IsLiteral(string(m)) }

var errPatternTooDeep = errors.New("nested too deeply")

func (m Matcher) check(limits *Limits) (err error) {
	dialect := m.Dialect()
	switch {
	case m == "" || m.isLiteral():
	case len(m) > limits.MaxPatternSize:
		return limitError(string(dialect)+" is longer", "MaxPatternSize", limits.MaxPatternSize)
	case dialect == DialectXPath:
		err = xpath.Check(string(m), xpathLimits(limits))
	case dialect == DialectJSONPath:
		err = jsonpath.Check(string(m), limits.MaxPatternDepth)
	case dialect == DialectRegex:
		err = m.checkRegex(limits)
	default:
		err = checkGlob(string(m), limits)
	}
	if err != nil {
		return patternError(string(dialect), err, limits)
	}
	return nil
}

func (m Matcher) checkRegex(limits *Limits) error {
	pattern, flags, ok := m.Regex()
	if !ok {
		return errors.New("missing closing '/'")
	}
	if nesting(pattern, '(', ')') > limits.MaxPatternDepth {
		return errPatternTooDeep
	}
	return ecmaregex.Check(pattern, flags)
}

func checkGlob(pattern string, limits *Limits) error {
	if nesting(pattern, '{', '}') > limits.MaxPatternDepth {
		return errPatternTooDeep
	}
	return glob.Check(pattern)
}

func xpathLimits(limits *Limits) xpath.Limits {
	return xpath.Limits{Length: limits.MaxPatternSize, Depth: limits.MaxPatternDepth}
}

func patternError(what string, err error, limits *Limits) error {
	switch {
	case errors.Is(err, xpath.ErrTooLong):
		return fmt.Errorf("%w: %s has %w", ErrLimit, what, err) // no field of Limits raises this one
	case errors.Is(err, errPatternTooDeep), errors.Is(err, xpath.ErrTooDeep), errors.Is(err, jsonpath.ErrTooDeep):
		return limitError(what+" nests deeper", "MaxPatternDepth", limits.MaxPatternDepth)
	}
	return fmt.Errorf("invalid %s: %w", what, err)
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
