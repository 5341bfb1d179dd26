package feed

import (
	"fmt"
	"io"
	"sync"
	"unsafe"

	"github.com/triglot/triglot/internal/textenc"
)

// BlockSize is the usual size of a block. It suits a core's own cache.
const BlockSize = 256 << 10

// Block is a piece of an input, with what a worker made of it.
type Block[W any] struct {
	Final bool  // the input ends with this block
	Err   error // reading failed after this block, which is then the last

	// Work is the format's own. Blocks are reused, and Work keeps what it held
	// the last time, so that its buffers serve again.
	Work   W
	Worked bool // Format.Work has been called for this text

	text     []byte
	done     chan struct{} // receives once Format.Work is over
	panicked error
}

// Text returns the block's text, which is valid until the block is reused.
func (b *Block[W]) Text() string { return View(b.text) }

// View returns text as a string, which is valid while text does not change.
func View(text []byte) string { return unsafe.String(unsafe.SliceData(text), len(text)) }

// IsLast reports whether no block follows.
func (b *Block[W]) IsLast() bool { return b.Final || b.Err != nil }

// Format is what a Pipeline needs to know about a kind of input.
type Format[W any] interface {
	// Cut is called for each block, in order and on the goroutine that reads. It
	// returns how much of the text stays in the block, and whether the block is
	// worth giving to a worker. The rest starts the next block, which is made at
	// least twice as long as that. The last block stays whole in any case.
	Cut(*Block[W]) (length int, work bool)

	// Work parses a block ahead of its turn, and calls Consumer.Prepare. Calls
	// for different blocks run at the same time as each other and as the reader.
	Work(*Block[W])
}

// Pipeline reads an input in blocks, has workers work on them, and returns them
// in order. The zero Pipeline is ready, and keeps its buffers from one input to
// the next.
type Pipeline[W any] struct {
	// Size is how long a block is before it is cut. Start sets it, and it may be
	// changed between calls of Next.
	Size int

	input   io.Reader
	format  Format[W]
	workers int

	tail  []byte // what was cut from the last block
	count int    // of the blocks read
	ended bool

	current *Block[W]   // the one that Next returned last
	ahead   []*Block[W] // those that follow it
	free    []*Block[W]

	jobs    chan *Block[W] // nil until workers start
	running sync.WaitGroup
}

// serialBlocks is how many blocks are read before any worker starts, so that a
// small input starts none.
const serialBlocks = 3

// Start begins an input, and Stop must follow. The goroutine that calls Next
// counts as one of the workers; if it is the only one, no block is worked on.
func (p *Pipeline[W]) Start(input io.Reader, format Format[W], workers, size int) {
	p.input, p.format, p.workers, p.Size = input, format, workers, size
	p.tail, p.count, p.ended = p.tail[:0], 0, false
}

// Next returns the next block, and reuses the one before, which must not have
// been the last. If readAhead is false it gives the workers nothing new, as
// suits a reader in the middle of a very long value. The error reports a panic
// in Format.Work.
func (p *Pipeline[W]) Next(readAhead bool) (*Block[W], error) {
	p.releaseCurrent()
	wanted := 1
	if readAhead && p.workers > 1 && p.count >= serialBlocks {
		wanted = p.mostAhead()
	}
	for len(p.ahead) < wanted && !p.ended {
		b, work := p.read()
		if b.Worked = work && wanted > 1; b.Worked {
			p.dispatch(b)
		}
		p.ahead = append(p.ahead, b)
	}
	p.current = p.ahead[0]
	p.ahead = append(p.ahead[:0], p.ahead[1:]...)
	if p.current.Worked {
		p.await(p.current)
	}
	return p.current, p.current.panicked
}

// mostAhead is enough blocks to keep the workers busy while the reader is.
func (p *Pipeline[W]) mostAhead() int { return p.workers + 4 }

// Stop waits for the workers to end, and takes back every block.
func (p *Pipeline[W]) Stop() {
	if p.jobs != nil {
		close(p.jobs)
		for range p.jobs { // drops the blocks that no worker has begun
		}
		p.running.Wait()
	}
	for _, b := range p.ahead {
		b.done = nil // it may hold a signal
	}
	p.releaseCurrent()
	p.free, p.ahead = append(p.free, p.ahead...), p.ahead[:0]
	p.input, p.format, p.jobs = nil, nil, nil
}

func (p *Pipeline[W]) releaseCurrent() {
	if p.current != nil {
		p.free, p.current = append(p.free, p.current), nil
	}
}

func (p *Pipeline[W]) read() (b *Block[W], work bool) {
	if n := len(p.free) - 1; n >= 0 {
		b, p.free = p.free[n], p.free[:n]
	} else {
		b = new(Block[W])
	}
	b.text, b.Err = Fill(p.input, append(b.text[:0], p.tail...), max(p.Size, 2*len(p.tail)))
	p.count, p.ended, b.panicked = p.count+1, b.Err != nil, nil
	if b.Final = b.Err == io.EOF; b.Final { //nolint:errorlint // a wrapped EOF is a failure
		b.Err = nil
	}
	length, work := p.format.Cut(b)
	if !p.ended {
		b.text, p.tail = b.text[:length], append(p.tail[:0], b.text[length:]...)
	}
	return b, work
}

func (p *Pipeline[W]) dispatch(b *Block[W]) {
	if p.jobs == nil {
		p.jobs = make(chan *Block[W], p.mostAhead())
		for range p.workers - 1 {
			p.running.Go(func() {
				for b := range p.jobs {
					p.work(b)
				}
			})
		}
	}
	if b.done == nil {
		b.done = make(chan struct{}, 1)
	}
	p.jobs <- b
}

func (p *Pipeline[W]) work(b *Block[W]) {
	defer func() {
		if cause := recover(); cause != nil {
			b.panicked = fmt.Errorf("panic: %v", cause)
		}
		b.done <- struct{}{}
	}()
	p.format.Work(b)
}

// await works on other blocks until b is done.
func (p *Pipeline[W]) await(b *Block[W]) {
	for len(b.done) == 0 {
		select {
		case <-b.done:
			return
		case other := <-p.jobs:
			p.work(other)
		}
	}
	<-b.done
}

// Fill reads until text is size bytes long, or reading fails or ends. The
// buffer grows in steps, so that a small input takes little.
func Fill(input io.Reader, text []byte, size int) ([]byte, error) {
	const firstSize = 4 << 10
	for len(text) < size {
		if len(text) == cap(text) {
			text = append(make([]byte, 0, min(size, max(firstSize, 8*len(text)))), text...)
		}
		n, err := textenc.ReadSome(input, text[len(text):min(size, cap(text))])
		if text = text[:len(text)+n]; err != nil {
			return text, err
		}
	}
	return text, nil
}
