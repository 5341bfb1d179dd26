package unquery

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/triglot/triglot/internal/textenc"
	"github.com/triglot/triglot/unquery/internal/eval"
)

// open prepares the reader of an input or a file. It unpacks gzip, and refuses
// the binary formats that people take for text. The result stops when ctx ends,
// and fails if r makes no progress. Only io.EOF itself marks its end: pass any
// other error from it to readError.
func (s *settings) open(ctx context.Context, name string, r io.Reader) (io.Reader, error) {
	if r == nil {
		return nil, &InputError{Name: name, Err: errors.New("the reader is nil")}
	}
	in := newSource(ctx, r)
	if bytes.HasPrefix(in.head, []byte(gzipMagic)) {
		in = newSource(ctx, &unpacker{packed: in, buffered: bufio.NewReaderSize(in, 32<<10), maxExpansion: s.limits.MaxExpansion})
	}
	if format := binaryFormat(in.head); format != "" {
		return nil, &InputError{Name: name, Err: errors.New("the input is " + format)}
	}
	return in, nil
}

// readError reports that reading the named input failed with err.
func readError(ctx context.Context, name string, err error) error {
	if ended := ctx.Err(); ended != nil && errors.Is(err, ended) {
		return ended
	}
	return &InputError{Name: name, Err: err}
}

// A source is a reader whose first bytes can be looked at before they are read.
type source struct {
	ctx   context.Context
	r     io.Reader
	head  []byte // taken from r, and not yet passed on
	err   error  // what r gave last, which follows head
	count int64  // of the bytes passed on

	headRoom [tarMagicAt + len(tarMagic)]byte
}

func newSource(ctx context.Context, r io.Reader) *source {
	s := &source{ctx: ctx, r: r}
	n := 0
	for n < len(s.headRoom) && s.err == nil {
		n += s.take(s.headRoom[n:])
	}
	s.head = s.headRoom[:n]
	return s
}

func (s *source) Read(p []byte) (n int, err error) {
	switch {
	case len(s.head) > 0:
		n = copy(p, s.head)
		s.head = s.head[n:]
	case s.err != nil:
		return 0, s.err
	default:
		n = s.take(p)
		err = s.err
	}
	s.count += int64(n)
	return n, err
}

// take reads at least one byte from r, or sets s.err.
func (s *source) take(p []byte) (n int) {
	if s.err = s.ctx.Err(); s.err == nil {
		n, s.err = textenc.ReadSome(s.r, p)
	}
	return n
}

// An unpacker reads gzip, and fails when too much comes out for what went in.
type unpacker struct {
	packed       *source
	buffered     *bufio.Reader // of packed
	gzip         *gzip.Reader
	maxExpansion int
	unpacked     int64
}

// minPackedSize is the size that smaller gzip counts as. A short input may well
// be repetitive, and cannot do much harm.
const minPackedSize = 64 << 10

func (u *unpacker) Read(p []byte) (n int, err error) {
	if u.gzip == nil {
		if u.gzip, err = gzip.NewReader(u.buffered); err != nil {
			return 0, u.explain(err)
		}
	}
	n, err = u.gzip.Read(p)
	u.unpacked += int64(n)
	used := max(u.packed.count-int64(u.buffered.Buffered()), minPackedSize)
	if (u.unpacked-1)/used >= int64(u.maxExpansion) {
		return 0, eval.LimitError("the gzip data expands too far", "MaxExpansion", u.maxExpansion)
	}
	return n, u.explain(err)
}

// explain tells a fault in the gzip data from a failure to read it.
func (u *unpacker) explain(err error) error {
	switch {
	case err == nil || err == io.EOF || errors.Is(err, u.packed.err): //nolint:errorlint // a wrapped EOF is a failure
		return err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the gzip data is cut short: %w", err)
	}
	return fmt.Errorf("the gzip data is damaged: %w", err)
}

// The bytes that mark a format, and where a tar archive has them.
const (
	gzipMagic  = "\x1F\x8B"
	tarMagic   = "ustar"
	tarMagicAt = 257
)

// binaryFormat names the format that starts with head, and says what to do
// about it. It returns "" for what may be text.
func binaryFormat(head []byte) string {
	has := func(offset int, magic string) bool {
		return len(head) >= offset+len(magic) && string(head[offset:offset+len(magic)]) == magic
	}
	// Text could spell some marks, but would not go on with a control character.
	controlAt := func(offset int) bool {
		return len(head) > offset && head[offset] < ' ' && strings.IndexByte("\t\r\n", head[offset]) < 0
	}
	const zipFirstName = 30
	switch {
	case has(0, "PK\x03\x04") && (has(zipFirstName, "[Content_Types].xml") || has(zipFirstName, "xl/")):
		return "an Excel workbook (xlsx) or another Office file, which is a zip archive; save it as CSV"
	case has(0, "PK\x03\x04"), has(0, "PK\x05\x06"):
		return "a zip archive; unpack it or, if it is a workbook (xlsx), save it as CSV"
	case has(0, "\xD0\xCF\x11\xE0"):
		return "an Excel workbook (xls) or another Office file; save it as CSV"
	case has(0, "PAR1") && controlAt(len("PAR1")):
		return "a Parquet file; export it as JSON Lines or CSV"
	case has(0, "\x28\xB5\x2F\xFD"):
		return "compressed with zstd; unpack it, or use gzip"
	case has(0, "\xFD7zXZ\x00"):
		return "compressed with xz; unpack it, or use gzip"
	case has(0, "BZh") && has(len("BZh9"), "1AY&SY"):
		return "compressed with bzip2; unpack it, or use gzip"
	case has(0, gzipMagic):
		return "compressed with gzip twice; unpack it once"
	case has(tarMagicAt, tarMagic) && controlAt(tarMagicAt-1):
		return "a tar archive; unpack it"
	}
	return ""
}
