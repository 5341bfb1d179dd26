package pattern

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// maxWords bounds the spellings that one clue lists.
const maxWords = 64

// A clue is literal text that every match of one alternative of a pattern holds,
// so that a text without it need not be searched. In \b(open|close)\s*\(.+\), the
// lead is \b, the words are "open" and "close", the one token is "(", and the rest
// is .+\).
type clue struct {
	lead           lead
	words          []string
	endsAtBoundary bool
	tokens         []string // follow the word, each after optional white space
	// decides is set when a word, in its place and followed by tokens and rest, is a match.
	decides bool
	rest    *regexp.Regexp // nil if nothing need follow
}

// A lead is what must come before a clue's word.
type lead uint8

const (
	anywhere    lead = iota
	atBoundary       // \b
	atStart          // ^
	afterIndent      // ^\s*
)

func (c *clue) isAnchored() bool { return c.lead >= atStart }

// deriveClues returns a clue for each alternative, or nil if one has none.
func deriveClues(tree *node) []clue {
	branches := []*node{tree}
	if items := tree.items(); len(items) == 1 && items[0].op == opAlternation {
		branches = items[0].subs
	}
	var clues []clue
	for _, branch := range branches {
		c, ok := openingClue(branch.items())
		if !ok {
			c = clue{words: requiredWords(branch)}
		}
		if c.words == nil {
			return nil
		}
		clues = append(clues, c)
	}
	return clues
}

// openingClue reads items as: a lead, words, perhaps \b, tokens, and the rest.
func openingClue(items []*node) (c clue, ok bool) {
	c.lead, items = cutLead(items)
	c.words, items = cutWords(items)
	if shortest(c.words) == 0 || c.lead == afterIndent && slices.ContainsFunc(c.words, startsWithSpace) {
		return clue{}, false
	}
	if len(items) > 0 && items[0].op == opBoundary {
		c.endsAtBoundary, items = true, items[1:]
	}
	c.tokens, items = cutTokens(items)
	// The rest is shown only the text after the word, so it must not look back.
	rest := &node{op: opSequence, subs: items}
	if len(items) > 0 && rest.isBelow(opTextStart) {
		c.rest, _ = regexp.Compile(`\A` + translate(rest, false))
	}
	c.decides = len(items) == 0 || c.rest != nil
	return c, true
}

// cutTokens takes each \s* with the literal after it, as in \s*\(\s*\).
func cutTokens(items []*node) (tokens []string, rest []*node) {
	for len(items) > 1 && isSpaces(items[0]) {
		words, rest := cutWords(items[1:])
		if len(words) != 1 || words[0] == "" || startsWithSpace(words[0]) {
			break
		}
		tokens, items = append(tokens, words[0]), rest
	}
	return tokens, items
}

func startsWithSpace(word string) bool { return strings.IndexFunc(word, isSpace) == 0 }

func cutLead(items []*node) (lead, []*node) {
	switch {
	case len(items) < 2:
		return anywhere, items
	case items[0].op == opBoundary:
		return atBoundary, items[1:]
	case items[0].op != opTextStart:
		return anywhere, items
	case isSpaces(items[1]):
		return afterIndent, items[2:]
	}
	return atStart, items[1:]
}

// isSpaces reports whether n is \s*.
func isSpaces(n *node) bool {
	return n.op == opRepeat && n.min == 0 && n.max == unbounded && slices.Equal(n.subs[0].chars, unicodeShorthands()['s'])
}

// cutWords spells out as many of the first items as maxWords allows.
func cutWords(items []*node) (words []string, rest []*node) {
	words = []string{""}
	for i, item := range items {
		endings := spellings(item)
		if endings == nil || len(words)*len(endings) > maxWords {
			return words, items[i:]
		}
		longer := make([]string, 0, len(words)*len(endings))
		for _, word := range words {
			for _, ending := range endings {
				longer = append(longer, word+ending)
			}
		}
		words = longer
	}
	return words, nil
}

// spellings lists all the texts that n matches, or is nil if it cannot.
func spellings(n *node) []string {
	switch {
	case n.op == opChars:
		return charSpellings(n.chars)
	case n.op == opAlternation:
		return union(n.subs, spellings)
	case n.op == opRepeat && n.min == 0 && n.max == 1:
		return union([]*node{n.subs[0], {op: opSequence}}, spellings)
	case n.op == opSequence || n.op == opCapture:
		if words, rest := cutWords(n.items()); len(rest) == 0 {
			return words
		}
	}
	return nil
}

func charSpellings(set charSet) (words []string) {
	for pair := range slices.Chunk(set, 2) {
		for r := pair[0]; r <= pair[1]; r++ {
			if len(words) == maxWords || !utf8.ValidRune(r) {
				return nil
			}
			words = append(words, string(r))
		}
	}
	return words
}

// requiredWords returns words of which every match of n contains one, the
// longer the better, or nil.
func requiredWords(n *node) (best []string) {
	for items := n.items(); len(items) > 0; {
		words, rest := cutWords(items)
		if len(rest) == len(items) {
			words, rest = wordsWithin(items[0]), items[1:]
		}
		if shortest(words) > shortest(best) {
			best = words
		}
		items = rest
	}
	return best
}

func wordsWithin(n *node) []string {
	if n.op == opAlternation || n.op == opRepeat && n.min > 0 {
		return union(n.subs, requiredWords)
	}
	return nil
}

// union joins the words of all nodes. It is nil if one of them has none.
func union(nodes []*node, wordsOf func(*node) []string) (all []string) {
	for _, n := range nodes {
		words := wordsOf(n)
		if words == nil {
			return nil
		}
		all = append(all, words...)
	}
	return all
}

func shortest(words []string) int {
	if len(words) == 0 {
		return 0
	}
	return len(slices.MinFunc(words, func(a, b string) int { return len(a) - len(b) }))
}
