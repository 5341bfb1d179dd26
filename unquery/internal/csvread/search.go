package csvread

import (
	"encoding/binary"
	"math/bits"
	"strings"
)

// A lookahead remembers where a byte next occurs, so that no text is searched
// twice for it. A file with no quotes is searched for one just once.
type lookahead struct{ after int } // the offset after the byte, or 0 before any search

// find is indexFrom. It must be given the same text and byte each time, and from
// must not go back.
func (l *lookahead) find(text string, from int, c byte) int {
	if l.after <= from {
		l.after = indexFrom(text, from, c) + 1
	}
	return l.after - 1
}

// indexFrom returns the offset of the first c at or after from, or the length of text.
func indexFrom(text string, from int, c byte) int {
	if i := strings.IndexByte(text[from:], c); i >= 0 {
		return from + i
	}
	return len(text)
}

// Most cells are so short that a call of strings.IndexByte costs more than the
// search. They are searched a word of eight bytes at a time instead.
const wordSize = 8

// indexNear is indexFrom for a byte that is likely to be near.
func indexNear(text string, from int, c byte) int {
	const near = 2 * wordSize
	if len(text)-from < near {
		return indexFrom(text, from, c)
	}
	for i := from; i < from+near; i += wordSize {
		if found := matches(wordAt(text, i), repeated(c)); found != 0 {
			return i + firstMatch(found)
		}
	}
	return indexFrom(text, from+near, c)
}

// wordAt returns the eight bytes at text[i], with zeros for any past the end.
func wordAt(text string, i int) uint64 {
	rest := bytesOf(text[i:])
	if len(rest) < wordSize {
		var padded [wordSize]byte
		copy(padded[:], rest)
		rest = padded[:]
	}
	return binary.LittleEndian.Uint64(rest)
}

// repeated returns a word with c in each byte.
func repeated(c byte) uint64 { return uint64(c) * 0x0101010101010101 }

// matches returns a word with the top bit set in each byte where a and b agree.
func matches(a, b uint64) uint64 {
	const low = 0x7F7F7F7F7F7F7F7F
	differences := a ^ b
	return ^(differences&low + low | differences | low)
}

// firstMatch returns which byte is the first that matches has marked.
func firstMatch(found uint64) int { return bits.TrailingZeros64(found) / 8 }
