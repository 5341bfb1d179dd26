package eval

import (
	"hash/maphash"
	"slices"
)

// objectState is the keys of an object, in the order in which they came.
type objectState struct {
	entries     []entry
	index       *keyIndex       // once there are many entries
	directives  *directiveState // if the object has late checks or returns
	contributed bool            // for certain; it may have without this
}

// entry is a key of the result.
type entry struct {
	key       string
	state     state
	field     int32 // the slot of the field that owns the key
	onlyNulls bool
}

type directiveState struct {
	checks  []state
	returns []state
	winner  int // the slot of the #return or #returnif that took effect
}

const noWinner = -1

// size counts an entry with its share of the index and of the room to grow.
func (e *entry) size() int { return 72 + len(e.key) }

func (s *objectState) ownSize() int {
	const object, directives = 48, 64
	if d := s.directives; d != nil {
		return object + directives + (len(d.checks)+len(d.returns))*slotSize
	}
	return object
}

func (s *objectState) size() int {
	size := s.ownSize() + entriesSize(s.entries)
	if d := s.directives; d != nil {
		size += sizeOf(d.checks...) + sizeOf(d.returns...)
	}
	return size
}

func entriesSize(entries []entry) (size int) {
	for i := range entries {
		size += entries[i].size() + sizeOf(entries[i].state)
	}
	return size
}

// dropKeys lets go of the keys once a return has taken effect, since they will never be read.
func (s *objectState) dropKeys(m *machine) {
	m.held -= entriesSize(s.entries)
	s.entries, s.index = nil, nil
}

// stateSteps is the cost of making a state or an entry.
const stateSteps = 4

// ready returns s, or a new state if s is nil.
func (o *object) ready(m *machine, s *objectState) *objectState {
	if s != nil {
		return s
	}
	if s = new(objectState); len(o.checks)+len(o.returns) > 0 {
		s.directives = &directiveState{make([]state, len(o.checks)), make([]state, len(o.returns)), noWinner}
	}
	m.hold(s.ownSize())
	m.spend(stateSteps)
	return s
}

// maxUnindexed is the most entries that are searched in order.
const maxUnindexed = 8

// find returns the entry of a key, or nil. The receiver may be nil.
func (s *objectState) find(key string) *entry {
	switch {
	case s == nil:
		return nil
	case s.index != nil:
		return s.index.find(s.entries, key)
	}
	for i := range s.entries {
		if s.entries[i].key == key {
			return &s.entries[i]
		}
	}
	return nil
}

// add charges for an entry whose key is new, and appends it.
func (s *objectState) add(m *machine, o *object, e entry) {
	m.hold(e.size())
	m.spend(stateSteps)
	s.append(o, e)
}

func (s *objectState) append(o *object, e entry) {
	if len(s.entries) == cap(s.entries) {
		s.entries = slices.Grow(s.entries, max(len(s.entries), min(len(o.fields), maxUnindexed)))
	}
	if s.entries = append(s.entries, e); len(s.entries) <= maxUnindexed {
		return
	}
	if s.index == nil {
		s.index = &keyIndex{seed: maphash.MakeSeed(), cells: make([]cell, 4*maxUnindexed)}
	}
	for s.index.used < len(s.entries) {
		s.index.add(s.entries[s.index.used].key)
	}
}

// keyIndex is a hash table from a key to its entry. Unlike a map it holds no
// pointers and grows without reading the keys again, which makes an object of
// many keys about twice as fast to fill.
type keyIndex struct {
	seed  maphash.Seed
	cells []cell // a power of two of them, at most half in use
	used  int
}

type cell struct {
	hash  uint32
	entry uint32 // counted from 1; 0 where the cell is free
}

func (x *keyIndex) find(entries []entry, key string) *entry {
	hash, mask := uint32(maphash.String(x.seed, key)), uint32(len(x.cells)-1)
	for i := hash & mask; x.cells[i].entry != 0; i = (i + 1) & mask {
		if c := x.cells[i]; c.hash == hash && entries[c.entry-1].key == key {
			return &entries[c.entry-1]
		}
	}
	return nil
}

// add indexes the key of the next entry.
func (x *keyIndex) add(key string) {
	if x.used++; 2*x.used > len(x.cells) {
		old := x.cells
		x.cells = make([]cell, 2*len(old))
		for _, c := range old {
			if c.entry != 0 {
				x.put(c)
			}
		}
	}
	x.put(cell{uint32(maphash.String(x.seed, key)), uint32(x.used)})
}

func (x *keyIndex) put(c cell) {
	mask := uint32(len(x.cells) - 1)
	i := c.hash & mask
	for x.cells[i].entry != 0 {
		i = (i + 1) & mask
	}
	x.cells[i] = c
}
