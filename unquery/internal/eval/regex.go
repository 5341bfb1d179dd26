package eval

import (
	"errors"
	"fmt"
	"strings"

	"github.com/triglot/triglot/internal/ecmaregex"
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// maxPatternsSize bounds the compiled regexes that a template or a run holds, to
// about 100 MB. Counted repeats can make a short pattern very large.
const maxPatternsSize = 1 << 20

// pattern compiles a literal regex that must match a whole text.
func (c *compiler) pattern(at syntax.Node, source string) *ecmaregex.Regexp {
	if c.err != nil {
		return nil
	}
	re, err := ecmaregex.CompileWhole(source, c.maxRegexTime)
	if err != nil {
		c.refuse(at, err)
		return nil
	}
	if c.patternsSize += re.Size(); c.patternsSize > maxPatternsSize {
		c.refuse(at, fmt.Errorf("%w: the template's regexes compile to more than %d instructions", syntax.ErrLimit, maxPatternsSize))
	}
	return re
}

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
	maxComputedPattern  = 64 << 10 // bytes
	compileSteps        = 256      // for any pattern; they also count as its size
	stepsPerInstruction = 16
	matchSteps          = 4
	instructionsPerStep = 16 // for each byte of text
	maxStepsPerByte     = 8  // few of a large pattern's instructions are live at once
)

// patternCache holds the computed regexes of a run.
type patternCache struct {
	compiled map[string]*ecmaregex.Regexp
	size     int
}

func (c *patternCache) add(pattern string, re *ecmaregex.Regexp) {
	size := compileSteps + len(pattern) + re.Size()
	if c.compiled == nil || c.size+size > maxPatternsSize {
		*c = patternCache{compiled: map[string]*ecmaregex.Regexp{}}
	}
	c.compiled[pattern], c.size = re, c.size+size
}

func (m *machine) computedPattern(at syntax.Node, pattern string) *ecmaregex.Regexp {
	if re, ok := m.patterns.compiled[pattern]; ok {
		return re
	}
	if len(pattern) > maxComputedPattern {
		m.blame(at, fmt.Errorf("%w: a computed regex is longer than %d bytes", syntax.ErrLimit, maxComputedPattern))
	}
	pattern = strings.Clone(pattern)
	re, err := ecmaregex.CompileWhole(pattern, m.Limits.MaxRegexTime)
	if err != nil {
		m.blame(at, fmt.Errorf("computed regex %.40q: %w", pattern, err))
	}
	m.spend(compileSteps + (len(pattern)+re.Size())*stepsPerInstruction)
	m.patterns.add(pattern, re)
	return re
}

func (m *machine) matches(at syntax.Node, re *ecmaregex.Regexp, text string) bool {
	m.spend(matchSteps + len(text)*min(1+re.Size()/instructionsPerStep, maxStepsPerByte))
	m.poll() // a match can take long for its steps
	matched, err := re.Match(text)
	if errors.Is(err, ecmaregex.ErrTimeout) {
		err = LimitError("a regex takes too long to match", "MaxRegexTime", m.Limits.MaxRegexTime)
	}
	if err != nil {
		m.blame(at, err)
	}
	return matched
}
