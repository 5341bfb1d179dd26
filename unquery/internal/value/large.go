package value

import (
	"sort"
	"sync"
	"sync/atomic"
	"unsafe"
)

// large is the content of a container that is more than a list of elements: a
// wide object, which has an index, or a paged array or object.
//
// Values take up to twelve times the memory of their text. So a very long
// container is paged: it stays text, cut into pages of a few elements each, and
// a page is decoded when it is used.
type large struct {
	pages   []page         // a wide object has one
	index   map[string]int // of a wide object: the place of each key
	indexed sync.Once      // makes the index, if there is none yet

	cache *PageCache                     // of a paged container
	find  func(key string) (Value, bool) // of a paged object
}

// page is a run of elements.
type page struct {
	first    int       // the place of its first element in the container
	elements Value     // a container that is not paged; null if the page is deferred
	deferred *deferred // or nil
}

// deferred is a page that is kept as text.
type deferred struct {
	decode   func() Value
	textSize int
	elements atomic.Pointer[Value] // while the cache lets it stay decoded
	decodes  int                   // guarded by the cache's lock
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
	if p.deferred == nil {
		return p.elements
	}
	if elements := p.deferred.elements.Load(); elements != nil {
		return *elements
	}
	return l.cache.load(p.deferred)
}

// holding returns container, with its content held by l.
func (l *large) holding(container Value) Value {
	container.ptr, container.info = unsafe.Pointer(l), container.info|isLarge
	return container
}

// Pager builds a paged container. Like any Value that is not borrowed, the
// result is safe for concurrent use.
type Pager struct {
	kind    Kind
	large   *large
	length  int
	summary summary
}

// NewPager starts an Array, or an Object that will be given no key twice.
func NewPager(kind Kind, cache *PageCache) *Pager {
	return &Pager{kind: kind, large: &large{cache: cache}}
}

// AddDeferred adds a page of length elements that stays text until decode
// returns them in a container. Several goroutines may call decode at once.
func (p *Pager) AddDeferred(length int, text string, decode func() Value) {
	p.large.pages = append(p.large.pages, page{first: p.length, deferred: &deferred{decode: decode, textSize: len(text)}})
	p.length += length
	p.summary.size += len(text)
}

// Add adds a page of one element, which must not be borrowed. An array ignores the key.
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

// Page returns the elements of the nth page that was added, in a container.
func (p *Pager) Page(n int) Value { return p.large.open(n) }

// FindWith says how to find a member by its key, which an object needs. Several
// goroutines may call find at once.
func (p *Pager) FindWith(find func(key string) (member Value, found bool)) { p.large.find = find }

// Container returns the array or object. Its Depth leaves deferred pages out.
func (p *Pager) Container() Value {
	return p.large.holding(p.summary.container(p.kind, nil, p.length))
}
