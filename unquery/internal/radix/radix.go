// Package radix sorts many things quickly by a 64-bit summary of each.
package radix

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
)

// Item stands for the thing at Index. Keys must not contradict the true order,
// but things that differ may have equal keys.
type Item struct {
	Key   uint64
	Index int
}

// Worthwhile is how many items it takes for counting to beat comparing.
const Worthwhile = 256

// Sort returns the items in order, and spoils its argument. Items with equal
// keys are ordered by compare, which is given their indexes, and then by index.
func Sort(items []Item, compare func(i, j int) int) []Item {
	if len(items) < Worthwhile {
		slices.SortFunc(items, func(a, b Item) int { return cmp.Compare(a.Key, b.Key) })
	} else {
		items = sortByKey(items)
	}
	tie := func(a, b Item) int {
		if order := compare(a.Index, b.Index); order != 0 {
			return order
		}
		return a.Index - b.Index
	}
	for start, end := 0, 1; start < len(items); start, end = end, end+1 {
		for end < len(items) && items[end].Key == items[start].Key {
			end++
		}
		if end-start > 1 {
			slices.SortFunc(items[start:end], tie)
		}
	}
	return items
}

// sortByKey makes one pass for each byte in which the keys differ, lowest first.
func sortByKey(items []Item) []Item {
	var varying uint64
	for _, item := range items {
		varying |= item.Key ^ items[0].Key
	}
	spare := make([]Item, len(items))
	for shift := 0; shift < 64; shift += 8 {
		if byte(varying>>shift) == 0 {
			continue
		}
		var next [256]int
		for _, item := range items {
			next[byte(item.Key>>shift)]++
		}
		start := 0
		for digit, count := range next {
			next[digit], start = start, start+count
		}
		for _, item := range items {
			digit := byte(item.Key >> shift)
			spare[next[digit]] = item
			next[digit]++
		}
		items, spare = spare, items
	}
	return items
}

// TextKey returns a key that orders texts by their first eight bytes.
func TextKey(text string) uint64 {
	var start [8]byte
	copy(start[:], text)
	return binary.BigEndian.Uint64(start[:])
}

// FloatKey returns a key that orders finite floats.
func FloatKey(f float64) uint64 {
	if f < 0 {
		return ^math.Float64bits(f)
	}
	return math.Float64bits(f) | 1<<63 // and so -0 is 0
}

// CommonPrefix returns what a and b both start with. Texts such as dates and
// URLs make better keys without it.
func CommonPrefix(a, b string) string {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return a[:n]
}
