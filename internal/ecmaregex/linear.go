package ecmaregex

import (
	"io"
	"iter"
	"regexp"
	"strings"
	"time"
	"unicode/utf8"
)

const (
	// maxLinearSize keeps counted repeats from unrolling into a huge program.
	maxLinearSize = 100_000
	// maxLinearCount is the highest count that regexp accepts.
	maxLinearCount = 1000
	// stepTime is the most that one instruction takes on one byte of text.
	stepTime = 10 * time.Nanosecond
)

// linearEngine runs a pattern on the standard library's regexp.
type linearEngine struct {
	plain *regexp.Regexp
	// shifted matches one character and then the pattern, as group 1. regexp
	// cannot start in mid-text, and ^ and \b need to see what went before.
	shifted *regexp.Regexp
	timeout time.Duration
	size    int
}

// newLinearEngine returns nil for a pattern that regexp cannot run.
func newLinearEngine(pattern analysis, timeout time.Duration) *linearEngine {
	if pattern.traits.backtracks || pattern.size > maxLinearSize {
		return nil
	}
	source := string(pattern.translate(linearSyntax).text)
	engine := &linearEngine{timeout: timeout, size: max(pattern.size, 1)}
	var err error
	engine.plain, err = regexp.Compile(source)
	if err == nil && pattern.traits.looksBack {
		engine.shifted, err = regexp.Compile("(?s:.)(" + source + ")")
	}
	if err != nil {
		return nil // it has limits of its own, on counts and nesting
	}
	return engine
}

func (e *linearEngine) match(s string) (bool, error) {
	if !e.mayOverrun(s) {
		return e.plain.MatchString(s), nil
	}
	_, found, err := e.search(s, 0, startClock(e.timeout))
	return found, err
}

func (e *linearEngine) matches(s string) iter.Seq2[Span, error] {
	return func(yield func(Span, error) bool) {
		clock := startClock(e.timeout)
		for from := 0; from <= len(s); {
			span, found, err := e.search(s, from, clock)
			if err != nil {
				yield(Span{}, err)
			}
			if !found || !yield(span, nil) {
				return
			}
			from = resumeAfter(s, span)
		}
	}
}

// search finds the first match that starts at from or later.
func (e *linearEngine) search(s string, from int, clock clock) (span Span, found bool, err error) {
	re := e.plain
	prefix, _ := re.LiteralPrefix()
	skipped := strings.Index(s[from:], prefix)
	if skipped < 0 {
		return Span{}, false, nil
	}
	from += skipped
	if e.shifted != nil && from > 0 {
		_, size := utf8.DecodeLastRuneInString(s[:from])
		re, from = e.shifted, from-size
	}
	var offsets []int
	if e.mayOverrun(s[from:]) {
		reader := timedReader{text: s[from:], clock: clock}
		offsets = re.FindReaderSubmatchIndex(&reader)
		if reader.stopped {
			return Span{}, false, timedOut(e.timeout)
		}
	} else {
		offsets = re.FindStringSubmatchIndex(s[from:])
	}
	if offsets == nil {
		return Span{}, false, nil
	}
	last := offsets[len(offsets)-2:]
	return Span{from + last[0], from + last[1]}, true, nil
}

// mayOverrun reports whether even linear time could pass the limit on s.
func (e *linearEngine) mayOverrun(s string) bool {
	return e.timeout > 0 && time.Duration(len(s))*time.Duration(e.size)*stepTime > e.timeout
}

// resumeAfter returns where the next match may start: one character further
// after an empty match, which can be past the end of s.
func resumeAfter(s string, match Span) int {
	if match.End > match.Start {
		return match.End
	}
	_, size := utf8.DecodeRuneInString(s[match.End:])
	return match.End + max(size, 1)
}

// timedReader ends its text early when time is up: the one way to stop regexp.
type timedReader struct {
	text    string
	clock   clock
	reads   uint8
	stopped bool
}

func (r *timedReader) ReadRune() (char rune, size int, err error) {
	r.reads++
	if r.reads == 0 && r.clock.expired() {
		r.text, r.stopped = "", true
	}
	if r.text == "" {
		return 0, 0, io.EOF
	}
	char, size = utf8.DecodeRuneInString(r.text)
	r.text = r.text[size:]
	return char, size, nil
}
