package avapchunk_test

import (
	"errors"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/triglot/triglot/avapchunk"
)

func TestSplitText(t *testing.T) {
	chunker := mustNew(t, avapchunk.WithMaxSize(30))
	for text, want := range map[string][]string{
		"# One\nFirst.\n# Two\nSecond.":                 {"# One\nFirst.", "# Two\nSecond."},
		"A plain paragraph.\r\n\r\n// And another one.": {"A plain paragraph.", "// And another one."},
		" \n": {},
	} {
		got, err := chunker.SplitText(text)
		if diff := cmp.Diff(want, got); diff != "" || err != nil {
			t.Errorf("%q: %v (-want +got):\n%s", text, err, diff)
		}
	}
	if _, err := chunker.SplitText("a\x00\x00b"); !errors.Is(err, avapchunk.ErrBinary) {
		t.Errorf("binary data gives %v", err)
	}
}
