package value

import (
	"hash/maphash"
	"math/bits"
	"slices"
	"unsafe"
)

// keyIndex finds the members of a wide object in one word a key, a fraction of
// what a map takes. It holds no keys, so a match is checked against the member.
type keyIndex struct {
	seed    maphash.Seed
	entries []uint64 // sorted; the high bits of a key's hash, and its position
	mask    uint64   // the bits of the position
}

func newKeyIndex(capacity int) keyIndex {
	return keyIndex{seed: maphash.MakeSeed(), entries: make([]uint64, 0, capacity)}
}

// add records the key of the next member.
func (x *keyIndex) add(key string) { x.entries = append(x.entries, maphash.String(x.seed, key)) }

// finish follows the last add.
func (x *keyIndex) finish() {
	x.mask = 1<<bits.Len(uint(len(x.entries))) - 1
	for i, hash := range x.entries {
		x.entries[i] = hash&^x.mask | uint64(i)
	}
	slices.Sort(x.entries)
}

// find returns the value of the member that has the given key, or nil.
func (l *large) find(key string) *Value {
	hash := maphash.String(l.index.seed, key) &^ l.index.mask
	i, _ := slices.BinarySearch(l.index.entries, hash)
	return l.findFrom(i, hash, key)
}

func (l *large) findFrom(i int, hash uint64, key string) *Value {
	for x := &l.index; i < len(x.entries) && x.entries[i]&^x.mask == hash; i++ {
		if member := l.indexedMember(i); member.Key == key {
			return &member.Value
		}
	}
	return nil
}

func (l *large) indexedMember(entry int) *Member {
	page, i := l.locate(int(l.index.entries[entry] & l.index.mask))
	return &page.members()[i]
}

func (l *large) hasRepeatedKey() bool {
	x := &l.index
	for i := 1; i < len(x.entries); i++ {
		hash := x.entries[i] &^ x.mask
		if x.entries[i-1]&^x.mask == hash && l.findFrom(i, hash, l.indexedMember(i-1).Key) != nil {
			return true
		}
	}
	return false
}

// asLarge returns container, with its content held by l. If l is an object
// that repeats a key, it is rebuilt in one piece without the repeats.
func (l *large) asLarge(container Value) Value {
	container.ptr, container.info = unsafe.Pointer(l), container.info|isLarge
	if container.Kind() == Array {
		return container
	}
	if l.index.finish(); !l.hasRepeatedKey() {
		return container
	}
	var unique []Member
	positions := map[string]int{}
	for key, member := range container.Members() {
		if i, repeated := positions[key]; repeated {
			unique[i].Value = member
		} else {
			positions[key], unique = len(unique), append(unique, Member{key, member})
		}
	}
	if container.IsBorrowed() {
		return NewObject(unique)
	}
	return NewObject(unique).Keep() // the elements of a page are borrowed
}
