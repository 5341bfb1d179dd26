package value

import "unsafe"

// Arena hands out memory for values in slabs. The zero Arena is ready.
type Arena struct {
	items   slab[Value]
	members slab[Member]
	text    slab[byte]
}

// slab cuts slices from a backing array, and takes a larger one when it is full.
type slab[T any] []T

// take returns room for n elements, which may hold old ones.
func (s *slab[T]) take(n int) []T {
	if n > cap(*s)-len(*s) {
		*s = make([]T, 0, max(n, 2*cap(*s)))
	}
	start := len(*s)
	*s = (*s)[:start+n]
	return (*s)[start : start+n : start+n]
}

func (s *slab[T]) copyOf(elements []T) []T {
	copied := s.take(len(elements))
	copy(copied, elements)
	return copied
}

// Reset makes the arena's memory free for reuse, which spoils its values.
func (a *Arena) Reset() {
	a.items, a.members, a.text = a.items[:0], a.members[:0], a.text[:0]
}

// Array returns a borrowed array of a copy of items.
func (a *Arena) Array(items []Value) Value {
	copied, s := a.items.take(len(items)), summary{borrowed: isBorrowed}
	for i, item := range items {
		copied[i] = item
		s.add(item)
	}
	return s.container(Array, unsafe.Pointer(unsafe.SliceData(copied)), len(items))
}

// Object returns a borrowed object of a copy of members, whose keys may be
// borrowed too.
func (a *Arena) Object(members []Member) Value {
	// Most objects are small and repeat no key, and take only this one pass.
	copied, s := a.members.take(len(members)), summary{borrowed: isBorrowed}
	var seen, alike uint64
	for i := range members {
		key, v := members[i].Key, members[i].Value
		copied[i].Key, copied[i].Value = key, v
		s.add(v)
		s.size += keySize + len(key)
		bit := KeyBit(key)
		seen, alike = seen|bit, alike|seen&bit
	}
	if alike == 0 {
		return s.container(Object, unsafe.Pointer(unsafe.SliceData(copied)), len(members))
	}
	v := NewObject(copied)
	v.info |= isBorrowed
	return v
}

// Text returns a copy of text that lasts until Reset.
func (a *Arena) Text(text []byte) string {
	text = a.text.copyOf(text)
	return unsafe.String(unsafe.SliceData(text), len(text))
}

// Keep returns v in a form that outlives the buffer it was read from. It
// copies only what is borrowed, with at most three allocations for a value
// that holds no object of very many keys.
func (v Value) Keep() Value {
	if v.info&isBorrowed == 0 {
		return v
	}
	return v.copyOut()
}

func (v Value) copyOut() Value {
	var need extent
	need.add(v)
	a := Arena{make([]Value, 0, need.items), make([]Member, 0, need.members), make([]byte, 0, need.text)}
	return a.keep(v)
}

// extent is the room that the borrowed parts of a value take.
type extent struct{ items, members, text int }

func (e *extent) add(v Value) {
	if v.info&isBorrowed == 0 {
		return
	}
	switch v.Kind() {
	case Array:
		e.items += v.Len()
		for _, item := range v.items() {
			e.add(item)
		}
	case Object:
		e.members += v.Len()
		for _, member := range v.pageFrom(0).members() {
			e.text += len(member.Key)
			e.add(member.Value)
		}
	default:
		e.text += v.Len()
	}
}

func (a *Arena) keep(v Value) Value {
	if v.info&isBorrowed == 0 {
		return v
	}
	switch v.Kind() {
	case Array:
		items := a.items.copyOf(v.items())
		for i := range items {
			items[i] = a.keep(items[i])
		}
		return NewArray(items)
	case Object:
		members := a.members.copyOf(v.pageFrom(0).members())
		for i, member := range members {
			members[i] = Member{a.keepText(member.Key), a.keep(member.Value)}
		}
		return NewObject(members)
	default:
		return NewString(a.keepText(v.Text()))
	}
}

func (a *Arena) keepText(s string) string {
	return a.Text(unsafe.Slice(unsafe.StringData(s), len(s)))
}
