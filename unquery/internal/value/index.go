package value

import (
	"hash/maphash"
	"strings"

	"github.com/triglot/triglot/unquery/internal/keytable"
)

// keyIndex leads from a key of a wide object to its member or, where the object
// is paged, to its page.
type keyIndex struct {
	seed  maphash.Seed
	table keytable.Table
}

func newKeyIndex(keys, places, size int) *keyIndex {
	return &keyIndex{maphash.MakeSeed(), keytable.New(keys, places, size)}
}

func (x *keyIndex) find(key string, holdsKey func(place int) bool) keytable.Slot {
	return x.table.Find(maphash.String(x.seed, key), holdsKey)
}

func (x *keyIndex) findIn(members []Member, key string) keytable.Slot {
	return x.find(key, func(i int) bool { return members[i].Key == key })
}

// indexedObject is NewObject for more members than are worth searching in order.
func indexedObject(members []Member) Value {
	const bytesPerKey = 4
	index, distinct := newKeyIndex(len(members), len(members), bytesPerKey*len(members)), members[:0]
	for _, member := range members {
		if slot := index.findIn(distinct, member.Key); slot.Found {
			distinct[slot.Place].Value = member.Value
		} else {
			index.table.Put(slot, len(distinct))
			distinct = append(distinct, member)
		}
	}
	object := plainObject(distinct)
	l := &large{pages: []page{{elements: object}}, index: index}
	return l.holding(object)
}

// findLarge returns the value of the member that has the given key, or nil.
func (v Value) findLarge(key string) (found *Value) {
	l := v.large()
	if !v.IsPaged() {
		members := l.pages[0].elements.members()
		if slot := l.index.findIn(members, key); slot.Found {
			return &members[slot.Place].Value
		}
		return nil
	}
	if l.index == nil { // only now, as most paged objects are just passed over
		l.index = indexPages(v)
	}
	l.index.find(key, func(n int) bool {
		if l.pages[n].mayHold(key) {
			found = l.open(n).find(key)
		}
		return found != nil
	})
	return found
}

// mayHold spares a page that the index named wrongly from being decoded. Only an
// escape can keep a key from showing in the text.
func (p *page) mayHold(key string) bool {
	return !p.elements.IsNull() || strings.Contains(p.text, key) || strings.Contains(p.text, `\`)
}

// indexPages takes a sixth of the object's text at most, unless its members are
// a dozen bytes or less.
func indexPages(object Value) *keyIndex {
	l := object.large()
	index := newKeyIndex(object.Len(), len(l.pages), object.Size()/6)
	isRepeat := func(int) bool { return false } // a Pager is given no key twice
	for n := range l.pages {
		l.cache.poll()
		for key := range l.open(n).Members() {
			index.table.Put(index.find(key, isRepeat), n)
		}
	}
	return index
}
