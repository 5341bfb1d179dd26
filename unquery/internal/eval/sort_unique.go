package eval

import (
	"hash/maphash"
	"math"
	"strconv"

	"github.com/triglot/triglot/unquery/internal/value"
)

// A unique list drops an element that would follow an equal one once sorted. As
// sorting is stable, the only candidate is the last row whose keys sort alike. So
// each repeat is turned away as it comes, and memory follows the result.

// lastRows finds that row by a hash of its keys. Keys that share a hash, and do not
// sort alike, take the next free one.
type lastRows struct {
	seed   maphash.Seed
	byHash map[uint64]int
}

// lastRowSize is a row's share of the map.
const lastRowSize = 32

// isRepeat reports whether a row with these cells is to be dropped. If not, it
// must be the next that is appended.
func (l *sortedList) isRepeat(cells []value.Value) bool {
	keys := cells[:len(l.kind.order)]
	if l.rows < maxUnindexed {
		for row := l.rows - 1; row >= 0; row-- {
			if sortAlike(keys, l.cells(row)) {
				return areEqual(keys, l.cells(row))
			}
		}
		return false
	}
	if l.last == nil {
		l.last = &lastRows{maphash.MakeSeed(), map[uint64]int{}}
		for row, cells := range l.all {
			hash, _ := l.findLast(cells[:len(keys)])
			l.last.byHash[hash] = row
		}
	}
	hash, found := l.findLast(keys)
	if found != nil && areEqual(keys, found) {
		return true
	}
	l.last.byHash[hash] = l.rows // the pages of a unique list are all full
	return false
}

// findLast returns the cells of the last row that sorts like keys, or nil, and
// the hash under which that row belongs.
func (l *sortedList) findLast(keys []value.Value) (hash uint64, cells []value.Value) {
	for _, key := range keys {
		hash = hashAfter(l.last.seed, hash, key)
	}
	for ; ; hash++ {
		row, taken := l.last.byHash[hash]
		if !taken {
			return hash, nil
		}
		if sortAlike(keys, l.cells(row)) {
			return hash, l.cells(row)
		}
	}
}

// hashAfter adds a key to a hash. Keys that sort alike, as 1 and 1.0 do, hash alike.
func hashAfter(seed maphash.Seed, hash uint64, key value.Value) uint64 {
	parts := struct {
		hash, class, bits uint64
		text              string
	}{hash: hash, class: sortClass(key)}
	switch f := key.Float(); {
	case !key.IsNumber() || key.IsLong():
		parts.text = key.Text()
	case f < -1<<63 || key.Kind() == value.Float && f >= 1<<63:
		parts.text = strconv.FormatFloat(f, 'f', 0, 64) // as a long integer is written
	case f == math.Trunc(f):
		parts.bits = uint64(truncate(key).Int())
	default:
		parts.bits = math.Float64bits(f)
	}
	return maphash.Comparable(seed, parts)
}

func sortAlike(keys, cells []value.Value) bool {
	for i, key := range keys {
		if sortClass(key) != sortClass(cells[i]) || order(key, cells[i]) != 0 {
			return false
		}
	}
	return true
}

// areEqual is for keys that sort alike, which arrays and objects all do.
func areEqual(keys, cells []value.Value) bool {
	for i, key := range keys {
		if (key.IsContainer() || cells[i].IsContainer()) && !value.Equal(key, cells[i]) {
			return false
		}
	}
	return true
}
