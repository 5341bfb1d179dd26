package value

import (
	"sync"
	"sync/atomic"
)

// PageCache decides which deferred pages stay decoded, so that the memory they
// take is bounded however many there are and however they are used. The zero
// PageCache is ready. It is safe for concurrent use.
type PageCache struct {
	mu      sync.Mutex
	recent  pageQueue // the last few, which serve a pass in order
	settled pageQueue // those that were decoded often, which serve a join

	work, fresh atomic.Int64
}

const (
	// The room for each kind of page, as Value.Size counts it.
	recentRoom  = 256 << 10
	settledRoom = 12 << 20
	// settleAfter is how often a page is decoded before it may stay, so that a
	// few passes cost no memory.
	settleAfter = 8
)

// load decodes p, and lets it stay decoded for a while or for good.
func (c *PageCache) load(p *deferred) Value {
	elements := p.decode()
	size := elements.Size()
	c.work.Add(int64(p.textSize + size))
	c.fresh.Store(int64(size))

	c.mu.Lock()
	defer c.mu.Unlock()
	if !p.elements.CompareAndSwap(nil, &elements) {
		return elements // another goroutine was quicker
	}
	if p.decodes++; p.decodes >= settleAfter && c.settled.size+size <= settledRoom {
		c.settled.push(p)
		return elements
	}
	// One page always stays beside the new one, for a loop inside a loop.
	for len(c.recent.pages) > 1 && c.recent.size+size > recentRoom {
		c.recent.dropOldest()
	}
	c.recent.push(p)
	return elements
}

// TakeWork returns the bytes that decoding has read and made since the last call.
func (c *PageCache) TakeWork() int { return take(&c.work) }

// TakeFresh returns the size of the last page decoded since the last call, or 0.
// Whoever holds a part of that page keeps all of it in memory.
func (c *PageCache) TakeFresh() int { return take(&c.fresh) }

func take(count *atomic.Int64) int {
	if count.Load() == 0 { // as it nearly always is, and a load is cheaper than a swap
		return 0
	}
	return int(count.Swap(0))
}

// Release lets go of every page. Values that were read from them stay valid.
func (c *PageCache) Release() {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, q := range []*pageQueue{&c.recent, &c.settled} {
		for len(q.pages) > 0 {
			q.dropOldest()
		}
	}
}

// pageQueue is decoded pages, the oldest first.
type pageQueue struct {
	pages []*deferred
	size  int
}

func (q *pageQueue) push(p *deferred) {
	q.pages, q.size = append(q.pages, p), q.size+p.elements.Load().Size()
}

func (q *pageQueue) dropOldest() {
	p := q.pages[0]
	q.pages[0] = nil
	q.pages, q.size = q.pages[1:], q.size-p.elements.Swap(nil).Size()
}
