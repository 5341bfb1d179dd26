package main

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/plurnk"
)

func TestRun(t *testing.T) {
	var out strings.Builder
	if err := run(&out); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(string(testkit.ReadFile(t, "testdata/output.txt")), out.String()); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestFailuresChangeNothing(t *testing.T) {
	for src, want := range map[string]plurnk.Status{
		"<<EDIT:x:EDIT":       plurnk.StatusBadRequest,
		"<<READ(b)::READ":     plurnk.StatusNotFound,
		"<<MOVE(a)<2>:b:MOVE": plurnk.StatusRangeNotSatisfiable,
		"<<MOVE(a):a:MOVE":    plurnk.StatusUnprocessableContent,
		"<<READ(a):$.x:READ":  plurnk.StatusUnprocessableContent,
	} {
		space := workspace{"a": {content: "one\n"}}
		got := space.answer(plurnk.Parse(src).Items[0].Statement)
		if *got.Status != want || len(space) != 1 || space["a"].content != "one\n" {
			t.Errorf("%s: answered %d %s and left %v", src, *got.Status, got.Body, space)
		}
	}
}
