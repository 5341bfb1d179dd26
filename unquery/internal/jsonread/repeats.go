package jsonread

import (
	"context"
	"hash/maphash"
	"iter"

	"github.com/triglot/triglot/unquery/internal/keytable"
)

// mergeRepeats rewrites the pages of an object so that each key keeps its first
// place and its last value. The error is that of ctx.
//
// It takes a share of the keys at a time, so that neither their table nor the
// values that are on their way forward take much memory beside the text.
func (w *pageWriter) mergeRepeats(ctx context.Context) error {
	const shares = 4
	// With members this long, a table of all their keys is small too.
	const longMember = 24
	members, size := 0, 0
	for _, p := range w.pages {
		members, size = members+p.length, size+len(p.text)
	}
	m := merger{ctx: ctx, seed: maphash.MakeSeed(), pages: w.pages, shares: 1, scanner: pageScanner("")}
	if members < 2 || size/members >= longMember && !m.findRepeats(members) {
		return ctx.Err()
	}
	for m.shares = shares; m.share < shares; m.share++ {
		if m.pages = w.pages; m.findRepeats(members/shares + 1) {
			w.pages = nil
			m.rewriteInto(w)
		}
	}
	return ctx.Err()
}

// merger merges the repeats among one share of an object's keys.
type merger struct {
	ctx           context.Context
	pages         []page
	seed          maphash.Seed
	share, shares uint64
	last          keytable.Table // the place of each key's last member
	scanner       scanner
}

// member is a member of an object that is in pages.
type member struct {
	place int // its page's number times maxPageSize, plus its offset there
	key   string
	text  string // with the key; empty if the page holds no text
}

// findRepeats fills m.last, and reports whether a key of the share is repeated.
func (m *merger) findRepeats(expectedKeys int) (found bool) {
	const bytesPerKey = 5
	m.last = keytable.Table{} // the old one must be garbage before the new one is made
	m.last = keytable.New(expectedKeys, len(m.pages)*maxPageSize, bytesPerKey*expectedKeys)
	for member := range m.members() {
		hash, inShare := m.hash(member.key)
		if !inShare {
			continue
		}
		slot := m.last.Find(hash, func(place int) bool { return m.hasKeyAt(place, member.key) })
		if !slot.Found && m.last.Full() {
			return m.findRepeats(2 * expectedKeys)
		}
		m.last.Put(slot, member.place)
		found = found || slot.Found
	}
	return found
}

// rewriteInto adds the members to w without the share's repeats, and lets go of
// each page that it has passed.
func (m *merger) rewriteInto(w *pageWriter) {
	passed := 0
	for member := range m.members() {
		for ; passed < member.place/maxPageSize; passed++ {
			m.pages[passed] = page{}
		}
		if hash, inShare := m.hash(member.key); inShare {
			slot := m.last.Find(hash, func(place int) bool { return place >= member.place && m.hasKeyAt(place, member.key) })
			if !slot.Found {
				continue
			}
			m.last.Put(slot, member.place) // which is behind the later repeats, so they find nothing
			member = m.memberAt(slot.Place)
		}
		if member.text != "" {
			w.addText(member.key, member.text)
		} else {
			w.addValue(member.key, m.pages[member.place/maxPageSize].element)
		}
	}
	w.flush()
}

func (m *merger) hash(key string) (hash uint64, inShare bool) {
	hash = maphash.String(m.seed, key)
	return hash, hash>>16%m.shares == m.share // the table goes by the lowest and highest bits
}

// members yields the members in order, until the context ends.
func (m *merger) members() iter.Seq[member] {
	return func(yield func(member) bool) {
		for n := 0; n < len(m.pages) && m.ctx.Err() == nil; n++ {
			place := n*maxPageSize + len("{")
			for range m.pages[n].length {
				member := m.memberAt(place)
				if !yield(member) {
					return
				}
				place += len(member.text) + len(",")
			}
		}
	}
}

func (m *merger) memberAt(place int) member {
	key, end := m.keyAt(place)
	if end == 0 {
		return member{place: place, key: key}
	}
	s := &m.scanner
	return member{place, key, s.text[place%maxPageSize : s.skip(s.colon(end))]}
}

func (m *merger) hasKeyAt(place int, key string) bool {
	found, _ := m.keyAt(place)
	return found == key
}

// keyAt returns a key and where it ends in m.scanner, or 0 if its page holds no text.
func (m *merger) keyAt(place int) (key string, end int) {
	p, start := &m.pages[place/maxPageSize], place%maxPageSize
	if p.text == "" {
		return p.key, 0
	}
	m.scanner.text = p.text
	end, escaped := m.scanner.string(start)
	if key = p.text[start+1 : end-1]; escaped {
		key = view(appendUnescaped(nil, key))
	}
	return key, end
}
