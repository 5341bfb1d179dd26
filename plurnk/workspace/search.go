package workspace

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/triglot/triglot/plurnk"
	"github.com/triglot/triglot/plurnk/internal/lines"
)

// A search is a matcher as the workspace uses it. A text matcher, which is a
// literal, a glob or a regex, selects whole lines; XPath and JSONPath select nodes.
type search struct {
	matcher   plurnk.Matcher
	compiled  *plurnk.CompiledMatcher // nil for plain text
	firstOnly bool                    // it is a regex with no g flag
	maxLine   int                     // a longer line is shown only around its match
}

// A hit is a line or a node that a search selects.
type hit struct {
	line  int // 0 for a value that an XPath computed
	text  string
	match int // counts the matches; a match over several lines has several hits
}

func (t *turn) newSearch(m plurnk.Matcher) (*search, error) {
	s := &search{matcher: m, maxLine: t.reply.maxContent() / 2}
	if _, flags, ok := m.Regex(); ok && !strings.Contains(flags, "g") {
		// Find them all: the first may be outside the marked lines.
		m, s.firstOnly = m+"g", true
	}
	isGlob := m.Dialect() == plurnk.DialectGlob
	if isGlob && !plurnk.Path(m).IsGlob() {
		return s, nil
	}
	var err error
	if s.compiled, err = m.Compile(t.languageOptions()...); isGlob {
		return s, nil // a malformed glob, such as []byte, is plain text
	}
	return s, err
}

func (s *search) selectsNodes() bool {
	return s.matcher.Dialect() == plurnk.DialectXPath || s.matcher.Dialect() == plurnk.DialectJSONPath
}

// hits returns what the search selects in text, each line once.
func (s *search) hits(text string) ([]hit, error) {
	var matches []plurnk.Match
	var err error
	if s.compiled != nil {
		if matches, err = s.compiled.Match(text); err != nil {
			return nil, err
		}
	}
	switch {
	case s.selectsNodes():
		hits := make([]hit, len(matches))
		for i, m := range matches {
			hits[i] = hit{m.Line, m.Text, i}
		}
		return hits, nil
	case s.matcher.Dialect() == plurnk.DialectGlob && len(matches) == 0:
		// Code such as items[0] reads as a glob, but is meant as it stands.
		matches = findLiteral(text, string(s.matcher))
	}
	return s.wholeLines(text, matches), nil
}

// findLiteral returns the first occurrence of literal on each line.
func findLiteral(text, literal string) (matches []plurnk.Match) {
	if strings.Contains(literal, "\n") { // it stands for any kind of line end
		text = strings.ReplaceAll(text, "\r\n", "\n")
		lineEnd := cmp.Or(lines.Of(text).EndNear(0), "\n")
		literal = strings.NewReplacer("\r\n", lineEnd, "\n", lineEnd).Replace(literal)
	}
	content := lines.Of(text)
	lineAt := content.Numberer()
	for offset := 0; offset < len(text); offset = content.Skip(offset, 1) {
		skip := strings.Index(text[offset:], literal)
		if skip < 0 {
			break
		}
		offset += skip
		matches = append(matches, plurnk.Match{Text: literal, Line: lineAt(offset)})
	}
	return matches
}

// wholeLines returns the lines that the matches touch.
func (s *search) wholeLines(text string, matches []plurnk.Match) (hits []hit) {
	if len(matches) == 0 {
		return nil
	}
	content := lines.Of(text)
	next, offset := 1, 0 // the first line not yet passed, and where it starts
	for i, m := range matches {
		if m.Line > next {
			next, offset = m.Line, content.Skip(offset, m.Line-next)
		}
		last := m.Line + max(content.CountIn(m.Text), 1) - 1
		for ; next <= last && offset < len(text); next++ {
			end := content.Skip(offset, 1)
			hits = append(hits, hit{next, s.shorten(content.TrimEnd(text[offset:end]), m.Text), i})
			offset = end
		}
	}
	return hits
}

// shorten keeps a line of a minified file from filling the reply.
func (s *search) shorten(line, match string) string {
	const around = 200
	if len(line) <= s.maxLine {
		return line
	}
	at := max(strings.Index(line, match), 0)
	start, end := max(at-around, 0), min(at+min(len(match), s.maxLine/2)+around, len(line))
	return fmt.Sprintf("…%s… [bytes %d-%d of a line of %d]", strings.ToValidUTF8(line[start:end], ""), start+1, end, len(line))
}
