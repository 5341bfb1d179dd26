package textenc

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
)

// A CodePage is an encoding that a caller named. The zero value is none.
type CodePage struct {
	encoding encoding.Encoding
	// looksLikeUTF8 marks the encodings whose files can pass for valid UTF-8.
	looksLikeUTF8 bool
}

// Lookup finds a code page by its WHATWG or IANA name, such as "windows-1250",
// "shift_jis" or "cp850". The empty name gives the zero CodePage.
func Lookup(name string) (CodePage, error) {
	if name == "" {
		return CodePage{}, nil
	}
	found, err := htmlindex.Get(name)
	if err != nil {
		found, err = ianaindex.IANA.Encoding(name)
	}
	if err != nil || found == nil || found == encoding.Replacement {
		return CodePage{}, fmt.Errorf("unknown code page %q", name)
	}
	canonical, _ := htmlindex.Name(found) // the IANA-only encodings have none
	return CodePage{found, strings.HasPrefix(canonical, "utf-16") || canonical == "iso-2022-jp"}, nil
}

// A Guess records that text was read as Windows-1252 because of the byte at
// Line and Column, both counted from 1.
type Guess struct {
	Line, Column int
	Byte         byte
	// OnlyStrayBytes says that the rest of the text was read as the UTF-8 that it is.
	OnlyStrayBytes bool
}

// String words the guess as a warning, without its place.
func (g *Guess) String() string {
	if g.OnlyStrayBytes {
		return fmt.Sprintf("not valid UTF-8 (byte 0x%02X), so such bytes were read as Windows-1252", g.Byte)
	}
	return fmt.Sprintf("not valid UTF-8 (byte 0x%02X), so the file was read as Windows-1252", g.Byte)
}

// Decode returns src as UTF-8, without a byte-order mark and without a copy
// where none is needed. Text that is neither UTF-16, UTF-32 nor valid UTF-8 is
// read in the fallback code page. With none named it is read as Windows-1252,
// and guess says why; in text that is UTF-8 but for a few bytes, only those are.
func Decode(src []byte, fallback CodePage) (text []byte, guess *Guess) {
	wide, markLength := sniff(src)
	text = src[markLength:]
	switch {
	case markLength == 0 && fallback.looksLikeUTF8:
		return convert(fallback.encoding, text), nil
	case wide != nil:
		return convert(wide, text), nil
	}
	invalid := FirstInvalid(text)
	switch {
	case invalid < 0:
		return text, nil
	case fallback.encoding != nil:
		return convert(fallback.encoding, text), nil
	}
	line, column := Position(text, invalid)
	guess = &Guess{Line: line, Column: column, Byte: text[invalid], OnlyStrayBytes: isMostlyUTF8(text)}
	if guess.OnlyStrayBytes {
		return convertStrays(text), guess
	}
	return convert(charmap.Windows1252, text), guess
}

// isMostlyUTF8 tells UTF-8 with stray bytes from Windows-1252, in which a letter
// and a mark can pass for one character of UTF-8, as in “CAFÉ”.
func isMostlyUTF8(text []byte) bool {
	const mostStraysEach = 4
	convincing, strays := 0, 0
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		switch text = text[size:]; {
		case r < utf8.RuneSelf:
		case size == 1:
			strays++
		case isConvincing(r, text):
			convincing++
		}
	}
	return strays <= mostStraysEach*convincing
}

// isConvincing reports whether the bytes of r are unlikely in Windows-1252. Those of
// Latin-1, punctuation and emoji would begin with Â, Ã, â or ð, which end no word.
// Any others must be followed by more of the word.
func isConvincing(r rune, after []byte) bool {
	next, _ := utf8.DecodeRune(after)
	return r <= 0xFF || 0x2000 <= r && r < 0x3000 || r > 0xFFFF || unicode.IsLetter(next)
}

func convertStrays(src []byte) []byte {
	text := make([]byte, 0, len(src)+len(src)/8)
	for len(src) > 0 {
		r, size := utf8.DecodeRune(src)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(src[0])
		}
		text, src = utf8.AppendRune(text, r), src[size:]
	}
	return text
}

// FirstInvalid returns the offset of the first byte that is not UTF-8, or -1.
func FirstInvalid(text []byte) int {
	if utf8.Valid(text) {
		return -1
	}
	offset := 0
	for {
		r, size := utf8.DecodeRune(text[offset:])
		if r == utf8.RuneError && size == 1 {
			return offset
		}
		offset += size
	}
}
