package avapchunk

import (
	"context"
	"errors"
	"strings"
	"testing"
)

// A parse that ran on to the last line would end in ErrLimit instead.
func TestCancellingStopsAParse(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for name, src := range map[string]string{
		"a.avap":   strings.Repeat("try()\n", 101),
		"list.md":  "- item\n" + strings.Repeat(">", 101),
		"prose.md": "text\n\n" + strings.Repeat(">", 101),
	} {
		s := new(Chunker).resolved()
		if err := newBuilder(t.Context(), s, name).file([]byte(src)); !errors.Is(err, ErrLimit) {
			t.Errorf("%s, not cancelled: %v", name, err)
		}
		if err := newBuilder(ctx, s, name).file([]byte(src)); !errors.Is(err, context.Canceled) {
			t.Errorf("%s, cancelled: %v", name, err)
		}
	}
}
