package main

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/triglot/triglot/internal/testkit"
)

func TestRun(t *testing.T) {
	var out strings.Builder
	if err := run(t.Context(), &out); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(string(testkit.ReadFile(t, "testdata/output.txt")), out.String()); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
