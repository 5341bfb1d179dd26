package plurnk

import (
	"fmt"
	"slices"

	"github.com/triglot/triglot/plurnk/internal/lines"
)

// A LineMarker names one position, or an inclusive range, in an entry's lines or
// in a list of results.
//
// Positions count from 1, and negative ones from the end: <-3--1> is the last
// three. In an EDIT, <0> and <-1> on their own are anchors that prepend and
// append. Anywhere else -1 is the last position, and 0 is out of range.
//
// A nil LineMarker stands for everything. Any other refuses content in UTF-16,
// with [ErrContent].
type LineMarker struct {
	First int  `json:"first"`
	Last  *int `json:"last"` // nil for a single position
}

// String returns the marker as it is written, or "" for nil.
func (m *LineMarker) String() string {
	switch {
	case m == nil:
		return ""
	case m.Last == nil:
		return fmt.Sprintf("<%d>", m.First)
	}
	return fmt.Sprintf("<%d-%d>", m.First, *m.Last)
}

// Select returns the marked lines of content with their line ends, for READ,
// COPY and MOVE. A marker out of range or inverted matches [ErrRange].
func (m *LineMarker) Select(content string) (string, error) {
	if m == nil {
		return content, nil
	}
	content, err := forCutting(content)
	if err != nil {
		return "", err
	}
	text := lines.Of(content)
	from, to, err := m.resolve(text.Count(), "line")
	if err != nil {
		return "", err
	}
	return content[text.Offset(from):text.Offset(to)], nil
}

// Remove returns content without the lines that [LineMarker.Select] returns:
// what a MOVE leaves behind.
func (m *LineMarker) Remove(content string) (string, error) {
	draft := NewDraft(content)
	err := draft.Remove(m)
	return draft.String(), err
}

// Page sorts a copy of paths in ascending byte order and returns the marked
// ones, for FIND, SHOW and HIDE. A marker out of range or inverted matches
// [ErrRange], as does <1-20> over 7 paths. For a short page, use [LineMarker.Trim].
func (m *LineMarker) Page(paths []string) ([]string, error) {
	sorted := slices.Sorted(slices.Values(paths))
	if m == nil {
		return sorted, nil
	}
	from, to, err := m.resolve(len(sorted), "result")
	if err != nil {
		return nil, err
	}
	return sorted[from:to], nil
}

// Apply returns content as the statement changes it.
//
// With no line marker that is the body, byte for byte. With one, the body's
// lines replace the marked lines, or go in at the anchor <0> or <-1>; an empty
// body deletes them. The new lines take the line ends of the old, and content
// keeps its byte-order mark and its final newline or the lack of one. One line
// end at the end of the body is optional, and adds no empty line.
//
// A marker out of range or inverted matches [ErrRange], and content comes back
// unchanged. For several edits to one content, use a [Draft].
func (s *Edit) Apply(content string) (string, error) {
	draft := NewDraft(content)
	err := draft.Apply(s)
	return draft.String(), err
}

// Trim returns the marked positions that exist among count things, as the bounds
// of a slice: <5-50> of 7 things is things[4:7]. The range is empty if none of
// them exists. Only a marker that is inverted, such as <5-2>, matches [ErrRange].
func (m *LineMarker) Trim(count int) (from, to int, err error) {
	count = max(count, 0)
	if m == nil {
		return 0, count, nil
	}
	if m.Last != nil && m.First > *m.Last && (m.First < 0) == (*m.Last < 0) {
		return 0, 0, fmt.Errorf("%w: %s is inverted", ErrRange, m)
	}
	first, last := m.positions(count)
	from, to = clamp(first, last, count)
	return from, to, nil
}

// clamp turns two positions from 1 into bounds for a slice of count things.
func clamp(first, last, count int) (from, to int) {
	from = min(max(first, 1)-1, count)
	return from, max(from, min(last, count))
}

// positions returns both ends counted from 1, though they may be out of range.
func (m *LineMarker) positions(count int) (first, last int) {
	fromStart := func(n int) int {
		if n < 0 {
			return n + count + 1
		}
		return n
	}
	if m.Last == nil {
		return fromStart(m.First), fromStart(m.First)
	}
	return fromStart(m.First), fromStart(*m.Last)
}

// resolve returns the marker as a half-open range of indexes into count things.
func (m *LineMarker) resolve(count int, thing string) (from, to int, err error) {
	first, last := m.positions(count)
	if min(first, last) < 1 || max(first, last) > count {
		return 0, 0, fmt.Errorf("%w: %s is out of range; the %s count is %d", ErrRange, m, thing, count)
	}
	if first > last {
		return 0, 0, fmt.Errorf("%w: %s is inverted", ErrRange, m)
	}
	return first - 1, last, nil
}
