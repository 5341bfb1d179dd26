package textenc_test

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/internal/textenc"
)

func TestSavedFormsReadAlike(t *testing.T) {
	for _, clean := range []string{"año €\n😀 two\n", "1\n", "{}\n"} {
		for form, saved := range testkit.SavedForms([]byte(clean)) {
			decoded, guess := textenc.Decode(saved, textenc.CodePage{})
			streamed, err := io.ReadAll(textenc.NewReader(iotest.OneByteReader(bytes.NewReader(saved))))
			if guess != nil || err != nil {
				t.Errorf("%s: guess %v, error %v", form, guess, err)
			}
			for _, text := range [][]byte{decoded, streamed, textenc.Unicode(saved)} {
				if got := textenc.NormalizeNewlines(text); strings.TrimSpace(string(got)) != strings.TrimSpace(clean) {
					t.Errorf("%s: got %q, want %q", form, got, clean)
				}
			}
		}
	}
}

func TestDecode(t *testing.T) {
	tests := []struct {
		src, codePage, want string
		guess               *textenc.Guess
	}{
		{src: "", want: ""},
		{src: "a\r\nca\xF1a \x80", want: "a\r\ncaña €", guess: &textenc.Guess{Line: 2, Column: 3, Byte: 0xF1}},
		{src: "año \x93a\x94", want: "año “a”", guess: &textenc.Guess{Line: 1, Column: 5, Byte: 0x93, OnlyStrayBytes: true}},
		{src: "日本語\xA0", want: "日本語\u00a0", guess: &textenc.Guess{Line: 1, Column: 4, Byte: 0xA0, OnlyStrayBytes: true}},
		{src: "\x93CAF\xC9\x94", want: "“CAFÉ”", guess: &textenc.Guess{Line: 1, Column: 1, Byte: 0x93}},
		{src: "\xAB\xA0caf\xE9\xA0\xBB.", want: "«\u00a0café\u00a0».", guess: &textenc.Guess{Line: 1, Column: 1, Byte: 0xAB}},
		{src: "\xF1", codePage: "Windows-1250", want: "ń"},
		{src: "\xA4", codePage: "cp850", want: "ñ"},
		{src: "ñ", codePage: "windows-1250", want: "ñ"},
		{src: "\x1f\x04\x40\x04", codePage: "utf-16le", want: "Пр"},
		{src: "\xFE\xFF\x04\x1f", codePage: "utf-16le", want: "П"},
		{src: "\xFF\xFE\x00\x00a\x00\x00\x00", want: "a"},
		{src: "\x00\x00\xFE\xFF\x00\x00\x00a", want: "a"},
		{src: "\x01\x00\x02\x00", want: "\x01\x00\x02\x00"},
	}
	for _, test := range tests {
		codePage, err := textenc.Lookup(test.codePage)
		if err != nil {
			t.Fatal(err)
		}
		text, guess := textenc.Decode([]byte(test.src), codePage)
		if string(text) != test.want || !cmp.Equal(guess, test.guess) {
			t.Errorf("Decode(%q, %q) = %q, %#v; want %q, %#v", test.src, test.codePage, text, guess, test.want, test.guess)
		}
	}
}

func TestLookupRefusesWhatItCannotDecode(t *testing.T) {
	for _, name := range []string{"klingon", "iso-2022-kr", "utf-7"} {
		if _, err := textenc.Lookup(name); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("Lookup(%q): error %v, want one that names it", name, err)
		}
	}
}

func TestReaderGivesBytesBeforeAnError(t *testing.T) {
	for _, before := range []string{"", "ab", "abcdef"} {
		source := io.MultiReader(strings.NewReader(before), iotest.ErrReader(io.ErrUnexpectedEOF))
		got, err := io.ReadAll(textenc.NewReader(source))
		if string(got) != before || !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("got %q, %v; want %q and the source's error", got, err, before)
		}
	}
}

func TestAppendNormalizedInPlace(t *testing.T) {
	text := []byte("a\r\nb\r\r\n\nc\r")
	if got, want := textenc.AppendNormalized(text[:0], text), "a\nb\n\n\nc\n"; string(got) != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestPosition(t *testing.T) {
	text := []byte("é1\r\nb\rc\nd")
	for offset, want := range map[int][2]int{0: {1, 1}, 2: {1, 2}, 3: {1, 3}, 4: {1, 3}, 5: {2, 1}, 7: {3, 1}, 9: {4, 1}, 99: {4, 2}} {
		if line, column := textenc.Position(text, offset); [2]int{line, column} != want {
			t.Errorf("offset %d: got %d:%d, want %v", offset, line, column, want)
		}
	}
}
