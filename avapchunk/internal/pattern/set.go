package pattern

import (
	"math"
	"math/bits"
	"slices"
	"strings"
)

// A Set looks for the head of each clue's word, which is its first four bytes, by
// the shift-or method. The words are divided among 16 buckets. A 64-bit state has
// a bit for each bucket and each length up to four, which is 0 while the last bytes
// read could begin a word of that bucket. Only then are its words compared.
const (
	buckets     = 16
	headLength  = 64 / buckets
	everyBucket = 1<<buckets - 1
	lastByte    = buckets * (headLength - 1)
)

// A Set finds the clues of many patterns in one pass over a text. It is safe
// for concurrent use.
type Set struct {
	patterns   []*Pattern
	initial    []verdict
	keywords   [buckets][]keyword
	mismatches [256]uint64 // for each byte, the places at which no word has it
}

type keyword struct {
	word    string
	pattern int
	clue    *clue
}

// NewSet prepares patterns for [Matcher.MatchAll].
func NewSet(patterns []*Pattern) *Set {
	s := &Set{patterns: patterns, initial: make([]verdict, len(patterns))}
	for b := range s.mismatches {
		s.mismatches[b] = math.MaxUint64
	}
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
		for b := range s.mismatches {
			if i >= len(k.word) || k.word[i] == byte(b) {
				s.mismatches[b] &^= 1 << (i*buckets + bucket)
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
	state := uint64(math.MaxUint64)
	for end := 0; end < len(text)+headLength-1; {
		if end < len(text) {
			end, state = s.advance(text, end, state)
		} else { // zeros after the text bring out the short words at its very end
			end, state = end+1, state<<buckets|s.mismatches[0]
		}
		if candidates := ^state >> lastByte; candidates != 0 {
			m.inspect(s, candidates, text, end-headLength)
		}
	}
}

// advance reads on until the head of a word may have ended, or the text has.
func (s *Set) advance(text string, i int, state uint64) (int, uint64) {
	for ; i < len(text); i++ {
		if state = state<<buckets | s.mismatches[text[i]]; state < everyBucket<<lastByte {
			return i + 1, state
		}
	}
	return i, state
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
