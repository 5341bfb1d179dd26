//go:build !purego

package jsonmark

import (
	"slices"
	"sync"
	"unsafe"
)

// Fast reports whether this processor has the vector instructions that make
// [Index.Scan] worth calling.
func Fast() bool { return hasAVX2() }

var hasAVX2 = sync.OnceValue(func() bool {
	const (
		popcntXsaveAVX = 1<<23 | 1<<27 | 1<<28 // in leaf 1
		avx2           = 1 << 5                // in leaf 7
		vectorsSaved   = 1<<1 | 1<<2           // by the operating system
	)
	lastLeaf, _, _ := cpuid(0)
	_, _, basic := cpuid(1)
	_, extended, _ := cpuid(7)
	return lastLeaf >= 7 && basic&popcntXsaveAVX == popcntXsaveAVX && extended&avx2 != 0 &&
		xgetbv()&vectorsSaved == vectorsSaved
})

func classify(text string, out []classes) (ascii bool) {
	if len(out) == 0 || !hasAVX2() {
		return classifyGo(text, out)
	}
	text = text[:len(out)*chunkSize]
	return classifyAVX2(unsafe.StringData(text), &out[0], len(out))
}

func list(out []uint32, offset int, sets []uint64) []uint32 {
	if len(sets) == 0 || !hasAVX2() {
		return listGo(out, offset, sets)
	}
	// The assembly writes a few offsets past the last.
	room := slices.Grow(out, (len(sets)+1)*chunkSize)[:len(out)+1]
	return room[:len(out)+listAVX2(uint32(offset), &sets[0], len(sets), &room[len(out)])]
}

// These are in vector_amd64.s, which "go generate" writes in the folder gen.

//go:noescape
func classifyAVX2(text *byte, out *classes, chunks int) (ascii bool)

//go:noescape
func listAVX2(offset uint32, sets *uint64, chunks int, out *uint32) (count int)

func cpuid(leaf uint32) (a, b, c uint32)

func xgetbv() (saved uint32)
