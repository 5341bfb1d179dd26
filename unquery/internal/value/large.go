package value

import (
	"sort"
	"unsafe"
)

// large is a container held in pages, or an object with an index, or both.
type large struct {
	pages []page
	index map[string]int // an object's keys, with their positions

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

func indexed(object Value, index map[string]int) Value {
	l := &large{pages: []page{{settled: object}}, index: index}
	object.ptr = unsafe.Pointer(l)
	object.info |= isLarge
	return object
}

// pageOf returns the page that holds element i, and the element's place in it.
func (l *large) pageOf(i int) (*page, int) {
	p := &l.pages[sort.Search(len(l.pages), func(n int) bool { return l.pages[n].first > i })-1]
	return p, i - p.first
}

// locate is pageOf with the page decoded.
func (l *large) locate(i int) (Value, int) {
	p, i := l.pageOf(i)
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

func (l *large) field(key string) Value {
	i, ok := l.index[key]
	if !ok {
		return Value{}
	}
	page, i := l.locate(i)
	return page.members()[i].Value
}

// Pager builds a container whose elements are decoded only while they are in
// use. Unlike any other Value, the result is not safe for concurrent use.
type Pager struct {
	kind    Kind
	large   large
	length  int
	summary summary
	repeats map[string]Value
}

// NewPager starts an Array or an Object.
func NewPager(kind Kind) *Pager {
	p := &Pager{kind: kind}
	if kind == Object {
		p.large.index, p.repeats = map[string]int{}, map[string]Value{}
	}
	return p
}

// AddKey declares the key of the object's next member, before the page that
// holds the member is added. It reports false for a repeated key, whose value
// goes to Replace instead.
func (p *Pager) AddKey(key string) bool {
	_, repeated := p.large.index[key]
	if !repeated {
		p.large.index[key] = len(p.large.index)
	}
	return !repeated
}

// Replace gives a repeated key a new value, which must not be borrowed.
func (p *Pager) Replace(key string, element Value) {
	p.repeats[key] = element
	p.summary.add(element)
}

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
	for key, element := range p.repeats {
		page, i := p.large.pageOf(p.large.index[key])
		if page.decode != nil {
			page.settled, page.decode = page.decode().pageFrom(0), nil
		}
		page.settled.members()[i].Value = element
	}
	v := p.summary.container(p.kind, unsafe.Pointer(&p.large), p.length)
	v.info |= isLarge
	return v
}
