package value

import (
	"context"
	"sort"
	"unsafe"
)

// large is a container held in pages, or an object with an index, or both.
type large struct {
	pages []page
	cache *PageCache // nil if no page is deferred
	index keyIndex   // of an object
}

// page is a run of elements. A deferred one is kept as text, which is several
// times smaller, and has its elements only while the cache lets it.
type page struct {
	first    int          // the position of its first element in the container
	elements Value        // a container that is not large, or null
	decode   func() Value // nil unless deferred
	size     int          // of its text
	decodes  int
}

func (v Value) large() *large { return (*large)(v.ptr) }

// IsPaged reports whether v was built by a Pager.
func (v Value) IsPaged() bool { return v.info&isLarge != 0 && v.large().cache != nil }

// locate returns the page that holds element i, and the element's place in it.
func (l *large) locate(i int) (Value, int) {
	p := &l.pages[sort.Search(len(l.pages), func(n int) bool { return l.pages[n].first > i })-1]
	if p.elements.IsNull() {
		l.cache.load(p)
	}
	return p.elements, i - p.first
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

// NewPager starts an Array or an Object. Building it does not touch cache.
func NewPager(kind Kind, cache *PageCache) *Pager {
	return &Pager{kind: kind, large: &large{cache: cache}}
}

// AddDeferred adds a page of length elements that takes size bytes until
// decode returns them in a container.
func (p *Pager) AddDeferred(length, size int, decode func() Value) {
	p.large.pages = append(p.large.pages, page{first: p.length, decode: decode, size: size})
	p.length += length
	p.summary.size += size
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

// Container returns the array or object, or the error of ctx. Its Depth leaves
// deferred pages out. A repeated key keeps its first place and its last value.
func (p *Pager) Container(ctx context.Context) (Value, error) {
	container := p.large.holding(p.summary.container(p.kind, nil, p.length))
	if p.kind == Object {
		// The cache may be in use by another goroutine, so this work has its own.
		shared, own := p.large.cache, new(PageCache)
		p.large.cache = own
		container = withoutRepeats(ctx, container)
		own.Release()
		p.large.cache, container.large().cache = shared, shared
	}
	return container, ctx.Err()
}
