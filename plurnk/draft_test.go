package plurnk_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/triglot/triglot/plurnk"
)

func editAt(m *plurnk.LineMarker, body string) *plurnk.Edit {
	return &plurnk.Edit{Header: plurnk.Header{LineMarker: m}, Body: body}
}

func TestDraft(t *testing.T) {
	tests := []struct {
		content string
		edits   []*plurnk.Edit
		want    string
	}{
		{"a\nb\nc\n", []*plurnk.Edit{editAt(marker(1), "1\n2"), editAt(marker(3), "C")}, "1\n2\nb\nC\n"},
		{"a\r\nb", []*plurnk.Edit{editAt(marker(-1), "y"), editAt(marker(2), ""), editAt(marker(-1), "z\n")}, "a\r\ny\r\nz"},
		{"\uFEFFa\n", []*plurnk.Edit{editAt(marker(1), "A"), editAt(marker(0), "x"), editAt(marker(0), "y")}, "\uFEFFx\ny\nA\n"},
		{"", []*plurnk.Edit{editAt(marker(-1), "y"), editAt(marker(0), "x"), editAt(marker(-1), "z\n")}, "x\ny\nz\n"},
		{"a\n", []*plurnk.Edit{editAt(marker(1), "A"), editAt(nil, "x\ny\n"), editAt(marker(2), "Y")}, "x\nY\n"},
	}
	for _, test := range tests {
		draft := plurnk.NewDraft(test.content)
		for _, edit := range test.edits {
			if err := draft.Apply(edit); err != nil {
				t.Fatal(err)
			}
		}
		requireEqual(t, test.content, test.want, draft.String())
	}
}

func TestDraftSelectsEditedLines(t *testing.T) {
	draft := plurnk.NewDraft("a\nb\nc\nd\n")
	if err := errors.Join(draft.Apply(editAt(marker(2, 3), "x")), draft.Apply(editAt(marker(0), "top"))); err != nil {
		t.Fatal(err)
	}
	if got, err := draft.Select(marker(1, 3)); got != "a\nx\n" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := draft.Select(marker(3, 4)); !errors.Is(err, plurnk.ErrOverlap) {
		t.Errorf("half an edit: got %v", err)
	}
}

func TestDraftTrimFollowsTheOriginalLines(t *testing.T) {
	draft := plurnk.NewDraft("a\nb\nc\nd\ne\n")
	for _, edit := range []*plurnk.Edit{editAt(marker(0), "T"), editAt(marker(2, 3), "X\nY\nZ"), editAt(marker(4), ""), editAt(marker(-1), "B")} {
		if err := draft.Apply(edit); err != nil {
			t.Fatal(err)
		}
	}
	const edited = "TaXYZeB" // a letter for each line
	for m, want := range map[*plurnk.LineMarker]string{
		nil: edited, marker(1, math.MaxInt): edited, marker(1): "Ta", marker(2): "XYZ", marker(3, 5): "XYZe", marker(4): "",
		marker(5): "e", marker(6): "B", marker(7): "", marker(0): "", marker(-1): "B", marker(5, -1): "eB", marker(math.MaxInt): "",
	} {
		if from, to, err := draft.Trim(m); err != nil || edited[from:to] != want {
			t.Errorf("%s: got %d:%d, %v; want %q", m, from, to, err, want)
		}
	}
}

// Edits in any order give what single edits give from the bottom up.
func TestDraftAgreesWithSingleEdits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const content = "1\r\n2\r\n3\r\n4\r\n5\r\n6\r\n7\r\n"
		draft := plurnk.NewDraft(content)
		var made []*plurnk.Edit
		for range 6 {
			first := rapid.IntRange(1, 7).Draw(t, "first")
			last := min(first+rapid.IntRange(0, 2).Draw(t, "more"), 7)
			edit := editAt(marker(first, last), rapid.StringMatching(`[xy\n]{0,4}`).Draw(t, "body"))
			overlaps := slices.ContainsFunc(made, func(e *plurnk.Edit) bool { return e.LineMarker.First <= last && first <= *e.LineMarker.Last })
			if err := draft.Apply(edit); errors.Is(err, plurnk.ErrOverlap) != overlaps {
				t.Fatalf("%s: got %v", edit.LineMarker, err)
			} else if err == nil {
				made = append(made, edit)
			}
		}
		slices.SortFunc(made, func(a, b *plurnk.Edit) int { return b.LineMarker.First - a.LineMarker.First })
		want := content
		for _, edit := range made {
			want, _ = edit.Apply(want)
		}
		requireEqual(t, content, want, draft.String())
	})
}

func TestTrim(t *testing.T) {
	for m, want := range map[*plurnk.LineMarker]string{
		nil: "abc", marker(2): "b", marker(2, 50): "bc", marker(0, 1): "a", marker(-9, -2): "ab", marker(-1): "c",
		marker(0): "", marker(4): "", marker(9, -1): "", marker(math.MinInt, math.MaxInt): "abc",
	} {
		if from, to, err := m.Trim(3); err != nil || "abc"[from:to] != want {
			t.Errorf("%s: got %d:%d, %v; want %q", m, from, to, err, want)
		}
	}
	if _, _, err := marker(9, 5).Trim(3); !errors.Is(err, plurnk.ErrRange) {
		t.Errorf("an inverted marker: got %v", err)
	}
}
