package pattern

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/dlclark/regexp2/v2"
)

// A Matcher runs patterns on behalf of one goroutine, and shares one allowance
// of backtracking time among them. Once that is spent, Err says so and the
// answers mean nothing.
type Matcher struct {
	timeLeft time.Duration
	err      error
	reader   countingReader
	verdicts []verdict
}

// NewMatcher returns a Matcher that may spend the given time on backtracking.
func NewMatcher(allowance time.Duration) *Matcher {
	// regexp2 adds its limit to a clock, which must not overflow.
	return &Matcher{timeLeft: min(allowance, 1<<62)}
}

// Err names the pattern that used up the allowance, or returns nil.
func (m *Matcher) Err() error { return m.err }

// Match reports whether p matches anywhere in text, as Python's re.search does.
func (m *Matcher) Match(p *Pattern, text string) bool {
	if p.clues == nil {
		return m.search(p, text)
	}
	for i := range p.clues {
		switch m.follow(p, &p.clues[i], text) {
		case matches:
			return true
		case needsSearch:
			return m.search(p, text)
		}
	}
	return false
}

// follow looks for one clue in text.
func (m *Matcher) follow(p *Pattern, c *clue, text string) verdict {
	if !c.isAnchored() {
		if slices.ContainsFunc(c.words, func(word string) bool { return strings.Contains(text, word) }) {
			return needsSearch
		}
		return unseen
	}
	start := 0
	if c.lead == afterIndent {
		start = spaceLength(text)
	}
	for _, word := range c.words {
		if start < len(text) && text[start] == word[0] && strings.HasPrefix(text[start:], word) {
			if verdict := m.confirm(p, c, text, start+len(word)); verdict != unseen {
				return verdict
			}
		}
	}
	return unseen
}

func spaceLength(text string) int {
	for i := range len(text) {
		if c := text[i]; c > ' ' && c < utf8.RuneSelf {
			return i
		} else if c != ' ' {
			return len(text) - len(strings.TrimLeftFunc(text[i:], isSpace))
		}
	}
	return len(text)
}

// A verdict is what the clues have shown about a pattern.
type verdict uint8

const (
	unseen verdict = iota
	matches
	needsSearch
)

// confirm checks what follows a clue's word, which ends at the given offset.
func (m *Matcher) confirm(p *Pattern, c *clue, text string, end int) verdict {
	if c.endsAtBoundary && !isBoundary(text, end) {
		return unseen
	}
	for _, token := range c.tokens {
		spaces := spaceLength(text[end:])
		if m.reader.read += spaces; !strings.HasPrefix(text[end+spaces:], token) {
			return unseen
		}
		end += spaces + len(token)
	}
	switch {
	case !c.decides || p.endsEarlyOn(text):
		return needsSearch
	case c.rest == nil || m.matchRest(c, text[end:]):
		return matches
	}
	return unseen
}

func (m *Matcher) matchRest(c *clue, text string) bool {
	if c.isAnchored() {
		return c.rest.MatchString(text) // faster, and tried in one place only, so it needs no counting
	}
	m.reader.text = text
	return c.rest.MatchReader(&m.reader)
}

// A countingReader shows how much text a regexp has looked at.
type countingReader struct {
	text string
	read int
}

func (r *countingReader) ReadRune() (char rune, size int, err error) {
	if r.text == "" {
		return 0, 0, io.EOF
	}
	char, size = utf8.DecodeRuneInString(r.text)
	r.text = r.text[size:]
	r.read += size
	return char, size, nil
}

// search is Match without the clues.
func (m *Matcher) search(p *Pattern, text string) bool {
	if p.isLinearOn(text) {
		return p.linear.MatchString(text)
	}
	return m.backtrack(p, text) != nil
}

// Groups returns the byte offsets of the first match and of its groups, in the
// form of [regexp.Regexp.FindStringSubmatchIndex].
func (m *Matcher) Groups(p *Pattern, text string) []int {
	if p.isLinearOn(text) {
		return p.linear.FindStringSubmatchIndex(text)
	}
	match := m.backtrack(p, text)
	if match == nil {
		return nil
	}
	offsets := slices.Repeat([]int{-1}, 2*(p.groups+1))
	for i, group := range match.Groups() {
		if len(group.Captures) > 0 {
			start, length := group.ByteRange()
			offsets[2*i], offsets[2*i+1] = start, start+length
		}
	}
	return offsets
}

func (m *Matcher) backtrack(p *Pattern, text string) (match *regexp2.Match) {
	if m.err != nil {
		return nil
	}
	re, err := p.backtracker()
	if err == nil {
		defer p.backtrackers.Put(re)
		re.MatchTimeout = m.timeLeft
		start := time.Now()
		match, err = re.FindStringMatch(text)
		m.timeLeft -= time.Since(start)
	}
	if err != nil || m.timeLeft <= 0 {
		m.err = fmt.Errorf("the pattern %#q backtracks too much", p.source)
	}
	return match
}
