package value

import (
	"context"
	"hash/maphash"
	"slices"
	"strings"
)

// withoutRepeats returns a paged object in which each key keeps its first place
// and its last value. The pages stay, behind a view of the members that count.
func withoutRepeats(ctx context.Context, object Value) Value {
	const pageLength = 32
	positions := lastPositions(ctx, object)
	if positions == nil {
		return object
	}
	l := object.large()
	view := &large{cache: l.cache}
	for picked := range slices.Chunk(positions, pageLength) {
		decode := func() Value { return plainObject(l.pick(picked)) }
		view.pages = append(view.pages, page{first: len(view.pages) * pageLength, decode: decode})
	}
	object.bits = uint64(len(positions))
	return view.holding(object)
}

// lastPositions returns where the last value of each key is, in the order of
// the keys' first places. It returns nil if no key is repeated, or if ctx ends.
func lastPositions(ctx context.Context, object Value) []uint32 {
	seed := maphash.MakeSeed()
	hash := func(key string) uint32 { return uint32(maphash.String(seed, key)) }
	hashes := make([]uint32, 0, object.Len())
	for key := range object.Members() {
		if hashes = append(hashes, hash(key)); ctx.Err() != nil {
			return nil
		}
	}
	seen := newKeyPlaces(repeatedIn(hashes))
	if len(seen.hashes) == 0 {
		return nil
	}
	positions, position := hashes[:0], uint32(0)
	for key := range object.Members() {
		if place := seen.placeOf(key, hash(key), len(positions)); place < len(positions) {
			positions[place] = position
		} else {
			positions = append(positions, position)
		}
		if position++; ctx.Err() != nil {
			return nil
		}
	}
	if len(positions) == object.Len() {
		return nil
	}
	return slices.Clone(positions)
}

// keyPlaces remembers where the keys that may be repeated were first met, in
// much less memory than a map of them takes.
type keyPlaces struct {
	hashes []uint32 // sorted
	keys   []string // the first that had each hash
	places []uint32 // of those keys, from 1
	others map[string]int
}

func newKeyPlaces(hashes []uint32) *keyPlaces {
	return &keyPlaces{hashes, make([]string, len(hashes)), make([]uint32, len(hashes)), map[string]int{}}
}

// placeOf returns the place of key, which is next if the key is new.
func (k *keyPlaces) placeOf(key string, hash uint32, next int) int {
	i, suspect := slices.BinarySearch(k.hashes, hash)
	switch {
	case !suspect:
		return next
	case k.places[i] == 0:
		k.keys[i], k.places[i] = key, uint32(next+1)
		return next
	case k.keys[i] == key:
		return int(k.places[i] - 1)
	}
	if _, known := k.others[key]; !known {
		k.others[key] = next
	}
	return k.others[key]
}

// repeatedIn sorts hashes, and returns those that occur more than once.
func repeatedIn(hashes []uint32) (repeated []uint32) {
	slices.Sort(hashes)
	for i := 1; i < len(hashes); i++ {
		if hashes[i] == hashes[i-1] && (i == 1 || hashes[i] != hashes[i-2]) {
			repeated = append(repeated, hashes[i])
		}
	}
	return repeated
}

// pick returns the members at the given positions.
func (l *large) pick(positions []uint32) []Member {
	members := make([]Member, len(positions))
	for i, position := range positions {
		members[i] = *l.member(int(position))
		if l.cache != nil { // they must not hold on to their pages
			members[i] = Member{strings.Clone(members[i].Key), members[i].Value.Keep()}
		}
	}
	return members
}
