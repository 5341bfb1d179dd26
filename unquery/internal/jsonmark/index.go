// Package jsonmark finds the marks of a JSON text, 64 bytes at a time. A mark is
// one of { } [ ] , : outside a string. With a list of them, a parser can step
// from member to member without reading the bytes between.
//
// So that it need not read them, everything else is checked here: each string,
// number and word, and which tokens may stand next to each other. In
//
//	{"a": [1, true]}
//
// the marks are { : [ , ] }, and a parser is told that a string comes before the
// colon, that nothing but space comes before the '[', and that one value lies on
// each side of the comma. Left for it to check are that the brackets match, that
// objects have colons and arrays do not, and that "{" and "}" with no mark
// between them hold only space.
//
// The list stops short of anything wrong or unusual, such as a comment, and gives
// no reason. A parser that reads byte by byte takes over from there.
//
// The method is that of Langdale and Lemire, "Parsing Gigabytes of JSON per
// Second". Vector instructions sort the bytes into classes (classes.go has the
// same in plain Go), and arithmetic on the sets applies the rules (rules.go).
package jsonmark

import (
	"unicode/utf8"
	"unsafe"
)

// Index is what Scan found in a text. Its memory serves again for the next.
type Index struct {
	Marks   []uint32 // the offset of each mark
	Escapes []uint32 // the offset of each backslash that starts an escape
}

// stripeChunks is how many chunks each step takes at a time: few enough for
// their classes to stay in the fastest cache.
const stripeChunks = 32

// Scan fills x from text, which starts outside any string, where a value may
// come. It must be shorter than 4 GiB.
func (x *Index) Scan(text string) {
	x.Marks = x.Marks[:0]
	r := rules{text: text, escapes: x.Escapes[:0]}
	var (
		stripe [stripeChunks]classes
		marks  [stripeChunks]uint64
		padded [chunkSize]byte
	)
	ascii := true
	for offset, sound := 0, true; sound && offset < len(text); {
		rest := text[offset:]
		if len(rest) < chunkSize {
			for i := copy(padded[:], rest); i < chunkSize; i++ {
				padded[i] = ' '
			}
			rest = unsafe.String(&padded[0], chunkSize)
		}
		chunks := min(len(rest)/chunkSize, stripeChunks)
		ascii = classify(rest, stripe[:chunks]) && ascii
		passed := r.check(offset, stripe[:chunks], &marks)
		x.Marks = list(x.Marks, offset, marks[:passed])
		offset, sound = offset+chunks*chunkSize, passed == chunks
	}
	x.Escapes = r.escapes
	if n := len(x.Marks); n > 0 && !ascii && !utf8.ValidString(text[:x.Marks[n-1]]) {
		x.Marks = x.Marks[:0]
	}
}
