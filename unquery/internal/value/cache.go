package value

// PageCache decides which deferred pages stay decoded, so that the memory they
// take is bounded however many there are and however they are used. The zero
// PageCache is ready. It is not safe for concurrent use.
type PageCache struct {
	// Poll, if set, is called during long work, and may panic to stop it.
	Poll func()

	recent  pageQueue // the last few, which serve a pass in order
	settled pageQueue // those that were decoded often, which serve a join
	work    int
	fresh   int
}

const (
	// The room for each kind of page, as Value.Size counts it.
	recentRoom  = 256 << 10
	settledRoom = 12 << 20
	// settleAfter is how often a page is decoded before it may stay, so that a
	// few passes cost no memory.
	settleAfter = 8
)

// load decodes p, which is one of that many pages in its container.
func (c *PageCache) load(p *page, pages int) {
	p.elements = p.decode()
	p.decodes++
	size := p.elements.Size()
	c.work, c.fresh = c.work+len(p.text)+size, size
	room := settledRoom
	if size > 2*settledRoom/pages {
		room /= 8 // most of the container would be left out anyway
	}
	if p.decodes >= settleAfter && c.settled.size+size <= room {
		c.settled.push(p)
		return
	}
	// One page always stays beside the new one, for a loop inside a loop.
	for len(c.recent.pages) > 1 && c.recent.size+size > recentRoom {
		c.recent.dropOldest()
	}
	c.recent.push(p)
}

func (c *PageCache) poll() {
	if c.Poll != nil {
		c.Poll()
	}
}

// TakeWork returns the bytes that decoding has read and made since the last call.
func (c *PageCache) TakeWork() int {
	work := c.work
	c.work = 0
	return work
}

// TakeFresh returns the size of the last page decoded since the last call, or 0.
// Whoever holds a part of that page keeps all of it in memory.
func (c *PageCache) TakeFresh() int {
	fresh := c.fresh
	c.fresh = 0
	return fresh
}

// Release lets go of every page. Values that were read from them stay valid.
func (c *PageCache) Release() {
	for _, q := range []*pageQueue{&c.recent, &c.settled} {
		for len(q.pages) > 0 {
			q.dropOldest()
		}
	}
}

type pageQueue struct {
	pages []*page
	size  int
}

func (q *pageQueue) push(p *page) {
	q.pages, q.size = append(q.pages, p), q.size+p.elements.Size()
}

func (q *pageQueue) dropOldest() {
	p := q.pages[0]
	q.pages[0] = nil
	q.pages, q.size = q.pages[1:], q.size-p.elements.Size()
	p.elements = Value{}
}
