package plurnk

import "strings"

// An Option adjusts a function of this package. [WithLimits] applies to all of
// them. The others are reading options, which apply to [ParseWith], [NewStream],
// [Items] and [Doubts].
type Option func(*settings)

type settings struct {
	limits Limits
	reading
}

// reading holds the reading options. Its zero value is the strict language.
type reading struct {
	tolerant   bool
	skipFences bool
	tags       *[]tagPair // a pointer keeps settings comparable, as it was released
}

func (r *reading) reasoningTags() []tagPair {
	if r.tags == nil {
		return nil
	}
	return *r.tags
}

// A tagPair is a tag such as "<think>" and its closer, "</think>".
type tagPair struct {
	opening, closing string
}

// WithLimits replaces the default limits.
func WithLimits(limits Limits) Option {
	return func(s *settings) { s.limits = limits }
}

// Tolerant accepts the small liberties that models take:
//
//   - One line end straight after the body's ":" is no part of the body.
//   - A path, a matcher or a destination loses the whitespace around it.
//   - Slots come in any order, spaces may follow a comma, and <1,5> is <1-5>.
//   - An opener that is only mentioned, as in `<<READ`, is text. That is one with
//     a backtick or a quote straight after it, or with ">", "|" or "," after it
//     and any spaces.
//   - A matcher that is malformed as a glob, such as []byte or a[i-1], is kept, so
//     that it can be looked for as plain text. [Matcher.Compile] still refuses it.
func Tolerant() Option {
	return func(s *settings) { s.tolerant = true }
}

// SkipReasoning takes a model's reasoning for text, whatever it holds. Reasoning
// runs from a tag such as <think> to its closer, or to the end of the input. The
// tags are named without their brackets; the default is "think" and "thinking".
// A tag opens nothing inside a statement, or between two backticks.
func SkipReasoning(tags ...string) Option {
	if len(tags) == 0 {
		tags = []string{"think", "thinking"}
	}
	pairs := make([]tagPair, len(tags))
	for i, tag := range tags {
		name := strings.Trim(tag, "<>")
		pairs[i] = tagPair{"<" + name + ">", "</" + name + ">"}
	}
	return func(s *settings) { s.tags = &pairs }
}

// SkipFences takes a fenced Markdown code block for text, whatever it holds. A
// fence inside a statement opens nothing.
func SkipFences() Option {
	return func(s *settings) { s.skipFences = true }
}

func settingsOf(opts []Option) settings {
	if len(opts) == 0 {
		return settings{limits: Limits{}.withDefaults()} // s below would be allocated
	}
	var s settings
	for _, apply := range opts {
		if apply != nil {
			apply(&s)
		}
	}
	s.limits = s.limits.withDefaults()
	return s
}

func limitsOf(opts []Option) Limits { return settingsOf(opts).limits }
