package avapchunk

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
)

// A digest is the first half of a SHA-256 hash.
type digest [16]byte

func digestOf(data []byte) digest {
	sum := sha256.Sum256(data)
	return digest(sum[:len(digest{})])
}

// An idMaker gives the segments of one file their ids. The recipe is a stored
// format, set out in docs/avapchunk/README.md: it must never change.
type idMaker struct {
	seen    map[digest]uint64 // by the id of the first occurrence
	message []byte
}

func (m *idMaker) next(s *Segment) string {
	m.message = m.message[:0]
	for _, field := range [...]string{s.SourceFile, s.DocType, s.BlockType, s.Content} {
		m.message = append(binary.BigEndian.AppendUint64(m.message, uint64(len(field))), field...)
	}
	fields := len(m.message)
	m.message = binary.BigEndian.AppendUint64(m.message, 0)
	id := digestOf(m.message)

	occurrence := m.seen[id]
	m.seen[id] = occurrence + 1
	if occurrence > 0 {
		id = digestOf(binary.BigEndian.AppendUint64(m.message[:fields], occurrence))
	}
	var text [2 * len(id)]byte
	hex.Encode(text[:], id[:])
	return string(text[:])
}
