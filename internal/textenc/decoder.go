package textenc

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/transform"
)

// A Decoder is [Decode] for a stream of any length.
//
// It cannot see all of the text before it chooses between UTF-8 and the
// fallback code page. ASCII is the same in both, so it waits for the first byte
// that is not ASCII, and judges by the megabyte that starts there. If that is
// UTF-8 but a later byte is not, a named code page takes over from that byte.
// With none named, each such byte is read as Windows-1252, as are a few stray
// bytes among the UTF-8 of the first megabyte.
type Decoder struct {
	source   io.Reader
	fallback CodePage
	sniffed  bool
	ended    bool  // all that is left of source is in memory
	chosen   bool  // source gives UTF-8
	passed   int64 // the ASCII bytes that came before the choice

	guess       *Guess
	guessOffset int64
}

const (
	judgedLength = 1 << 20
	bufferSize   = 64 << 10 // x/text would read 4 KiB at a time
)

// NewDecoder returns a Decoder of r. It reads nothing until it is read.
func NewDecoder(r io.Reader, fallback CodePage) *Decoder {
	return &Decoder{source: r, fallback: fallback}
}

// Guess reports why Windows-1252 was used, or returns nil. The place is given
// as an offset in the decoded text, and not as a line and column. The guess is
// known by the time that Read has returned the byte at that offset.
func (d *Decoder) Guess() (guess *Guess, offset int64) { return d.guess, d.guessOffset }

func (d *Decoder) Read(p []byte) (int, error) {
	if !d.sniffed {
		d.sniff()
	}
	n, err := d.source.Read(p)
	if d.chosen {
		return n, err
	}
	ascii := asciiLength(p[:n])
	d.passed += int64(ascii)
	if ascii == n {
		return n, err
	}
	d.putBack(bytes.Clone(p[ascii:n]), err)
	d.choose()
	if ascii == 0 {
		return d.source.Read(p)
	}
	return ascii, nil
}

// sniff handles the encodings that are settled at the start.
func (d *Decoder) sniff() {
	head, err := d.take(sniffLength)
	wide, markLength := sniff(head)
	d.putBack(head[markLength:], err)
	d.sniffed = true
	switch {
	case markLength == 0 && d.fallback.looksLikeUTF8:
		d.decodeWith(d.fallback.encoding.NewDecoder())
	case wide != nil:
		d.decodeWith(wide.NewDecoder())
	case d.fallback.encoding != nil && string(convert(d.fallback.encoding, []byte("a"))) != "a":
		d.choose() // EBCDIC has other letters where ASCII is, so none may pass
	}
}

// choose picks the encoding of the rest of the text.
func (d *Decoder) choose() {
	text, err := d.take(judgedLength)
	d.putBack(text, err)
	if err != io.EOF { //nolint:errorlint // a wrapped EOF is a failure
		text = wholeRunes(text)
	}
	switch invalid := FirstInvalid(text); {
	case invalid < 0, d.fallback.encoding == nil && isMostlyUTF8(text):
		d.decodeWith(&mostlyUTF8{decoder: d, offset: d.passed})
	case d.fallback.encoding != nil:
		d.decodeWith(d.fallback.encoding.NewDecoder())
	default:
		d.guess = &Guess{Byte: text[invalid]}
		d.guessOffset = d.passed + int64(len(convert(charmap.Windows1252, text[:invalid])))
		d.decodeWith(charmap.Windows1252.NewDecoder())
	}
}

// take reads length bytes, or fewer with the error that stopped it.
func (d *Decoder) take(length int) ([]byte, error) {
	text, err := io.ReadAll(io.LimitReader(d.source, int64(length)))
	if err == nil && len(text) < length {
		err = io.EOF
	}
	return text, err
}

// putBack undoes a read that gave text and err.
func (d *Decoder) putBack(text []byte, err error) {
	if err != nil {
		d.source, d.ended = failedReader{err}, true
	}
	d.source = io.MultiReader(bytes.NewReader(text), d.source)
}

func (d *Decoder) decodeWith(t transform.Transformer) {
	if !d.ended {
		d.source = bufio.NewReaderSize(d.source, bufferSize)
	}
	d.source, d.chosen = transform.NewReader(d.source, t), true
}

// asciiLength returns how many bytes at the start of text are ASCII.
func asciiLength(text []byte) int {
	const highBits = 0x8080808080808080
	rest, order := text, binary.LittleEndian
	for len(rest) >= 32 && (order.Uint64(rest)|order.Uint64(rest[8:])|order.Uint64(rest[16:])|order.Uint64(rest[24:]))&highBits == 0 {
		rest = rest[32:]
	}
	for len(rest) > 0 && rest[0] < utf8.RuneSelf {
		rest = rest[1:]
	}
	return len(text) - len(rest)
}

// wholeRunes drops a character that the end of text has cut in two.
func wholeRunes(text []byte) []byte {
	for i := max(0, len(text)-utf8.UTFMax+1); i < len(text); i++ {
		if !utf8.FullRune(text[i:]) {
			return text[:i]
		}
	}
	return text
}

// mostlyUTF8 copies UTF-8, and treats any other byte as [Decoder] describes.
type mostlyUTF8 struct {
	transform.NopResetter
	decoder  *Decoder
	offset   int64             // in the decoded text, until the first such byte
	codePage *encoding.Decoder // set once it has taken over
}

func (m *mostlyUTF8) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for m.codePage == nil {
		valid := wholeRunes(src[read:min(len(src), read+len(dst)-written)])
		if invalid := FirstInvalid(valid); invalid >= 0 {
			valid = valid[:invalid]
		}
		n := copy(dst[written:], valid)
		written, read, m.offset = written+n, read+n, m.offset+int64(n)
		switch d := m.decoder; {
		case read == len(src):
			return written, read, nil
		case len(dst)-written < utf8.UTFMax:
			return written, read, transform.ErrShortDst
		case !atEOF && !utf8.FullRune(src[read:]):
			return written, read, transform.ErrShortSrc
		case d.fallback.encoding != nil:
			m.codePage = d.fallback.encoding.NewDecoder()
		default:
			if d.guess == nil {
				d.guess, d.guessOffset = &Guess{Byte: src[read], OnlyStrayBytes: true}, m.offset
			}
			written += utf8.EncodeRune(dst[written:], charmap.Windows1252.DecodeByte(src[read]))
			read++
		}
	}
	moreWritten, moreRead, err := m.codePage.Transform(dst[written:], src[read:], atEOF)
	return written + moreWritten, read + moreRead, err
}
