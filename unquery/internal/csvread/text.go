package csvread

import (
	"github.com/triglot/triglot/internal/textenc"
	"github.com/triglot/triglot/unquery/internal/garbage"
)

// Text is a file in UTF-8 with LF line ends, which can be read in several ways.
type Text []byte

// Decode takes src over, and makes it Text in place unless its encoding has to
// change. A guess at the encoding goes to warn, which may be nil.
func Decode(src []byte, codePage textenc.CodePage, warn func(line, column int, message string)) Text {
	size := len(src)
	text, guess := textenc.Decode(src, codePage)
	if isCopy := len(text) > 0 && &text[len(text)-1] != &src[size-1]; isCopy {
		garbage.Release(size)
	}
	if guess != nil && warn != nil {
		warn(guess.Line, guess.Column, guess.String())
	}
	return textenc.AppendNormalized(text[:0], text)
}
