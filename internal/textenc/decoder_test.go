package textenc_test

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/internal/textenc"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func TestDecoderAgreesWithDecodeOnShortText(t *testing.T) {
	piece := rapid.SampledFrom([]string{"a", "\n", "é", "😀", "\xE9", "\xC3", "\xEF\xBB\xBF", "\xFF\xFE", "\x00", strings.Repeat("long ", 900)})
	rapid.Check(t, func(t *rapid.T) {
		src := strings.Join(rapid.SliceOfN(piece, 0, 8).Draw(t, "pieces"), "")
		name := rapid.SampledFrom([]string{"", "windows-1250", "shift_jis", "utf-16le", "IBM037"}).Draw(t, "code page")
		if name == "utf-16le" && strings.HasPrefix(src, "\uFEFF") {
			t.Skip("UTF-16 after the mark of UTF-8 has no right reading")
		}
		codePage, err := textenc.Lookup(name)
		if err != nil {
			t.Fatal(err)
		}
		want, wantGuess := textenc.Decode([]byte(src), codePage)
		for _, r := range []io.Reader{iotest.OneByteReader(strings.NewReader(src)), iotest.DataErrReader(strings.NewReader(src))} {
			decoder := textenc.NewDecoder(r, codePage)
			got, err := io.ReadAll(decoder)
			guess, offset := decoder.Guess()
			if string(got) != string(want) || err != nil || (guess == nil) != (wantGuess == nil) {
				t.Fatalf("got %q, %v, %v; want %q, %v", got, guess, err, want, wantGuess)
			}
			if line, _ := textenc.Position(got, int(offset)); guess != nil && (line != wantGuess.Line || guess.String() != wantGuess.String()) {
				t.Fatalf("guess %v on line %d, want %+v", guess, line, *wantGuess)
			}
		}
	})
}

func TestDecoderChoosesAnEncoding(t *testing.T) {
	ascii, utf8 := strings.Repeat("plain ", 200_000), strings.Repeat("€é😀x", 120_000)
	for _, test := range []struct{ before, rest, codePage, want, guess string }{
		{ascii, "\xE9 \xDF\x93", "", "é ß“", "so the file was read"},
		{ascii, "é", "windows-1250", "é", ""},
		{utf8, "\xE9 é \xC3", "", "é é Ã", "so such bytes were read"},
		{"Núñez, São Paulo, ", "\xE9", "", "é", "so such bytes were read"},
		{utf8, "\x83\x41", "shift_jis", "ア", ""},
	} {
		codePage, _ := textenc.Lookup(test.codePage)
		decoder := textenc.NewDecoder(strings.NewReader(test.before+test.rest), codePage)
		got, err := io.ReadAll(decoder)
		if string(got) != test.before+test.want || err != nil {
			t.Errorf("%q: the text ends with %q, %v", test.rest, got[len(got)-12:], err)
		}
		guess, offset := decoder.Guess()
		if (guess == nil) != (test.guess == "") || guess != nil && (!strings.Contains(guess.String(), test.guess) || int(offset) != len(test.before)) {
			t.Errorf("%q: guess %v at %d", test.rest, guess, offset)
		}
	}
}

func TestDecoderGivesTheTextBeforeAFailure(t *testing.T) {
	broken := errors.New("broken")
	for _, src := range []string{"", "ab", "plain text", "café"} {
		got, err := io.ReadAll(textenc.NewDecoder(io.MultiReader(strings.NewReader(src), iotest.ErrReader(broken)), textenc.CodePage{}))
		if string(got) != src || !errors.Is(err, broken) {
			t.Errorf("%q: got %q, %v", src, got, err)
		}
	}
}
