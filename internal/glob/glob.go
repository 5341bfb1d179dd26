// Package glob matches whole strings against shell-style patterns.
//
// The syntax is that of gobwas/glob (*, **, ?, [...], {a,b} and \ to escape),
// except that a class may hold several ranges and POSIX names, and that ^
// negates it as ! does. That library backtracks, so a pattern with more than
// one way to go back runs on the regexp package: no match costs more than the
// pattern's length times the text's.
package glob

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	gobwas "github.com/gobwas/glob"
)

// ErrTimeout reports a match that reached its deadline.
var ErrTimeout = errors.New("glob takes too long to match")

// A SyntaxError says what is wrong with a pattern.
type SyntaxError struct {
	Reason string
}

func (e *SyntaxError) Error() string { return e.Reason }

// A Glob is a compiled pattern, safe for concurrent use.
type Glob struct {
	size   int
	direct *gobwas.Pattern // nil where it cannot be used
	linear func() (*regexp.Regexp, error)
}

// IsLiteral reports whether a pattern has none of *, ? and [.
func IsLiteral(pattern string) bool {
	return !strings.ContainsAny(pattern, "*?[")
}

// Check reports whether a pattern is valid, more cheaply than compiling it.
func Check(pattern string) error {
	if !strings.ContainsAny(pattern, `[{\`) && utf8.ValidString(pattern) {
		return nil // it has no bracket, brace or escape to get wrong
	}
	_, _, err := parse(pattern, false)
	return err
}

// Compile prepares a pattern for plain text, in which / is not special.
func Compile(pattern string) (*Glob, error) { return compile(pattern, false) }

// CompilePath prepares a pattern for slash-separated paths. In it *, ? and a
// negated class stop at /, ** crosses it, and **/ may stand for no folder at
// all: a/**/b matches a/b, and **/b matches b.
func CompilePath(pattern string) (*Glob, error) { return compile(pattern, true) }

func compile(pattern string, paths bool) (*Glob, error) {
	outline, direct, err := parse(pattern, paths)
	if err != nil {
		return nil, err
	}
	g := &Glob{size: len(pattern)}
	g.linear = sync.OnceValues(func() (*regexp.Regexp, error) {
		return regexp.Compile(translate(outline, paths))
	})
	if outline.isSimple(paths) {
		g.direct = direct
	} else if _, err := g.linear(); err != nil {
		return nil, &SyntaxError{Reason: "pattern is too large"}
	}
	return g, nil
}

// parse checks the classes itself and leaves the rest to the library.
func parse(pattern string, paths bool) (o outline, direct *gobwas.Pattern, err error) {
	defer func() {
		if r := recover(); r != nil {
			err = &SyntaxError{Reason: fmt.Sprint("pattern cannot be compiled: ", r)}
		}
	}()
	if o, err = readOutline(pattern, paths); err != nil {
		return o, nil, err
	}
	var compiler gobwas.Compiler
	if paths {
		compiler = gobwas.Compiler{Separators: []rune{'/'}, Globstar: true}
	}
	direct, err = compiler.Compile(o.text)
	if syntaxErr, ok := errors.AsType[*gobwas.SyntaxError](err); ok {
		err = &SyntaxError{Reason: strings.ReplaceAll(syntaxErr.Reason, "`", "'")}
	}
	return o, direct, err
}

// Match reports whether the pattern matches all of s.
func (g *Glob) Match(s string) bool {
	if g.direct != nil {
		return g.direct.Match(s)
	}
	re, err := g.linear()
	return err == nil && re.MatchString(s)
}

// quickSteps is the largest product of the pattern's length and the text's that
// is sure to be matched in a fraction of a second.
const quickSteps = 1 << 24

// MatchBefore is Match, except that a long match gives up at the deadline.
func (g *Glob) MatchBefore(s string, deadline time.Time) (bool, error) {
	if g.size <= shortPattern && g.direct != nil || len(s) <= quickSteps/(g.size+1) {
		return g.Match(s), nil
	}
	re, err := g.linear()
	if err != nil {
		return false, err
	}
	reader := &timedReader{text: s, deadline: deadline}
	matched := re.MatchReader(reader)
	if reader.late {
		return false, ErrTimeout
	}
	return matched, nil
}

// shortPattern is a length at which the library is quick on any text.
const shortPattern = 64

// A timedReader ends early once its deadline has passed.
type timedReader struct {
	text     string
	deadline time.Time
	reads    int
	late     bool
}

func (r *timedReader) ReadRune() (char rune, size int, err error) {
	if r.reads++; r.reads%256 == 0 && time.Now().After(r.deadline) {
		r.late = true
	}
	if r.late || r.text == "" {
		return 0, 0, io.EOF
	}
	char, size = utf8.DecodeRuneInString(r.text)
	r.text = r.text[size:]
	return char, size, nil
}
