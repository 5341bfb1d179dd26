package workspace

import (
	"fmt"
	"net/url"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/triglot/triglot/plurnk"
)

// escape writes a file's name so that the model can copy it into a statement.
func escape(name string) plurnk.Path {
	var out strings.Builder
	for i := 0; i < len(name); {
		char, size := utf8.DecodeRuneInString(name[i:])
		_, isEscape := escapeAt(name[i:])
		atEdge := i == 0 || i+size == len(name)
		if isEscape || strings.ContainsRune("()<*?\uFFFD", char) || unicode.IsControl(char) || atEdge && unicode.IsSpace(char) {
			for _, c := range []byte(name[i : i+size]) {
				fmt.Fprintf(&out, "%%%02X", c)
			}
		} else {
			out.WriteRune(char)
		}
		i += size
	}
	return plurnk.Path(out.String())
}

// unescape decodes percent escapes, and leaves any other "%" as it is. A decoded
// byte that is one of special gets a backslash before it.
func unescape(text, special string) string {
	var out strings.Builder
	for i := 0; i < len(text); i++ {
		decoded, ok := escapeAt(text[i:])
		if !ok {
			out.WriteByte(text[i])
			continue
		}
		if strings.Contains(special, decoded) {
			out.WriteByte('\\')
		}
		out.WriteString(decoded)
		i += len("%00") - 1
	}
	return out.String()
}

// escapeAt decodes the escape that text begins with, if it does.
func escapeAt(text string) (decoded string, ok bool) {
	if len(text) < len("%00") || text[0] != '%' {
		return "", false
	}
	decoded, err := url.PathUnescape(text[:len("%00")])
	return decoded, err == nil
}
