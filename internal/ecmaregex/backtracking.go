package ecmaregex

import (
	"errors"
	"fmt"
	"iter"
	"time"

	"github.com/dlclark/regexp2/v2"
)

// maxBacktrackSlots is 64 MB. The library's default fails on `(?:a|b)*` over
// a few pages of text.
const maxBacktrackSlots = 8 << 20

// backtrackingEngine runs a pattern on regexp2.
type backtrackingEngine struct {
	re *regexp2.Regexp
}

func newBacktrackingEngine(pattern analysis, timeout time.Duration) (engine *backtrackingEngine, err error) {
	defer recoverAs(&err)
	options := regexp2.ECMAScript
	if pattern.flags.unicode {
		options |= regexp2.Unicode
	}
	// The translation spells out every case of a letter, but cannot do so for
	// a backreference, a property or \b.
	if pattern.flags.ignoreCase && (pattern.flags.unicode || pattern.traits.backreferences) {
		options |= regexp2.IgnoreCase
	}
	re, err := regexp2.Compile(pattern.translate(backtrackingSyntax), options, regexp2.OptionMaxBacktrackingStackSize(maxBacktrackSlots))
	if err != nil {
		// Its message quotes the translation, which the author would not know.
		return nil, &SyntaxError{"pattern is too complex"}
	}
	if timeout > 0 {
		re.MatchTimeout = timeout
	}
	return &backtrackingEngine{re}, nil
}

func (e *backtrackingEngine) match(s string) (found bool, err error) {
	defer recoverAs(&err)
	found, err = e.re.MatchString(s)
	return found, e.explain(err)
}

func (e *backtrackingEngine) matches(s string) iter.Seq2[Span, error] {
	return func(yield func(Span, error) bool) {
		match, err := e.next(s, nil)
		for ; match != nil; match, err = e.next(s, match) {
			start, length := match.ByteRange()
			if !yield(Span{start, start + length}, nil) {
				return
			}
		}
		if err != nil {
			yield(Span{}, err)
		}
	}
}

func (e *backtrackingEngine) next(s string, previous *regexp2.Match) (match *regexp2.Match, err error) {
	defer recoverAs(&err)
	if previous == nil {
		match, err = e.re.FindStringMatch(s)
	} else {
		match, err = e.re.FindNextMatch(previous)
	}
	return match, e.explain(err)
}

func (e *backtrackingEngine) explain(err error) error {
	switch {
	case errors.Is(err, regexp2.ErrMatchTimeout):
		return timedOut(e.re.MatchTimeout)
	case errors.Is(err, regexp2.ErrBacktrackingStackLimit):
		return fmt.Errorf("%w (it backtracks too deeply)", ErrTimeout)
	}
	return err
}

// isProperty reports whether \p{name} is a property of characters.
func isProperty(name string) bool {
	_, err := regexp2.Compile(`\p{`+name+`}`, regexp2.ECMAScript|regexp2.Unicode)
	return err == nil
}

func recoverAs(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("regex engine failed: %v", cause)
	}
}
