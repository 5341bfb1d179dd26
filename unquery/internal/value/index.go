package value

import (
	"hash/maphash"
	"math/bits"
	"slices"
)

// keyIndex finds the members of a wide object in one word a key, a fraction of
// what a map takes. It holds no keys, so a match is checked against the member.
type keyIndex struct {
	seed    maphash.Seed
	entries []uint64 // sorted; the high bits of a key's hash, and its position
	mask    uint64   // the bits of the position
}

func newKeyIndex(object Value) keyIndex {
	n := object.Len()
	x := keyIndex{seed: maphash.MakeSeed(), entries: make([]uint64, 0, n), mask: 1<<bits.Len(uint(n)) - 1}
	for key := range object.Members() {
		x.entries = append(x.entries, x.hash(key)|uint64(len(x.entries)))
	}
	slices.Sort(x.entries)
	return x
}

func (x *keyIndex) hash(key string) uint64 { return maphash.String(x.seed, key) &^ x.mask }

// mayRepeat reports whether two keys have the same hash.
func (x *keyIndex) mayRepeat() bool {
	for i := 1; i < len(x.entries); i++ {
		if x.entries[i-1]&^x.mask == x.entries[i]&^x.mask {
			return true
		}
	}
	return false
}

// findLarge returns the value of the member that has the given key, or nil. A
// paged object is indexed only now, as most are just passed over.
func (v Value) findLarge(key string) *Value {
	l := v.large()
	if l.index.entries == nil {
		l.index = newKeyIndex(v)
	}
	x := &l.index
	hash := x.hash(key)
	i, _ := slices.BinarySearch(x.entries, hash)
	for ; i < len(x.entries) && x.entries[i]&^x.mask == hash; i++ {
		if member := l.member(int(x.entries[i] & x.mask)); member.Key == key {
			return &member.Value
		}
	}
	return nil
}

func (l *large) member(position int) *Member {
	page, i := l.locate(position)
	return &page.members()[i]
}
