package jsonmark

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// checkTwins holds the vector code to the plain Go. Package jsonread holds the
// rules to its parser.
func checkTwins(t *testing.T, text string) {
	t.Helper()
	got, want := make([]classes, len(text)/chunkSize), make([]classes, len(text)/chunkSize)
	if classify(text, got) != classifyGo(text, want) || !slices.Equal(got, want) {
		t.Fatalf("%q: got classes %x, want %x", text, got, want)
	}
	var sets []uint64
	for _, c := range want {
		sets = append(sets, c.digit, ^c.comma, c.control)
	}
	if got, want := list([]uint32{7}, len(text), sets), listGo([]uint32{7}, len(text), sets); !slices.Equal(got, want) {
		t.Fatalf("%x: got offsets %d, want %d", sets, got, want)
	}
}

func TestVectorsAgreeWithPlainGo(t *testing.T) {
	for b := range 256 {
		for place := range chunkSize {
			text := []byte(strings.Repeat("x", 2*chunkSize))
			text[b%2*chunkSize+place] = byte(b)
			checkTwins(t, string(text))
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for length := range 500 {
		text := make([]byte, length)
		for i := range text {
			text[i] = byte(random.IntN(128))
		}
		checkTwins(t, string(text))
	}
}

func FuzzVectors(f *testing.F) {
	f.Add(`{"a": [1, -0.5, true], "é\n": null}` + "\r\n\t")
	f.Fuzz(func(t *testing.T, text string) { checkTwins(t, strings.Repeat(text, 2)+strings.Repeat(" ", chunkSize)) })
}

func TestScan(t *testing.T) {
	sound := "[" + strings.Repeat(" ", chunkSize)
	for text, want := range map[string]string{
		`{"a": [1, true]}`:          "{:[,]}",
		`["{\",:}\\", "é"]` + "\n{": "[,]{",
		sound + "1, /* two */ 2]":   "[",
		sound + "1,,2]":             "[",
		sound + "\"\xE9\"]":         "",
	} {
		var x Index
		x.Scan(text)
		got := ""
		for _, offset := range x.Marks {
			got += text[offset : offset+1]
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
