package workspace

import (
	"strings"
	"unicode/utf8"

	xencoding "golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/triglot/triglot/internal/textenc"
	"github.com/triglot/triglot/plurnk"
)

const bom = "\uFEFF"

// An encoding is how a file's text is stored. The model sees only the text, so
// it is the workspace that must keep the encoding. The zero value is UTF-8.
type encoding struct {
	mark     string             // a byte-order mark as text, or ""
	wide     xencoding.Encoding // UTF-16 or UTF-32, or nil
	codePage bool               // a legacy one, whose bytes are left as they are
}

// decode returns the text in a file's bytes, or an error if the file is binary.
// Encoding the text again gives exactly the same bytes.
func decode(data string) (string, encoding, error) {
	text, hasMark := strings.CutPrefix(data, bom)
	if !strings.Contains(text, "\x00") && utf8.ValidString(text) {
		if hasMark {
			return text, encoding{mark: bom}, nil
		}
		return text, encoding{}, nil
	}
	text = string(textenc.Unicode([]byte(data)))
	if !strings.ContainsFunc(text, isBinary) {
		for _, e := range otherEncodings() {
			if e.encode(text) == data {
				return text, e, nil
			}
		}
	}
	return "", encoding{}, refuse(statusUnsupportedMedia, "the file is binary: it can only be copied or moved whole")
}

// otherEncodings returns all that decode knows, other than valid UTF-8.
func otherEncodings() (all []encoding) {
	for _, mark := range []string{bom, ""} {
		all = append(all,
			encoding{mark: mark, codePage: true},
			encoding{mark: mark, wide: unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
			encoding{mark: mark, wide: unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
			encoding{mark: mark, wide: utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
			encoding{mark: mark, wide: utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
		)
	}
	return all
}

// isBinary reports whether a character is a control that text does not use.
func isBinary(char rune) bool { return char < '\a' || '\r' < char && char < '\x1a' }

func (e encoding) encode(text string) string {
	if e.wide == nil {
		return e.mark + text
	}
	data, _ := e.wide.NewEncoder().String(e.mark + text) // these encoders never fail
	return data
}

// check refuses text that cannot go into a file of this encoding.
func (e encoding) check(text string) error {
	if e.codePage && strings.ContainsFunc(text, func(char rune) bool { return char >= utf8.RuneSelf }) {
		return refuse(statusUnsupportedMedia, "the file is not in UTF-8, so only ASCII can be written into it: "+
			"to make it UTF-8, empty it with one EDIT and write it whole with another")
	}
	return nil
}

func tooLarge(limit int) error {
	return refuse(plurnk.StatusContentTooLarge, "the file is larger than the limit of %d bytes", limit)
}
