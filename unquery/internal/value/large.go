package value

import "sort"

// large is a container held in pages, or an object with an index, or both.
type large struct {
	pages []page
	index keyIndex // of an object

	// The page that was decoded last.
	recent      *page
	recentValue Value
}

// page is a run of elements. Until it settles it is kept as text, which is
// several times smaller.
type page struct {
	first   int          // the position of its first element in the container
	decode  func() Value // nil once settled
	decoded int          // how often decode was called
	settled Value
}

// settleAfter is how often a page is decoded before it stays in memory, so
// that a few passes cost no memory and a join costs no time.
const settleAfter = 8

func (v Value) large() *large { return (*large)(v.ptr) }

// locate returns the page that holds element i, and the element's place in it.
func (l *large) locate(i int) (Value, int) {
	p := &l.pages[sort.Search(len(l.pages), func(n int) bool { return l.pages[n].first > i })-1]
	i -= p.first
	if p.decode == nil {
		return p.settled, i
	}
	if l.recent != p {
		l.recent, l.recentValue = p, p.decode().pageFrom(0)
		if p.decoded++; p.decoded == settleAfter {
			p.settled, p.decode = l.recentValue, nil
		}
	}
	return l.recentValue, i
}

// Pager builds a container whose elements are decoded only while they are in
// use. Unlike any other Value, the result is not safe for concurrent use.
type Pager struct {
	kind    Kind
	large   large
	length  int
	summary summary
}

// NewPager starts an Array or an Object.
func NewPager(kind Kind) *Pager {
	p := &Pager{kind: kind}
	if kind == Object {
		p.large.index = newKeyIndex(0)
	}
	return p
}

// AddKey declares the key of an object's next member. A page that is decoded
// must have as many members as it was added with, so it cannot repeat a key.
func (p *Pager) AddKey(key string) { p.large.index.add(key) }

// AddDeferred adds a page of length elements that takes size bytes until
// decode returns them in a container.
func (p *Pager) AddDeferred(length, size int, decode func() Value) {
	p.large.pages = append(p.large.pages, page{first: p.length, decode: decode})
	p.length += length
	p.summary.size += size
}

// Add adds one element, which must not be borrowed. An array ignores the key.
func (p *Pager) Add(key string, element Value) {
	settled := NewArray([]Value{element})
	if p.kind == Object {
		settled = plainObject([]Member{{key, element}})
	}
	p.large.pages = append(p.large.pages, page{first: p.length, settled: settled})
	p.length++
	p.summary.add(element)
}

// Container returns the array or object. Its Depth leaves deferred pages out.
func (p *Pager) Container() Value {
	return p.large.asLarge(p.summary.container(p.kind, nil, p.length))
}
