package eval

import (
	"errors"
	"fmt"
	"strings"

	"github.com/triglot/triglot/internal/ecmaregex"
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// matches compiles the relation of that name.
func (c *compiler) matches(comparison *syntax.Compare) relation {
	if literal, ok := comparison.Y.(*syntax.String); ok {
		re := c.pattern(literal, literal.Value)
		return func(m *machine, a, _ value.Value) bool { return m.matches(comparison, re, a.Text()) }
	}
	return func(m *machine, a, b value.Value) bool {
		return m.matches(comparison, m.computedPattern(comparison, m.text(b)), a.Text())
	}
}

const (
	maxCachedPatterns   = 64
	maxComputedPattern  = 64 << 10
	stepsPerPatternByte = 64
	stepsPerMatch       = 4 // and one for each byte of text
)

func (m *machine) computedPattern(at syntax.Node, pattern string) *ecmaregex.Regexp {
	if re, ok := m.regexps[pattern]; ok {
		return re
	}
	if len(pattern) > maxComputedPattern {
		m.failAt(at, fmt.Errorf("%w: a computed regex is longer than %d bytes", syntax.ErrLimit, maxComputedPattern))
	}
	m.spend(len(pattern) * stepsPerPatternByte)
	pattern = strings.Clone(pattern)
	re, err := ecmaregex.CompileWhole(pattern, m.Limits.MaxRegexTime)
	if err != nil {
		m.failAt(at, fmt.Errorf("computed regex %.40q: %w", pattern, err))
	}
	if m.regexps == nil || len(m.regexps) == maxCachedPatterns {
		m.regexps = map[string]*ecmaregex.Regexp{}
	}
	m.regexps[pattern] = re
	return re
}

func (m *machine) matches(at syntax.Node, re *ecmaregex.Regexp, text string) bool {
	m.spend(stepsPerMatch + len(text))
	m.poll() // a match can take long for its steps
	matched, err := re.Match(text)
	if errors.Is(err, ecmaregex.ErrTimeout) {
		err = LimitError("a regex takes too long to match", "MaxRegexTime", m.Limits.MaxRegexTime)
	}
	if err != nil {
		m.failAt(at, err)
	}
	return matched
}
