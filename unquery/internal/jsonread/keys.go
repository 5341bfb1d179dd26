package jsonread

import (
	"context"
	"hash/maphash"
	"iter"
	"math"

	"github.com/triglot/triglot/unquery/internal/feed"
)

// keyIndex finds the members of a long object in its pages.
//
// A map from strings would take several times the text of short members. This
// one leads from the hash of a key to its place in the text, where the key can be
// checked. A key whose hash is taken goes under the next number that is free.
type keyIndex struct {
	pages  []page
	seed   maphash.Seed
	places map[uint32]place
}

// place is the number of a page times maxPageSize, plus an offset in its text.
type place uint32

// member is a member of a long object.
type member struct {
	key          string
	page         int
	start, value int // where the key and the value start in the page's text, if it has any
}

func (m member) place() place { return place(m.page*maxPageSize + m.start) }

// indexKeys returns the index of the object that w holds. If a key is repeated,
// it first rewrites the pages so that the key has its first place and its last value.
func (w *pageWriter) indexKeys(ctx context.Context) (*keyIndex, error) {
	if len(w.pages) > math.MaxUint32/maxPageSize {
		return nil, ErrTooLarge
	}
	count := 0
	for _, p := range w.pages {
		count += p.length
	}
	x := &keyIndex{w.pages, maphash.MakeSeed(), make(map[uint32]place, count)}
	for m := range x.members(ctx) {
		slot, _, _ := x.search(m.key)
		x.places[slot] = m.place()
	}
	if err := ctx.Err(); err != nil || len(x.places) == count {
		return x, err
	}
	w.pages = nil
	x.writeWithoutRepeats(ctx, w)
	return w.indexKeys(ctx)
}

// writeWithoutRepeats adds the members to w, each key once. It spoils x, which
// must hold the last place of each key.
func (x *keyIndex) writeWithoutRepeats(ctx context.Context, w *pageWriter) {
	s := pageScanner("")
	for m := range x.members(ctx) {
		slot, last, _ := x.search(m.key)
		if last.place() < m.place() {
			continue
		}
		x.places[slot] = m.place() // which tells the later repeats that the key is written
		if p := &x.pages[last.page]; p.text == "" {
			w.addValue(m.key, p.element)
		} else {
			s.text = p.text
			w.addText(m.key, p.text[last.start:s.skip(last.value)])
		}
	}
	w.flush()
}

func (x *keyIndex) find(key string) (m member, found bool) {
	_, m, found = x.search(key)
	return m, found
}

// search returns the number under which key is, or would go, and its member.
func (x *keyIndex) search(key string) (slot uint32, m member, found bool) {
	for slot = uint32(maphash.String(x.seed, key)); ; slot++ {
		at, taken := x.places[slot]
		if !taken {
			return slot, member{}, false
		}
		if m := x.memberAt(int(at/maxPageSize), int(at%maxPageSize)); m.key == key {
			return slot, m, true
		}
	}
}

func (x *keyIndex) memberAt(page, start int) member {
	p := &x.pages[page]
	if p.text == "" {
		return member{key: p.key, page: page, start: start}
	}
	s := pageScanner(p.text)
	end, escaped := s.string(start)
	key := p.text[start+1 : end-1]
	if escaped {
		key = feed.View(appendUnescaped(nil, key))
	}
	return member{key, page, start, s.colon(end)}
}

// members yields the members in order, until ctx ends.
func (x *keyIndex) members(ctx context.Context) iter.Seq[member] {
	return func(yield func(member) bool) {
		s := pageScanner("")
		for n := 0; n < len(x.pages) && ctx.Err() == nil; n++ {
			s.text = x.pages[n].text
			start := len("{")
			for left := x.pages[n].length; left > 0; left-- {
				m := x.memberAt(n, start)
				if !yield(m) {
					return
				}
				if left > 1 {
					start = s.skip(m.value) + len(",")
				}
			}
		}
	}
}
