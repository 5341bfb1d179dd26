package value

import (
	"iter"
	"slices"
	"unsafe"
)

// Member is a key of an object, with its value.
type Member struct {
	Key   string
	Value Value
}

// summary is what a container records about its content.
type summary struct {
	size     int
	deepest  info // the largest info, which is the one with the greatest depth
	borrowed info
}

func (s *summary) add(v Value) {
	s.size += v.Size()
	s.deepest = max(s.deepest, v.info)
	s.borrowed |= v.info & isBorrowed
}

func (s *summary) container(kind Kind, ptr unsafe.Pointer, length int) Value {
	depth := (s.deepest>>depthShift + 1) << depthShift
	return Value{ptr: ptr, bits: uint64(length), size: saturate(s.size), info: info(kind) | s.borrowed | depth}
}

// NewArray returns an array that takes over items.
func NewArray(items []Value) Value {
	var s summary
	for _, item := range items {
		s.add(item)
	}
	return s.container(Array, unsafe.Pointer(unsafe.SliceData(items)), len(items))
}

// List builds an array item by item. The zero List is empty and ready.
type List struct {
	items   []Value
	summary summary
}

// Append adds an item at the end.
func (l *List) Append(item Value) {
	if len(l.items) == cap(l.items) {
		l.items = slices.Grow(l.items, len(l.items)) // append leaves more garbage behind
	}
	l.items = append(l.items, item)
	l.summary.add(item)
}

// Array returns the items so far, in constant time. Append does not change it.
func (l *List) Array() Value {
	return l.summary.container(Array, unsafe.Pointer(unsafe.SliceData(l.items)), len(l.items))
}

// maxUnindexed is the most members that an object is searched through in order.
const maxUnindexed = 64

// NewObject returns an object that takes over members, whose keys must not be
// borrowed. A repeated key keeps its first place and its last value.
func NewObject(members []Member) Value {
	if len(members) <= maxUnindexed {
		return plainObject(mergeRepeats(members))
	}
	return indexedObject(members)
}

func plainObject(members []Member) Value {
	var s summary
	for i := range members {
		s.add(members[i].Value)
		s.size += keySize + len(members[i].Key)
	}
	return s.container(Object, unsafe.Pointer(unsafe.SliceData(members)), len(members))
}

func mergeRepeats(members []Member) []Member {
	var seen uint64
	n := 0
	for i := range members {
		bit := KeyBit(members[i].Key)
		if seen&bit != 0 {
			if first := find(members[:n], members[i].Key); first != nil {
				*first = members[i].Value
				continue
			}
		}
		seen |= bit
		if n != i {
			members[n] = members[i]
		}
		n++
	}
	return members[:n]
}

// KeyBit hashes a key to one bit, so that a word can stand for a set of keys
// and rule most others out without a comparison.
func KeyBit(key string) uint64 {
	if key == "" {
		return 1
	}
	return 1 << ((uint(len(key))*5 + uint(key[0])*3 + uint(key[len(key)-1])) % 64)
}

func find(members []Member, key string) *Value {
	for i := range members {
		// The first bytes tell most keys apart, with no call to compare the rest.
		if k := members[i].Key; len(k) == len(key) && (key == "" || k[0] == key[0]) && k == key {
			return &members[i].Value
		}
	}
	return nil
}

// items and members open a container that is not large.
func (v Value) items() []Value    { return unsafe.Slice((*Value)(v.ptr), int(v.bits)) }
func (v Value) members() []Member { return unsafe.Slice((*Member)(v.ptr), int(v.bits)) }

// Index returns item i of an array, or null.
func (v Value) Index(i int) Value {
	if v.Kind() != Array || i < 0 || i >= v.Len() {
		return Value{}
	}
	if v.info&isLarge != 0 {
		v, i = v.large().locate(i)
	}
	return v.items()[i]
}

// Field returns the member of an object that has the given key, or null.
func (v Value) Field(key string) Value {
	if found := v.find(key); found != nil {
		return *found
	}
	return Value{}
}

func (v Value) find(key string) *Value {
	switch {
	case v.Kind() != Object:
		return nil
	case v.info&isLarge != 0:
		return v.findLarge(key)
	}
	return find(v.members(), key)
}

// Items yields the items of an array with their indexes, and nothing for
// another kind.
func (v Value) Items() iter.Seq2[int, Value] {
	return func(yield func(int, Value) bool) {
		for i := 0; v.Kind() == Array && i < v.Len(); {
			for _, item := range v.pageFrom(i).items() {
				if !yield(i, item) {
					return
				}
				i++
			}
		}
	}
}

// Members yields the members of an object in order, and nothing for another kind.
func (v Value) Members() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		for i := 0; v.Kind() == Object && i < v.Len(); {
			for _, member := range v.pageFrom(i).members() {
				if !yield(member.Key, member.Value) {
					return
				}
				i++
			}
		}
	}
}

// pageFrom returns the part of a container that begins with its element i.
func (v Value) pageFrom(i int) Value {
	if v.info&isLarge != 0 {
		v, _ = v.large().locate(i)
	}
	return v
}
