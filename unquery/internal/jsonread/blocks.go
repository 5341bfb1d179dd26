package jsonread

import (
	"io"
	"sync"
	"unsafe"
)

// block is a piece of the input, with the documents that a worker found in it.
type block struct {
	text  []byte
	final bool  // the input ends with this block
	err   error // reading failed after this block
	batch batch

	dispatched bool // a worker parses it, and then signals on parsed
	parsed     chan struct{}
}

// view returns text as a string, which is valid while text does not change.
func view(text []byte) string { return unsafe.String(unsafe.SliceData(text), len(text)) }

// blockSource cuts an input into blocks and has them parsed ahead of their turn.
// It reads the input only on the goroutine that calls next.
type blockSource struct {
	input  io.Reader
	config *Config

	tail    []byte // read already, and the start of the next block
	aligned bool   // the next block seems to start with a document
	ended   bool
	count   int

	ahead []*block
	free  []*block

	jobs    chan *block // nil until workers start
	workers sync.WaitGroup
}

// serialBlocks is how many blocks are read before any worker starts.
const serialBlocks = 3

func (s *blockSource) start(input io.Reader, config *Config) {
	s.input, s.config = input, config
	s.tail, s.aligned, s.ended, s.count = s.tail[:0], true, false, 0
}

// stop ends the workers and takes back the blocks that were read ahead.
func (s *blockSource) stop() {
	if s.jobs != nil {
		close(s.jobs)
		s.workers.Wait()
	}
	for _, b := range s.ahead {
		b.wait()
		s.release(b)
	}
	s.input, s.jobs, s.ahead = nil, nil, s.ahead[:0]
}

// next returns the next block; there must be one. The caller says whether it
// is between documents: inside one, no guess is worth making.
func (s *blockSource) next(betweenDocuments bool) *block {
	wanted := 1
	if betweenDocuments && s.config.Workers > 1 && s.count >= serialBlocks {
		wanted = s.config.blocksAhead()
	}
	for len(s.ahead) < wanted && !s.ended {
		aligned := s.aligned
		b := s.read()
		if aligned && wanted > 1 {
			s.dispatch(b)
		}
		s.ahead = append(s.ahead, b)
	}
	b := s.ahead[0]
	s.ahead = append(s.ahead[:0], s.ahead[1:]...)
	b.wait()
	return b
}

// exhausted reports whether next has returned the last block.
func (s *blockSource) exhausted() bool { return s.ended && len(s.ahead) == 0 }

func (s *blockSource) release(b *block) { s.free = append(s.free, b) }

func (s *blockSource) read() *block {
	b := s.newBlock()
	b.text = append(b.text[:0], s.tail...)
	b.text, b.err = Fill(s.input, b.text, s.config.blockSize())
	s.count++
	s.tail, s.ended = s.tail[:0], b.err != nil
	if b.final = b.err == io.EOF; b.final { //nolint:errorlint // a wrapped EOF is a failure
		b.err = nil
	}
	if !s.ended {
		cut := lastDocumentStart(b.text)
		if s.aligned = cut > 0; s.aligned {
			b.text, s.tail = b.text[:cut], append(s.tail, b.text[cut:]...)
		}
	}
	return b
}

func (s *blockSource) newBlock() *block {
	if len(s.free) == 0 {
		return &block{parsed: make(chan struct{}, 1)}
	}
	b := s.free[len(s.free)-1]
	s.free, b.dispatched = s.free[:len(s.free)-1], false
	return b
}

// Fill reads until text is size bytes long. The buffer grows in steps, so that
// a small input takes little.
func Fill(input io.Reader, text []byte, size int) ([]byte, error) {
	const firstSize, maxEmptyReads = 4 << 10, 100
	for empty := 0; len(text) < size; {
		if len(text) == cap(text) {
			text = append(make([]byte, 0, min(size, max(firstSize, 8*len(text)))), text...)
		}
		n, err := input.Read(text[len(text):min(size, cap(text))])
		if text = text[:len(text)+n]; err != nil {
			return text, err
		}
		if empty++; n > 0 {
			empty = 0
		} else if empty == maxEmptyReads {
			return text, io.ErrNoProgress
		}
	}
	return text, nil
}

// lastDocumentStart guesses where the last document in the later half of text
// starts: at a bracket that begins a line or follows a closing brace. It
// returns 0 if there is none.
func lastDocumentStart(text []byte) int {
	for i := len(text) - 1; i > len(text)/2; i-- {
		if text[i]|0x20 == '{' && (text[i-1] == '\n' || text[i-1] == '\r' || text[i-1] == '}') {
			return i
		}
	}
	return 0
}

func (s *blockSource) dispatch(b *block) {
	if s.jobs == nil {
		jobs, config := make(chan *block, s.config.blocksAhead()), s.config
		for range config.Workers {
			s.workers.Go(func() {
				for b := range jobs {
					b.batch.parse(view(b.text), b.final, config)
					b.parsed <- struct{}{}
				}
			})
		}
		s.jobs = jobs
	}
	b.dispatched = true
	s.jobs <- b
}

func (b *block) wait() {
	if b.dispatched {
		<-b.parsed
	}
}
