package ecmaregex

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// A charSet is the members of a character class.
type charSet struct {
	ranges     []charRange
	properties string // \p{…} escapes, which the engines look up
}

type charRange struct {
	low, high rune
}

func (s *charSet) add(more charSet) {
	s.ranges = append(s.ranges, more.ranges...)
	if !strings.Contains(s.properties, more.properties) {
		s.properties += more.properties
	}
}

// shorthand returns the members of \d, \s or \w.
func shorthand(letter rune) []charRange {
	switch letter {
	case 'd':
		return []charRange{{'0', '9'}}
	case 'w':
		return []charRange{{'0', '9'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}}
	}
	return []charRange{
		{'\t', '\r'}, {' ', ' '}, {0xA0, 0xA0}, {0x1680, 0x1680}, {0x2000, 0x200A},
		{0x2028, 0x2029}, {0x202F, 0x202F}, {0x205F, 0x205F}, {0x3000, 0x3000}, {0xFEFF, 0xFEFF},
	}
}

// merge sorts ranges and joins those that touch, in place.
func merge(ranges []charRange) []charRange {
	slices.SortFunc(ranges, func(a, b charRange) int { return cmp.Compare(a.low, b.low) })
	merged := ranges[:0]
	for _, r := range ranges {
		if last := len(merged) - 1; last >= 0 && r.low <= merged[last].high+1 {
			merged[last].high = max(merged[last].high, r.high)
		} else {
			merged = append(merged, r)
		}
	}
	return merged
}

func countChars(ranges []charRange) (count int64) {
	for _, r := range ranges {
		count += int64(r.high-r.low) + 1
	}
	return count
}

// complement returns all that merged ranges leave out.
func complement(ranges []charRange) (gaps []charRange) {
	var next rune
	for _, r := range ranges {
		if r.low > next {
			gaps = append(gaps, charRange{next, r.low - 1})
		}
		next = r.high + 1
	}
	if next <= unicode.MaxRune {
		gaps = append(gaps, charRange{next, unicode.MaxRune})
	}
	return gaps
}

// withOtherCases adds to ranges each character that the i flag makes equal to
// one of theirs.
func withOtherCases(ranges []charRange, unicodeRules bool) []charRange {
	cased := casedChars()
	all := slices.Clone(ranges)
	for _, r := range ranges {
		first, _ := slices.BinarySearch(cased, r.low)
		end, _ := slices.BinarySearch(cased, r.high+1)
		for _, char := range cased[first:end] {
			for other := unicode.SimpleFold(char); other != char; other = unicode.SimpleFold(other) {
				isNew := other < r.low || other > r.high
				if isNew && (unicodeRules || legacyCanonical(other) == legacyCanonical(char)) {
					all = append(all, charRange{other, other})
				}
			}
		}
	}
	return merge(all)
}

// legacyCanonical is how the i flag compares without the u flag: in upper case,
// by code unit, and never across the edge of ASCII.
func legacyCanonical(char rune) rune {
	upper := unicode.ToUpper(char)
	if char > 0xFFFF || char >= utf8.RuneSelf && upper < utf8.RuneSelf {
		return char
	}
	return upper
}

// casedChars lists in order the characters that have another case.
var casedChars = sync.OnceValue(func() (chars []rune) {
	for char := range rune(unicode.CaseRanges[len(unicode.CaseRanges)-1].Hi + 1) {
		if unicode.SimpleFold(char) != char {
			chars = append(chars, char)
		}
	}
	return chars
})
