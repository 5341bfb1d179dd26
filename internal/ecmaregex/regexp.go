// Package ecmaregex checks and runs ECMAScript regular expressions.
//
// A pattern is accepted exactly where Node 20 accepts it, properties of strings
// such as \p{RGI_Emoji} aside. It is translated for the standard library's
// linear-time engine where that gives the same answer, and otherwise for
// regexp2, which backtracks. Text is matched by code point, with or without the
// u flag.
//
// regexp2 learns the time from a goroutine of its own. WebAssembly never
// interrupts one goroutine for another, so there its time limit does not fire.
package ecmaregex

import (
	"errors"
	"fmt"
	"iter"
	"strings"
	"sync"
	"time"
)

// ErrTimeout reports a match that used up its time, or its room to backtrack.
var ErrTimeout = errors.New("regex takes too long to match")

// A SyntaxError says what is wrong with a pattern or its flags.
type SyntaxError struct {
	Reason string
}

func (e *SyntaxError) Error() string { return e.Reason }

// A Span is the byte range of a match.
type Span struct {
	Start, End int
}

// A Regexp is a compiled pattern, safe for concurrent use.
type Regexp struct {
	flags        flags
	traits       traits
	timeout      time.Duration
	size         int
	linear       *linearEngine // nil where it cannot run the pattern
	backtracking func() (*backtrackingEngine, error)
}

// Check reports whether a pattern and its flags are valid, without compiling.
func Check(pattern, flagLetters string) error {
	_, err := analyse(pattern, Options{Flags: flagLetters})
	return err
}

// Compile prepares a pattern. Each call of Match or Find gives up after about
// timeout; zero means never.
func Compile(pattern, flagLetters string, timeout time.Duration) (*Regexp, error) {
	return CompileWith(pattern, Options{Flags: flagLetters, Timeout: timeout})
}

// CompileWhole prepares a pattern that must match the whole text.
func CompileWhole(pattern string, timeout time.Duration) (*Regexp, error) {
	return CompileWith(pattern, Options{Whole: true, Timeout: timeout})
}

// Options say how to compile a pattern.
type Options struct {
	Flags      string        // as after a regex literal
	Whole      bool          // the pattern must match the whole text
	Properties bool          // \p{…} is a Unicode property even without the u flag
	Timeout    time.Duration // as for Compile
}

// CompileWith is [Compile] with more options.
func CompileWith(pattern string, options Options) (*Regexp, error) {
	checked, err := analyse(pattern, options)
	if err == nil && options.Whole { // only now, or the wrapping would mend `a)(b`
		checked, err = analyse("^(?:"+pattern+")$", options)
	}
	if err != nil {
		return nil, err
	}
	timeout := options.Timeout
	re := &Regexp{
		flags:   checked.flags,
		traits:  checked.traits,
		timeout: timeout,
		size:    len(checked.pattern) + checked.traits.properties*propertySize,
		linear:  newLinearEngine(checked, timeout),
		backtracking: sync.OnceValues(func() (*backtrackingEngine, error) {
			return newBacktrackingEngine(checked, timeout)
		}),
	}
	if re.linear != nil {
		re.size += re.linear.size
	} else if _, err := re.backtracking(); err != nil {
		return nil, err
	}
	return re, nil
}

// propertySize is what the table of a large Unicode property adds to Size.
const propertySize = 128

// Size estimates the compiled pattern in instructions of about 100 bytes, for
// callers that hold many. A counted repeat makes it far more than the length.
func (re *Regexp) Size() int { return re.size }

// Match reports whether s holds a match.
func (re *Regexp) Match(s string) (bool, error) {
	switch {
	case re.flags.sticky:
		spans, err := re.find(s, false)
		return len(spans) > 0, err
	case re.linearSuits(s):
		return re.linear.match(s)
	}
	engine, err := re.backtracking()
	if err != nil {
		return false, err
	}
	return engine.match(s)
}

// Find returns every match in s under the g flag, and else the first.
func (re *Regexp) Find(s string) ([]Span, error) {
	return re.find(s, re.flags.global)
}

func (re *Regexp) find(s string, all bool) (spans []Span, err error) {
	matches, err := re.matches(s)
	if err != nil {
		return nil, err
	}
	clock, next := startClock(re.timeout), 0
	for span, err := range matches {
		if err != nil {
			return nil, err
		}
		if re.flags.sticky && span.Start != next {
			break
		}
		spans = append(spans, span)
		if !all {
			break
		}
		if clock.expired() {
			return nil, timedOut(re.timeout)
		}
		next = resumeAfter(s, span)
	}
	return spans, nil
}

func (re *Regexp) matches(s string) (iter.Seq2[Span, error], error) {
	if re.linearSuits(s) {
		if !re.traits.repeatsEmpty {
			return re.linear.matches(s), nil
		}
		// The engines agree on whether it matches, though not on how far.
		if found, err := re.linear.match(s); !found {
			return func(func(Span, error) bool) {}, err
		}
	}
	engine, err := re.backtracking()
	if err != nil {
		return nil, err
	}
	return engine.matches(s), nil
}

// linearSuits reports whether the linear engine gives the right answer on s. Its
// ^ and $ know no line end but LF.
func (re *Regexp) linearSuits(s string) bool {
	return re.linear != nil && (!re.traits.lineAnchors || !strings.ContainsAny(s, "\r\u2028\u2029"))
}

func timedOut(timeout time.Duration) error {
	return fmt.Errorf("%w (over %v)", ErrTimeout, timeout)
}

// A clock tells when a time limit has passed. The zero clock never does.
type clock struct {
	deadline time.Time
}

func startClock(timeout time.Duration) clock {
	if timeout <= 0 {
		return clock{}
	}
	return clock{time.Now().Add(timeout)}
}

func (c clock) expired() bool {
	return !c.deadline.IsZero() && time.Until(c.deadline) < 0
}
