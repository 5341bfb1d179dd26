// Package pattern runs regular expressions written for Python's re module.
//
// A pattern runs on package regexp wherever that gives Python's answer, and on
// regexp2, under a time limit, elsewhere. Most texts reach neither: the literal
// words that a match must contain are looked for first.
package pattern

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/dlclark/regexp2/v2"
)

const (
	maxLength = 10_000 // bytes
	// maxBacktrackSlots is 64 MB.
	maxBacktrackSlots = 8 << 20
)

// A Pattern is a compiled regular expression. It is safe for concurrent use.
type Pattern struct {
	source string
	tree   *node
	groups int
	clues  []clue // every match shows one of them; nil if nothing is known

	linear          *regexp.Regexp // nil if the pattern needs backtracking
	hasBoundary     bool
	hasFinalLineEnd bool
	// backtrackers holds *regexp2.Regexp. They cannot be shared, because the
	// time limit is one of their fields.
	backtrackers sync.Pool
}

// Compile parses a pattern in Python's syntax.
func Compile(source string) (*Pattern, error) {
	if len(source) > maxLength {
		return nil, fmt.Errorf("longer than %d bytes", maxLength)
	}
	tree, groups, err := parse(source)
	if err != nil {
		return nil, err
	}
	p := &Pattern{
		source:          source,
		tree:            tree,
		groups:          groups,
		clues:           deriveClues(tree),
		hasBoundary:     tree.has(opBoundary, opNotBoundary),
		hasFinalLineEnd: tree.has(opFinalLineEnd),
	}
	if tree.isBelow(opSpecialGroup) {
		// What regexp refuses, such as a count over 1,000, is left to regexp2.
		p.linear, _ = regexp.Compile(translate(tree, false))
	}
	if p.linear == nil {
		if _, err := p.backtracker(); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// Groups returns the number of capture groups.
func (p *Pattern) Groups() int { return p.groups }

// IsAnchored reports whether every alternative of the pattern begins with ^.
func (p *Pattern) IsAnchored() bool { return p.tree.isAnchored() }

// isLinearOn reports whether package regexp gives Python's answer for text.
func (p *Pattern) isLinearOn(text string) bool {
	return p.linear != nil && !p.endsEarlyOn(text) && (!p.hasBoundary || !strings.ContainsFunc(text, isWordBeyondASCII))
}

// endsEarlyOn reports whether a $ in the pattern could match before the end of text.
func (p *Pattern) endsEarlyOn(text string) bool {
	return p.hasFinalLineEnd && strings.HasSuffix(text, "\n")
}

func isWordBeyondASCII(r rune) bool { return r >= utf8.RuneSelf && isWord(r) }

func (p *Pattern) backtracker() (*regexp2.Regexp, error) {
	if re, ok := p.backtrackers.Get().(*regexp2.Regexp); ok {
		return re, nil
	}
	re, err := regexp2.Compile(translate(p.tree, true), regexp2.OptionMaxBacktrackingStackSize(maxBacktrackSlots))
	if err != nil {
		// Its message quotes the translation, which the author would not know.
		return nil, errors.New("too complex")
	}
	return re, nil
}
