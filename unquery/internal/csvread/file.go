package csvread

import (
	"bytes"
	"errors"
	"io"
	"math"
	"unsafe"

	"github.com/triglot/triglot/internal/textenc"
	"github.com/triglot/triglot/unquery/internal/feed"
)

var errNUL = errors.New("not CSV text: it holds a NUL byte")

// A source reads a CSV input as UTF-8.
//
// A NUL byte, the size limit and a failed read all just end the text early. The
// rows before that place are parsed first, so the fault that is reported is the
// first one in the file, however far ahead the reading was.
type source struct {
	decoder *textenc.Decoder
	left    int64 // how much more text the size limit allows
	end     error // io.EOF, or why the text ended early
}

func (s *source) Read(p []byte) (n int, _ error) {
	if s.end != nil {
		return 0, s.end
	}
	if n, s.end = s.decoder.Read(p); int64(n) > s.left {
		n, s.end = int(s.left), ErrTooLarge
	}
	if nul := bytes.IndexByte(p[:n], 0); nul >= 0 {
		n, s.end = nul, errNUL
	}
	s.left -= int64(n)
	return n, s.end
}

// failure returns why the text ended early, or nil.
func (s *source) failure() error {
	if s.end == io.EOF { //nolint:errorlint // a wrapped EOF is a failure
		return nil
	}
	return s.end
}

// A File is a CSV input, with the text that has been read of it.
type File struct {
	source
	text    []byte
	length  int // a guess at the size, or 0
	maxSize int

	warnedOfEncoding bool
}

// NewFile returns a File that reads at most maxSize bytes of text from r. The
// length of r, or else 0, spares a file that is read whole from being copied.
func NewFile(r io.Reader, length int, codePage textenc.CodePage, maxSize int) *File {
	text := source{decoder: textenc.NewDecoder(r, codePage), left: int64(maxSize)}
	return &File{source: text, length: min(length, maxSize, math.MaxInt-1), maxSize: maxSize}
}

// Text returns all of the text, after a call of [File.Array] that succeeded.
func (f *File) Text() []byte { return f.text }

// fill reads until f.text has size bytes, or the text ends.
func (f *File) fill(size int) {
	const firstSize, longestRead = 4 << 10, 1 << 20
	for len(f.text) < size && f.end == nil {
		length := len(f.text)
		if length == cap(f.text) {
			room := max(firstSize, min(8*length, longestRead), length+length/2)
			if f.length > 0 && f.length >= length {
				room = f.length + 1 // one more, to meet the end
			}
			f.text = append(make([]byte, 0, min(size, room)), f.text...)
		}
		n, _ := f.Read(f.text[length:min(size, cap(f.text), length+longestRead)]) // f.end has the error
		f.text = f.text[:length+n]
	}
}

// peek returns the first size bytes of the text, and reports whether it ends
// within them.
func (f *File) peek(size int) (text string, isAll bool) {
	f.fill(size + 1)
	return feed.View(f.text[:min(size, len(f.text))]), len(f.text) <= size
}

// bytesOf undoes view. The result must not be changed.
func bytesOf(text string) []byte { return unsafe.Slice(unsafe.StringData(text), len(text)) }
