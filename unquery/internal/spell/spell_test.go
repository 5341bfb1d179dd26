package spell

import (
	"slices"
	"strings"
	"testing"
)

func TestNearest(t *testing.T) {
	names := []string{"length", "lower", "upper", "x", strings.Repeat("a", 100)}
	for word, want := range map[string]string{
		"lnegth": "length", "LOWER": "lower", "uper": "upper", "uppper": "upper", "X": "x",
		"y": "", "": "", "reverse": "", strings.Repeat("a", 99): "",
	} {
		if got, ok := Nearest(word, slices.Values(names)); got != want || ok != (want != "") {
			t.Errorf("Nearest(%q) = %q, %v; want %q", word, got, ok, want)
		}
	}
}
