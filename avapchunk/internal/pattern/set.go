package pattern

import (
	"math/bits"
	"slices"
	"strings"
)

// The scan is shift-and over the first few bytes of each word. The words are
// dealt into buckets, and one machine word holds a bit for each bucket at each
// of those bytes.
const (
	buckets     = 16
	headLength  = 64 / buckets
	everyBucket = 1<<buckets - 1
	lastByte    = buckets * (headLength - 1)
)

// A Set finds the clues of many patterns in one pass over a text. It is safe
// for concurrent use.
type Set struct {
	patterns []*Pattern
	initial  []verdict
	keywords [buckets][]keyword
	table    [256]uint64
}

type keyword struct {
	word    string
	pattern int
	clue    *clue
}

// NewSet prepares patterns for [Matcher.MatchAll].
func NewSet(patterns []*Pattern) *Set {
	s := &Set{patterns: patterns, initial: make([]verdict, len(patterns))}
	var keywords []keyword
	for i, p := range patterns {
		if p.clues == nil || slices.ContainsFunc(p.clues, func(c clue) bool { return c.isAnchored() }) {
			s.initial[i] = needsSearch
			continue
		}
		for j, c := range p.clues {
			for _, word := range c.words {
				keywords = append(keywords, keyword{word, i, &p.clues[j]})
			}
		}
	}
	// Words that begin alike share a bucket, which keeps false alarms rare.
	slices.SortStableFunc(keywords, func(a, b keyword) int { return strings.Compare(a.word, b.word) })
	for i, k := range keywords {
		s.add(k, i*buckets/len(keywords))
	}
	return s
}

func (s *Set) add(k keyword, bucket int) {
	s.keywords[bucket] = append(s.keywords[bucket], k)
	for i := range headLength {
		for b := range s.table {
			if i >= len(k.word) || k.word[i] == byte(b) {
				s.table[b] |= 1 << (i*buckets + bucket)
			}
		}
	}
}

// MatchAll appends to found the index of each pattern that matches in text.
func (m *Matcher) MatchAll(found []int, s *Set, text string) []int {
	m.verdicts = append(m.verdicts[:0], s.initial...)
	m.reader.read = 0
	m.scan(s, text)
	for i, verdict := range m.verdicts {
		if verdict == matches || verdict == needsSearch && m.Match(s.patterns[i], text) {
			found = append(found, i)
		}
	}
	return found
}

func (m *Matcher) scan(s *Set, text string) {
	var state uint64
	for i := range len(text) {
		if state = (state<<buckets | everyBucket) & s.table[text[i]]; state>>lastByte != 0 {
			m.inspect(s, state>>lastByte, text, i+1-headLength)
		}
	}
	for start := len(text) + 1 - headLength; start < len(text); start++ { // short words at the very end
		if state = state << buckets & s.table[0]; state>>lastByte != 0 {
			m.inspect(s, state>>lastByte, text, start)
		}
	}
}

// inspect tries the words of the candidate buckets at one offset.
func (m *Matcher) inspect(s *Set, candidates uint64, text string, start int) {
	for ; candidates != 0; candidates &= candidates - 1 {
		for _, k := range s.keywords[bits.TrailingZeros64(candidates)] {
			verdict := &m.verdicts[k.pattern]
			switch {
			case *verdict != unseen, !strings.HasPrefix(text[start:], k.word):
			case k.clue.lead == atBoundary && !isBoundary(text, start):
			case m.reader.read > 4*len(text):
				// Confirmations are reading the same text again and again; one search is linear.
				*verdict = needsSearch
			default:
				*verdict = m.confirm(s.patterns[k.pattern], k.clue, text, start+len(k.word))
			}
		}
	}
}
