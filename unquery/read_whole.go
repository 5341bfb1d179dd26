package unquery

import (
	"bytes"
	"context"
	"io"
	"io/fs"
	"unicode/utf8"

	"github.com/triglot/triglot/unquery/internal/feed"
)

// readAll reads an input that is one document, and that will be decoded whole.
func (s *settings) readAll(ctx context.Context, name string, r io.Reader) ([]byte, error) {
	text, err := s.readWhole(ctx, name, r)
	if err == nil && len(text) > s.limits.MaxDocumentSize/3 && decodedSize(text) > s.limits.MaxDocumentSize {
		return nil, &InputError{Name: name, Err: s.limits.errTooLarge()}
	}
	return text, err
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

// readWhole takes twice the input's size for a moment, unless r knows its length.
func (s *settings) readWhole(ctx context.Context, name string, r io.Reader) ([]byte, error) {
	const firstPiece, step = 512, 1 << 20
	length := lengthOf(r)
	r, err := s.open(ctx, name, r)
	if err != nil {
		return nil, err
	}
	var full [][]byte
	piece := make([]byte, 0, max(firstPiece, min(length, s.limits.MaxDocumentSize-1)+1)) // one more, to meet the end
	for size := 0; ctx.Err() == nil; {
		if len(piece) == cap(piece) {
			full, size = append(full, piece), size+len(piece)
			piece = make([]byte, 0, min(3*size, step))
		}
		piece, err = feed.Fill(r, piece, min(cap(piece), len(piece)+step))
		switch {
		case size+len(piece) > s.limits.MaxDocumentSize:
			return nil, &InputError{Name: name, Err: s.limits.errTooLarge()}
		case err == nil:
		case err != io.EOF: //nolint:errorlint // a wrapped EOF is a failure
			return nil, readError(ctx, name, err)
		case full == nil:
			return piece, nil
		default:
			return bytes.Join(append(full, piece), nil), nil
		}
	}
	return nil, ctx.Err()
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
