package value

import (
	"sort"
	"unsafe"
)

// large is a container held in pages, or an object with an index, or both.
type large struct {
	pages []page
	cache *PageCache // nil if no page is deferred
	index *keyIndex  // of an object
}

// page is a run of elements. A deferred one is kept as text, which is several
// times smaller, and has its elements only while the cache lets it.
type page struct {
	first    int          // the position of its first element in the container
	elements Value        // a container that is not paged, or null
	decode   func() Value // nil unless deferred
	text     string       // what decode reads
	decodes  int
}

func (v Value) large() *large { return (*large)(v.ptr) }

// IsPaged reports whether v was built by a Pager.
func (v Value) IsPaged() bool { return v.info&isLarge != 0 && v.large().cache != nil }

// locate returns the elements of the page that holds element i, as a container
// that is not large, and the element's place in it.
func (l *large) locate(i int) (Value, int) {
	n := sort.Search(len(l.pages), func(n int) bool { return l.pages[n].first > i }) - 1
	return l.open(n).pageFrom(0), i - l.pages[n].first
}

// open returns the elements of page n.
func (l *large) open(n int) Value {
	p := &l.pages[n]
	if p.elements.IsNull() {
		l.cache.load(p, len(l.pages))
	}
	return p.elements
}

// holding returns container, with its content held by l.
func (l *large) holding(container Value) Value {
	container.ptr, container.info = unsafe.Pointer(l), container.info|isLarge
	return container
}

// Pager builds a container whose elements are decoded only while they are in
// use. Unlike any other Value, the result is not safe for concurrent use.
type Pager struct {
	kind    Kind
	large   *large
	length  int
	summary summary
}

// NewPager starts an Array, or an Object that will be given no key twice.
// Building it does not touch cache.
func NewPager(kind Kind, cache *PageCache) *Pager {
	return &Pager{kind: kind, large: &large{cache: cache}}
}

// AddDeferred adds a page of length elements that stays text until decode
// returns them in a container. The text of an object's page is JSON.
func (p *Pager) AddDeferred(length int, text string, decode func() Value) {
	p.large.pages = append(p.large.pages, page{first: p.length, decode: decode, text: text})
	p.length += length
	p.summary.size += len(text)
}

// Add adds one element, which must not be borrowed. An array ignores the key.
func (p *Pager) Add(key string, element Value) {
	elements := NewArray([]Value{element})
	if p.kind == Object {
		elements = plainObject([]Member{{key, element}})
	}
	p.large.pages = append(p.large.pages, page{first: p.length, elements: elements})
	p.length++
	p.summary.size += len(key)
	p.summary.add(element)
}

// Container returns the array or object. Its Depth leaves deferred pages out.
func (p *Pager) Container() Value {
	return p.large.holding(p.summary.container(p.kind, nil, p.length))
}
