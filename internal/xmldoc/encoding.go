package xmldoc

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"sync"

	"github.com/triglot/triglot/internal/textenc"
)

var encodingDeclaration = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"'>]*)["']`)
})

// decode returns src as UTF-8 with LF line ends. Editors convert a file and
// leave its declaration alone, so text that is valid Unicode is read as that,
// whatever it declares. ISO-2022 is the exception: all its bytes are ASCII.
func decode(src []byte, fallback textenc.CodePage) (string, error) {
	text := textenc.Unicode(src)
	declared := declaredEncoding(text)
	if textenc.FirstInvalid(text) < 0 && !strings.Contains(declared, "2022") {
		return string(textenc.NormalizeNewlines(text)), nil
	}
	if declared != "" && !strings.HasPrefix(declared, "utf") {
		var err error
		if fallback, err = textenc.Lookup(declared); err != nil {
			return "", &SyntaxError{Line: 1, Column: 1, Reason: fmt.Sprintf("unknown encoding %.40q", declared)}
		}
	}
	text, guess := textenc.Decode(text, fallback)
	if guess != nil {
		reason := fmt.Sprintf("not valid UTF-8 (byte 0x%02X), and no other encoding is declared", guess.Byte)
		return "", &SyntaxError{Line: guess.Line, Column: guess.Column, Reason: reason}
	}
	return string(textenc.NormalizeNewlines(text)), nil
}

func declaredEncoding(text []byte) string {
	const longestDeclaration = 256
	match := encodingDeclaration().FindSubmatch(text[:min(len(text), longestDeclaration)])
	if match == nil {
		return ""
	}
	return string(bytes.ToLower(match[1]))
}
