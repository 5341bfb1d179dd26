package unquery

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"

	"github.com/triglot/triglot/unquery/internal/eval"
	"github.com/triglot/triglot/unquery/syntax"
)

// ErrBadSnapshot matches the error of [Query.Restore] for bytes that are cut
// short, damaged, from another template or from a later release.
var ErrBadSnapshot = errors.New("cannot restore the snapshot")

// A snapshot is a header, the run's state as package eval writes it, and the
// CRC-32 of both. The header is the mark, a byte for the version, a byte that is
// 1 under WithNulls, and the template's fingerprint.
const (
	snapshotMark    = "UNQSNAP"
	snapshotVersion = 1

	versionAt     = len(snapshotMark)
	nullsAt       = versionAt + 1
	fingerprintAt = nullsAt + 1
	headerSize    = fingerprintAt + sha256.Size
)

// fingerprintOf is the same for templates that differ only in spelling.
func fingerprintOf(tree syntax.Template) [sha256.Size]byte {
	return sha256.Sum256([]byte(syntax.Format(tree)))
}

func (q *Query) snapshotHeader() []byte {
	header := append([]byte(snapshotMark), snapshotVersion, 0)
	if q.settings.keepNulls {
		header[nullsAt] = 1
	}
	fingerprint := q.fingerprint()
	return append(header, fingerprint[:]...)
}

// Snapshot returns all that the session has gathered, for [Query.Restore] in this
// or a later release. It holds values from the documents, and is not encrypted.
func (s *Session) Snapshot() ([]byte, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	snapshot, err := s.run.AppendState(s.query.snapshotHeader())
	if err != nil {
		return nil, err
	}
	return binary.LittleEndian.AppendUint32(snapshot, crc32.ChecksumIEEE(snapshot)), nil
}

// Restore returns a session that goes on as the one of the snapshot would have,
// with the same $now. The query must have the same template, and should have the
// same options: a snapshot does not hold variables, functions or files. The error
// matches [ErrBadSnapshot], or [ErrLimit] if the state is past the query's limits.
func (q *Query) Restore(snapshot []byte) (*Session, error) {
	if err := q.checkSnapshot(snapshot); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrBadSnapshot, err)
	}
	s := q.Open()
	err := s.run.Restore(context.Background(), snapshot[headerSize:len(snapshot)-crc32.Size])
	if errors.Is(err, eval.ErrMalformed) {
		err = fmt.Errorf("%w: %w", ErrBadSnapshot, err)
	}
	if err != nil {
		return nil, err
	}
	return s, nil
}

func (q *Query) checkSnapshot(snapshot []byte) error {
	header, end := q.snapshotHeader(), len(snapshot)-crc32.Size
	switch {
	case !bytes.HasPrefix(header, snapshot[:min(len(snapshot), versionAt)]):
		return errors.New("it does not start as a snapshot does")
	case len(snapshot) > versionAt && snapshot[versionAt] > snapshotVersion:
		return fmt.Errorf("it has format version %d, and this release reads up to version %d", snapshot[versionAt], snapshotVersion)
	case end < headerSize:
		return errors.New("it is cut short")
	case crc32.ChecksumIEEE(snapshot[:end]) != binary.LittleEndian.Uint32(snapshot[end:]) || snapshot[versionAt] == 0:
		return errors.New("it is damaged or cut short: its checksum is wrong")
	case !bytes.Equal(snapshot[fingerprintAt:headerSize], header[fingerprintAt:]):
		return errors.New("it was made with another template")
	case snapshot[nullsAt] != header[nullsAt]:
		return errors.New("it was made with another setting of WithNulls")
	}
	return nil
}
