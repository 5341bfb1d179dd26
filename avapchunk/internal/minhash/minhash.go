// Package minhash finds texts that are nearly the same without comparing every
// pair: MinHash signatures, looked up by locality-sensitive hashing. Nothing in
// it is random, so every run gives the same answers.
package minhash

import (
	"math"
	"math/bits"
	"unicode"
)

const (
	// size is the number of hash functions. An estimate's standard error is at most 0.045.
	size = 128
	// shingleLength is the number of tokens that are hashed together.
	shingleLength = 3
)

// A Signature sums a text up. It holds the low 16 bits of each least hash, four to a word.
type Signature [size / 4]uint64

func (s *Signature) value(i int) uint16 { return uint16(s[i/4] >> (i % 4 * 16)) }

// Sign returns the signature of a text's set of shingles. A token is a word or
// one other visible character, so layout does not count. Texts of different
// kinds have no shingle in common.
func Sign(kind, text string) *Signature {
	var least [size]uint32
	for i := range least {
		least[i] = math.MaxUint32
	}
	var salt uint64
	for i := range len(kind) {
		salt = mix(salt + 1 + uint64(kind[i]))
	}
	var window [shingleLength]uint64
	count := 0
	add := func() { lower(&least, mix(mix(mix(salt^window[0])^window[1])^window[2])) }
	eachToken(text, func(token uint64) {
		window = [...]uint64{window[1], window[2], token}
		if count++; count >= shingleLength {
			add()
		}
	})
	if count < shingleLength {
		add()
	}
	var signature Signature
	for i, hash := range least {
		signature[i/4] |= uint64(uint16(hash)) << (i % 4 * 16)
	}
	return &signature
}

// lower applies each hash function to a shingle, two for the price of one.
func lower(least *[size]uint32, shingle uint64) {
	for i := 0; i < size; i += 2 {
		shingle += 0x9e3779b97f4a7c15
		hash := mix(shingle)
		least[i], least[i+1] = min(least[i], uint32(hash)), min(least[i+1], uint32(hash>>32))
	}
}

// eachToken hashes the tokens of text with FNV-1a. Scripts that are written
// without spaces give a token for each character.
func eachToken(text string, visit func(hash uint64)) {
	const basis, prime = 14695981039346656037, 1099511628211
	word, inWord := uint64(basis), false
	for _, r := range text {
		if r == '_' || (unicode.IsLetter(r) || unicode.IsDigit(r) || r > unicode.MaxASCII && unicode.IsMark(r)) && !isUnspaced(r) {
			word, inWord = (word^uint64(r))*prime, true
			continue
		}
		if inWord {
			visit(word)
			word, inWord = basis, false
		}
		if !unicode.IsSpace(r) {
			visit((basis ^ uint64(r)) * prime)
		}
	}
	if inWord {
		visit(word)
	}
}

func isUnspaced(r rune) bool {
	return r > unicode.MaxLatin1 && unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai)
}

// mix is the finaliser of SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Similarity estimates the Jaccard similarity of the two sets of shingles.
func (s *Signature) Similarity(other *Signature) float64 {
	const lowBits = 0x7fff7fff7fff7fff
	same := size
	for i := range s {
		// This sets the top bit of each 16 that are not all zero.
		differences := s[i] ^ other[i]
		same -= bits.OnesCount64((differences&lowBits + lowBits | differences) &^ lowBits)
	}
	return float64(same) / size
}
