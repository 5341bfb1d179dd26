package plurnk_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/triglot/triglot/plurnk"
)

func marker(first int, last ...int) *plurnk.LineMarker {
	m := &plurnk.LineMarker{First: first}
	if len(last) > 0 {
		m.Last = &last[0]
	}
	return m
}

func apply(m *plurnk.LineMarker, content, body string) (string, error) {
	edit := plurnk.Edit{Header: plurnk.Header{LineMarker: m}, Body: body}
	return edit.Apply(content)
}

func TestApply(t *testing.T) {
	tests := []struct {
		marker              *plurnk.LineMarker
		content, body, want string
	}{
		{nil, "a\r\nb\r\n", "x\ny", "x\ny"},
		{nil, "a\n", "", ""},
		{marker(2), "a\nb\nc\n", "x", "a\nx\nc\n"},
		{marker(2), "a\nb\nc\n", "x\n", "a\nx\nc\n"},
		{marker(2), "a\nb\nc\n", "\nx\n\n", "a\n\nx\n\nc\n"},
		{marker(2), "a\nb\nc\n", "\n", "a\n\nc\n"},
		{marker(1, 2), "a\nb\nc", "x", "x\nc"},
		{marker(2), "a\nb", "x\ny\n", "a\nx\ny"},
		{marker(0), "a\n", "x", "x\na\n"},
		{marker(0), "a", "x", "x\na"},
		{marker(-1), "a\n", "x", "a\nx\n"},
		{marker(-1), "a", "x\n", "a\nx"},
		{marker(-1), "", "x\n", "x\n"},
		{marker(0), "", "x", "x"},
		{marker(-1), "a\nb", "", "a\nb"},
		{marker(2), "a\nb\nc\n", "", "a\nc\n"},
		{marker(2), "a\r\nb", "", "a"},
		{marker(1, -1), "a\nb\n", "", ""},
		{marker(-2), "a\nb\nc\n", "x", "a\nx\nc\n"},
		{marker(-1, -1), "a\nb\n", "x", "a\nx\n"},
		{marker(1), "a\r\nb\r\n", "x\ny", "x\r\ny\r\nb\r\n"},
		{marker(1), "a\nb\n", "x\r\ny\r\n", "x\ny\nb\n"},
		{marker(-1), "a\rb", "x\ny", "a\rb\rx\ry"},
		{marker(2), "a\nb\r\nc\n", "x", "a\nx\r\nc\n"},
		{marker(2), "10%\r99%\nb\n", "x", "10%\r99%\nx\n"},
		{marker(0), "a", "x\r\n", "x\r\na"},
		{marker(0), "\uFEFFa\n", "x", "\uFEFFx\na\n"},
	}
	for _, test := range tests {
		if got, err := apply(test.marker, test.content, test.body); got != test.want || err != nil {
			t.Errorf("%s %q on %q = %q, %v; want %q", test.marker, test.body, test.content, got, err, test.want)
		}
	}
}

func TestBadMarkersChangeNothing(t *testing.T) {
	const content = "a\nb\nc\n"
	for _, m := range []*plurnk.LineMarker{
		marker(4), marker(-4), marker(2, 4), marker(0, 2), marker(0, 0), marker(3, 2), marker(-1, 2), marker(math.MinInt, math.MaxInt),
	} {
		edited, editErr := apply(m, content, "x")
		removed, removeErr := m.Remove(content)
		_, selectErr := m.Select(content)
		_, pageErr := m.Page([]string{"a", "b", "c"})
		for _, err := range []error{editErr, removeErr, selectErr, pageErr} {
			if !errors.Is(err, plurnk.ErrRange) || edited != content || removed != content {
				t.Errorf("%s: %q, %q, %v", m, edited, removed, err)
			}
		}
	}
	_, err := marker(0).Select(content)
	requireEqual(t, "<0>", "bad line marker: <0> is out of range; the line count is 3", err.Error())
}

func TestMarkersRefuseUTF16(t *testing.T) {
	const content = "\xff\xfea\x00\n\x00b\x00"
	edited, editErr := apply(marker(1), content, "x")
	_, selectErr := marker(1).Select(content)
	if edited != content || !errors.Is(editErr, plurnk.ErrContent) || !errors.Is(selectErr, plurnk.ErrContent) {
		t.Errorf("got %q, %v and %v", edited, editErr, selectErr)
	}
}

func TestSelectAndRemove(t *testing.T) {
	for m, want := range map[*plurnk.LineMarker][2]string{
		nil:           {"a\r\nb\r\nc", ""},
		marker(2):     {"b\r\n", "a\r\nc"},
		marker(-1):    {"c", "a\r\nb"},
		marker(-3, 2): {"a\r\nb\r\n", "c"},
	} {
		selected, selectErr := m.Select("a\r\nb\r\nc")
		left, removeErr := m.Remove("a\r\nb\r\nc")
		if err := errors.Join(selectErr, removeErr); err != nil || want != [2]string{selected, left} {
			t.Errorf("%s selects %q and leaves %q: %v", m, selected, left, err)
		}
	}
}

func TestPage(t *testing.T) {
	paths := []string{"b", "a/9", "B", "a/10"}
	for m, want := range map[*plurnk.LineMarker]string{nil: "B a/10 a/9 b", marker(2, 3): "a/10 a/9", marker(-1): "b"} {
		if got, err := m.Page(paths); strings.Join(got, " ") != want || err != nil {
			t.Errorf("%s: got %q, %v; want %s", m, got, err, want)
		}
	}
	for _, m := range []*plurnk.LineMarker{marker(1, 20), marker(5), marker(0), marker(3, 2)} {
		if got, err := m.Page(paths); got != nil || !errors.Is(err, plurnk.ErrRange) {
			t.Errorf("%s: got %q, %v; want ErrRange", m, got, err)
		}
	}
	requireEqual(t, "the caller's list", []string{"b", "a/9", "B", "a/10"}, paths)
}

func TestApplyReplacesLinesAsInAList(t *testing.T) {
	someLines := rapid.SliceOfN(rapid.StringMatching(`[a-c]{1,2}`), 2, 5)
	rapid.Check(t, func(t *rapid.T) {
		old, added := someLines.Draw(t, "old"), someLines.Draw(t, "added")
		first := rapid.IntRange(1, len(old)).Draw(t, "first")
		last := rapid.IntRange(first, len(old)).Draw(t, "last")
		lineEnd := rapid.SampledFrom([]string{"\n", "\r\n", "\r"}).Draw(t, "line end")
		final := rapid.SampledFrom([]string{"", lineEnd}).Draw(t, "final")
		content := strings.Join(old, lineEnd) + final
		got, _ := apply(marker(first, last), content, strings.Join(added, "\n"))
		requireEqual(t, content, strings.Join(slices.Replace(old, first-1, last, added...), lineEnd)+final, got)
	})
}
