package plurnk_test

import (
	"testing"

	"github.com/triglot/triglot/plurnk"
)

func TestFixedPrefix(t *testing.T) {
	for path, want := range map[plurnk.Path]string{
		"src/app/**/*.go": "src/app/", "*.go": "", "a/b?/c": "a/", "a/{b/c,d}/*": "a/", `a/\b/[cd]`: "a/",
		"known://notes/*": "known://notes/", "a/{b}.go": "a/{b}.go", "": "",
	} {
		if got := path.FixedPrefix(); got != want || path.IsGlob() == (want == string(path)) {
			t.Errorf("%s: got %q and IsGlob %t, want %q", path, got, path.IsGlob(), want)
		}
	}
}
