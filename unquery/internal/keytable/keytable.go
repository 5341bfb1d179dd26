// Package keytable finds where a key is, in a few bytes a key.
//
// A Table holds no keys, only their places and a few bits of their hashes. The
// caller, who has the keys, confirms each match.
package keytable

import (
	"encoding/binary"
	"math/bits"
)

// Table is a hash table whose slots are no wider than its places need. Find is
// safe for concurrent use.
type Table struct {
	packed  []byte // each slot is 0, or its place plus 1 above a tag from its hash
	slots   uint64
	width   uint64 // of a slot, in bits
	tagBits int
	free    int
}

// A search passes a few slots, and asks about each whose tag is the key's.
const minTagBits, maxTagBits = 2, 16

// New returns a Table with room for at least that many keys, whose places are
// from 0 and less than places. It takes about size bytes, if that is enough:
// the more it has, the fewer wrong places it asks about.
func New(keys, places, size int) Table {
	// Searches are shorter in a sparse table, which a small one can afford to be.
	const mostSpare = 4096
	slots := keys + keys/10 + min(keys, mostSpare) + 1
	placeBits := bits.Len(uint(places))
	tagBits := min(max(8*size/slots-placeBits, minTagBits), maxTagBits)
	width := placeBits + tagBits
	// One slot always stays empty, to end every search.
	return Table{make([]byte, slots*width/8+8), uint64(slots), uint64(width), tagBits, slots - 1}
}

// Full reports whether there is no room for a new key.
func (t *Table) Full() bool { return t.free == 0 }

// Slot is where a key is in its Table, or where it would go.
type Slot struct {
	Found bool
	Place int // of a key that was found

	bit, tag uint64
}

// Find looks for the key that has the given hash, and asks holdsKey about each
// place at which it may be.
func (t *Table) Find(hash uint64, holdsKey func(place int) bool) Slot {
	// Knuth's MMIX generator takes every value, so the search can reach every slot.
	const multiplier, increment = 6364136223846793005, 1442695040888963407
	tagMask := uint64(1)<<t.tagBits - 1
	for tag := hash & tagMask; ; hash = hash*multiplier + increment {
		index, _ := bits.Mul64(hash, t.slots)
		bit := index * t.width
		content := binary.LittleEndian.Uint64(t.packed[bit/8:]) >> (bit % 8) & t.mask()
		if content == 0 {
			return Slot{bit: bit, tag: tag}
		}
		if place := int(content>>t.tagBits) - 1; content&tagMask == tag && holdsKey(place) {
			return Slot{Found: true, Place: place, bit: bit, tag: tag}
		}
	}
}

// Put sets the place of the key that Find has just looked for. A new key needs
// a Table that is not full.
func (t *Table) Put(slot Slot, place int) {
	if !slot.Found {
		t.free--
	}
	word, shift := t.packed[slot.bit/8:], slot.bit%8
	content := uint64(place+1)<<t.tagBits | slot.tag
	binary.LittleEndian.PutUint64(word, binary.LittleEndian.Uint64(word)&^(t.mask()<<shift)|content<<shift)
}

func (t *Table) mask() uint64 { return 1<<t.width - 1 }
