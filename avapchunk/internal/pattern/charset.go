package pattern

import (
	"fmt"
	"regexp/syntax"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// A charSet lists ranges of characters: low, high, low, high and so on.
type charSet []rune

// Python's shorthand classes, in the syntax of both engines.
const (
	wordClass      = `[\p{L}\p{N}_]`
	asciiWordClass = `[0-9A-Za-z_]`
	spaceClass     = `[\t-\r\x1c-\x20\x85\p{Z}]`
)

var (
	unicodeShorthands = shorthands(`\p{Nd}`, spaceClass, wordClass)
	asciiShorthands   = shorthands(`[0-9]`, `[\t-\r ]`, asciiWordClass)
)

func shorthands(digit, space, word string) func() map[rune]charSet {
	return sync.OnceValue(func() map[rune]charSet {
		d, s, w := evaluate(digit), evaluate(space), evaluate(word)
		return map[rune]charSet{'d': d, 's': s, 'w': w, 'D': d.negated(), 'S': s.negated(), 'W': w.negated()}
	})
}

func isWord(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsNumber(r)
}

func isSpace(r rune) bool {
	return unicode.IsSpace(r) || 0x1c <= r && r <= 0x1f
}

// isBoundary reports whether Python's \b holds at an offset.
func isBoundary(text string, offset int) bool {
	before, _ := utf8.DecodeLastRuneInString(text[:offset])
	after, _ := utf8.DecodeRuneInString(text[offset:])
	return isWord(before) != isWord(after)
}

// evaluate has regexp/syntax sort, merge, negate and fold a class for us.
func evaluate(class string) charSet {
	parsed, err := syntax.Parse(class, syntax.Perl)
	if err != nil {
		return nil // only the empty class, which has no spelling
	}
	switch parsed.Op {
	case syntax.OpAnyChar:
		return charSet{0, unicode.MaxRune}
	case syntax.OpAnyCharNotNL:
		return charSet{0, '\n' - 1, '\n' + 1, unicode.MaxRune}
	case syntax.OpLiteral:
		first := parsed.Rune[0]
		set := charSet{first, first}
		for r := unicode.SimpleFold(first); r != first && parsed.Flags&syntax.FoldCase != 0; r = unicode.SimpleFold(r) {
			set = append(set, r, r)
		}
		return set
	}
	return parsed.Rune
}

// String spells the set as a class that both engines read.
func (s charSet) String() string {
	if len(s) == 0 {
		return `[^\x{0}-\x{10ffff}]`
	}
	return "[" + s.members() + "]"
}

func (s charSet) members() string {
	var out strings.Builder
	for pair := range slices.Chunk(s, 2) {
		fmt.Fprintf(&out, `\x{%x}-\x{%x}`, pair[0], pair[1])
	}
	return out.String()
}

func (s charSet) negated() charSet {
	return evaluate("[^" + s.members() + "]")
}

func (s charSet) contains(r rune) bool {
	for pair := range slices.Chunk(s, 2) {
		if pair[0] <= r && r <= pair[1] {
			return true
		}
	}
	return false
}

// folded adds the other cases of each member.
func (s charSet) folded(asciiOnly bool) charSet {
	if asciiOnly {
		for lower := 'a'; lower <= 'z'; lower++ {
			if upper := unicode.ToUpper(lower); s.contains(lower) != s.contains(upper) {
				s = append(s, lower, lower, upper, upper)
			}
		}
		return s
	}
	// Python, unlike Unicode's simple folding, makes the Turkish pair equal to i.
	if strings.ContainsFunc("iIİı", s.contains) {
		s = append(s, 'i', 'i', 'İ', 'ı')
	}
	return evaluate("(?i)" + s.String())
}
