// Package testkit holds the test helpers that several packages share.
package testkit

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"
)

// Corpus returns the path of elem inside the folder of public test files that
// TRIGLOT_CORPUS names. It skips the test when the variable is unset.
func Corpus(tb testing.TB, elem ...string) string {
	tb.Helper()
	root := os.Getenv("TRIGLOT_CORPUS")
	if root == "" {
		tb.Skip("TRIGLOT_CORPUS is not set")
	}
	return filepath.Join(append([]string{root}, elem...)...)
}

// ReadFile returns a file's content or ends the test.
func ReadFile(tb testing.TB, path string) []byte {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

// ReadJSON decodes a JSON file or ends the test.
func ReadJSON[T any](tb testing.TB, path string) T {
	tb.Helper()
	var value T
	if err := json.Unmarshal(ReadFile(tb, path), &value); err != nil {
		tb.Fatalf("%s: %v", path, err)
	}
	return value
}

// DiffJSON compares two JSON texts as values, whatever their key order, and
// returns "" when they agree. The string "*" stands for any non-empty string.
func DiffJSON(tb testing.TB, want, got []byte) string {
	tb.Helper()
	decode := func(text []byte) (value any) {
		if err := json.Unmarshal(text, &value); err != nil {
			tb.Fatalf("%s: %v", text, err)
		}
		return value
	}
	wanted, actual := decode(want), decode(got)
	wildcard := cmp.FilterPath(func(path cmp.Path) bool {
		w, g := path.Last().Values()
		return w.IsValid() && g.IsValid() && w.Interface() == "*" && isNonEmptyString(g.Interface())
	}, cmp.Ignore())
	return cmp.Diff(wanted, actual, wildcard)
}

func isNonEmptyString(value any) bool {
	text, ok := value.(string)
	return ok && text != ""
}

// Main runs a package's tests with a fixed seed for the property tests, so
// that every run tries the same inputs. The flag -rapid.seed overrides it.
func Main(m *testing.M) {
	if seed := flag.Lookup("rapid.seed"); seed != nil {
		if err := seed.Value.Set("1"); err != nil {
			panic(err)
		}
	}
	m.Run()
}

// SavedForms returns UTF-8 text with LF line ends as other editors and systems
// would save it, keyed by the name of the form.
func SavedForms(text []byte) map[string][]byte {
	crlf := bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n"))
	return map[string][]byte{
		"utf-8 with BOM":   append([]byte("\uFEFF"), text...),
		"utf-16le":         EncodeUTF16(binary.LittleEndian, "\uFEFF"+string(crlf)),
		"utf-16be":         EncodeUTF16(binary.BigEndian, "\uFEFF"+string(text)),
		"utf-16le, no BOM": EncodeUTF16(binary.LittleEndian, string(text)),
		"crlf":             crlf,
		"cr":               bytes.ReplaceAll(text, []byte("\n"), []byte("\r")),
		"no final newline": bytes.TrimSuffix(text, []byte("\n")),
	}
}

// EncodeUTF16 returns text as UTF-16, and adds no byte-order mark.
func EncodeUTF16(order binary.AppendByteOrder, text string) []byte {
	var out []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		out = order.AppendUint16(out, unit)
	}
	return out
}
