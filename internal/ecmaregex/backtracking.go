package ecmaregex

import (
	"errors"
	"fmt"
	"iter"
	"time"

	"github.com/dlclark/regexp2/v2"
)

const (
	// maxBacktrackSlots is 64 MB. The library's default fails on `(?:a|b)*`
	// over a few pages of text.
	maxBacktrackSlots = 8 << 20
	// maxFoldedChars bounds the time to compile: under its IgnoreCase option
	// the library visits every character of every class.
	maxFoldedChars = 32 << 20
	// maxTimeout is a century. The library adds to its timeout, so one near the
	// largest Duration would overflow and expire at once.
	maxTimeout = 100 * 365 * 24 * time.Hour

	tooComplex = "pattern is too complex"
)

// backtrackingEngine runs a pattern on regexp2.
type backtrackingEngine struct {
	re *regexp2.Regexp
}

func newBacktrackingEngine(pattern analysis, timeout time.Duration) (engine *backtrackingEngine, err error) {
	defer recoverAs(&err)
	options := regexp2.ECMAScript
	if pattern.flags.unicode || pattern.traits.properties > 0 {
		options |= regexp2.Unicode
	}
	source := pattern.translate(backtrackingSyntax)
	if pattern.traits.engineFolds {
		if source.classChars > maxFoldedChars {
			return nil, &SyntaxError{tooComplex}
		}
		options |= regexp2.IgnoreCase
	}
	re, err := regexp2.Compile(string(source.text), options, regexp2.OptionMaxBacktrackingStackSize(maxBacktrackSlots))
	if err != nil {
		// Its message quotes the translation, which the author would not know.
		return nil, &SyntaxError{tooComplex}
	}
	if timeout > 0 {
		re.MatchTimeout = min(timeout, maxTimeout)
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
