// Package textenc turns files as people save them into UTF-8, and locates
// places in the result.
package textenc

import (
	"bytes"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// sniffLength holds the longest byte-order mark, or two UTF-16 code units.
const sniffLength = 4

// Unicode drops a byte-order mark and converts UTF-16 and UTF-32 to UTF-8.
// Any other input comes back as it is, valid UTF-8 or not.
func Unicode(src []byte) []byte {
	wide, markLength := sniff(src)
	if wide == nil {
		return src[markLength:]
	}
	return convert(wide, src[markLength:])
}

// NewReader is [Unicode] for a stream. It reads nothing until it is read.
func NewReader(r io.Reader) io.Reader {
	return &reader{source: r}
}

type reader struct {
	source  io.Reader
	sniffed bool
}

func (r *reader) Read(p []byte) (int, error) {
	if !r.sniffed {
		r.source, r.sniffed = open(r.source), true
	}
	return r.source.Read(p)
}

func open(source io.Reader) io.Reader {
	head := make([]byte, 0, sniffLength)
	for len(head) < cap(head) {
		n, err := ReadSome(source, head[len(head):cap(head)])
		head = head[:len(head)+n]
		if err == io.EOF { //nolint:errorlint // a wrapped EOF is a failure, as in package io
			return bytes.NewReader(Unicode(head))
		}
		if err != nil {
			source = failedReader{err}
			break
		}
	}
	wide, markLength := sniff(head)
	rest := io.MultiReader(bytes.NewReader(head[markLength:]), source)
	if wide == nil {
		return rest
	}
	return wide.NewDecoder().Reader(progressReader{rest})
}

// ReadSome is r.Read, but tries again while that gives neither a byte nor an
// error, and in the end gives up with [io.ErrNoProgress].
func ReadSome(r io.Reader, p []byte) (int, error) {
	const maxEmptyReads = 100
	for range maxEmptyReads {
		if n, err := r.Read(p); n > 0 || err != nil || len(p) == 0 {
			return n, err
		}
	}
	return 0, io.ErrNoProgress
}

// progressReader keeps a decoder from asking for ever for bytes that never come.
type progressReader struct{ io.Reader }

func (r progressReader) Read(p []byte) (int, error) { return ReadSome(r.Reader, p) }

// failedReader holds an error back until the bytes before it have been read.
type failedReader struct{ err error }

func (r failedReader) Read([]byte) (int, error) { return 0, r.err }

// sniff returns the UTF-16 or UTF-32 encoding that src begins in, if any, and
// the length of its byte-order mark.
func sniff(src []byte) (wide encoding.Encoding, markLength int) {
	head := src[:min(len(src), sniffLength)]
	switch {
	case bytes.HasPrefix(head, []byte("\xEF\xBB\xBF")):
		return nil, 3
	case string(head) == "\xFF\xFE\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case string(head) == "\x00\x00\xFE\xFF":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case bytes.HasPrefix(head, []byte("\xFF\xFE")):
		return utf16(unicode.LittleEndian), 2
	case bytes.HasPrefix(head, []byte("\xFE\xFF")):
		return utf16(unicode.BigEndian), 2
	case isLatinUTF16(head, 1):
		return utf16(unicode.LittleEndian), 0
	case isLatinUTF16(head, 0):
		return utf16(unicode.BigEndian), 0
	}
	return nil, 0
}

func utf16(order unicode.Endianness) encoding.Encoding {
	return unicode.UTF16(order, unicode.IgnoreBOM)
}

// isLatinUTF16 reports whether head is whole UTF-16 code units of Latin text,
// whose zero byte stands at index high. No text in UTF-8 looks like that.
func isLatinUTF16(head []byte, high int) bool {
	if len(head) == 0 || len(head)%2 != 0 {
		return false
	}
	for i := 0; i < len(head); i += 2 {
		low := head[i+1-high]
		isText := low >= ' ' || low == '\t' || low == '\n' || low == '\r'
		if head[i+high] != 0 || !isText {
			return false
		}
	}
	return true
}

// convert decodes twice, first to measure: growing the result as it went would
// take several times its size.
func convert(from encoding.Encoding, src []byte) []byte {
	decoded := func() io.Reader { return from.NewDecoder().Reader(bytes.NewReader(src)) }
	// These decoders write U+FFFD for what they cannot read, and never fail.
	size, _ := io.Copy(io.Discard, decoded())
	text := make([]byte, size)
	n, _ := io.ReadFull(decoded(), text)
	return text[:n]
}
