package unquery

import (
	"context"
	"io"
	"io/fs"
	"math"
	"unicode/utf8"
)

// readAll reads an input that is one document, and that will be decoded whole.
func (s *settings) readAll(ctx context.Context, name string, r io.Reader) ([]byte, error) {
	r, err := s.open(ctx, name, r)
	if err != nil {
		return nil, err
	}
	most := s.limits.MaxDocumentSize
	text, err := io.ReadAll(io.LimitReader(r, min(int64(most), math.MaxInt64-1)+1))
	switch {
	case err != nil:
		return nil, readError(ctx, name, err)
	case len(text) > most/3 && decodedSize(text) > most:
		return nil, &InputError{Name: name, Err: s.limits.errTooLarge()}
	}
	return text, nil
}

// decodedSize estimates the size of text as UTF-8, in which a byte of a legacy
// code page can take three.
func decodedSize(text []byte) int {
	size := len(text)
	if utf8.Valid(text) {
		return size
	}
	for _, c := range text {
		if c >= utf8.RuneSelf {
			size += 2
		}
	}
	return size
}

// lengthOf guesses how much r holds, or returns 0.
func lengthOf(r io.Reader) int {
	switch r := r.(type) {
	case interface{ Len() int }:
		return r.Len()
	case fs.File:
		if info, err := r.Stat(); err == nil {
			return int(info.Size())
		}
	}
	return 0
}
