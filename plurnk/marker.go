package plurnk

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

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
	if m == nil {
		return "", nil
	}
	return m.replace(content, "", false)
}

// Page sorts a copy of paths in ascending byte order and returns the marked
// ones, for FIND, SHOW and HIDE. A marker out of range or inverted matches
// [ErrRange], as does <1-20> over 7 paths: a page is not trimmed to fit.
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
// unchanged.
func (s *Edit) Apply(content string) (string, error) {
	if s.LineMarker == nil {
		return s.Body, nil
	}
	return s.LineMarker.replace(content, s.Body, true)
}

func (m *LineMarker) replace(content, body string, anchors bool) (string, error) {
	rest, err := forCutting(content)
	if err != nil {
		return content, err
	}
	count := lines.Of(rest).Count()
	from, to, err := m.resolve(count, "line")
	switch {
	case anchors && m.Last == nil && m.First == 0:
		from, to = 0, 0
	case anchors && m.Last == nil && m.First == -1:
		from, to = count, count
	case err != nil:
		return content, err
	}
	return content[:len(content)-len(rest)] + splice(rest, from, to, body), nil
}

// resolve returns the marker as a half-open range of indexes into count things.
func (m *LineMarker) resolve(count int, thing string) (from, to int, err error) {
	ends := [2]int{m.First, m.First}
	if m.Last != nil {
		ends[1] = *m.Last
	}
	for i := range ends {
		if ends[i] < 0 {
			ends[i] += count + 1
		}
		if ends[i] < 1 || ends[i] > count {
			return 0, 0, fmt.Errorf("%w: %s is out of range; the %s count is %d", ErrRange, m, thing, count)
		}
	}
	if ends[0] > ends[1] {
		return 0, 0, fmt.Errorf("%w: %s is inverted", ErrRange, m)
	}
	return ends[0] - 1, ends[1], nil
}

// splice puts the lines of body in place of the lines from up to to, counted from 0.
func splice(content string, from, to int, body string) string {
	if content == "" {
		return body
	}
	text, added := lines.Of(content), lines.Of(body)
	start := text.Offset(from)
	lineEnd := cmp.Or(text.EndNear(start), added.EndNear(0), "\n")
	var out strings.Builder
	out.WriteString(content[:start])
	after := content[text.Offset(to):]
	// Where the edit reaches a last line that has no line end, the line end
	// goes before each new line instead of after it.
	if after != "" || text.Terminated() {
		for _, line := range added.All() {
			out.WriteString(line + lineEnd)
		}
		return out.String() + after
	}
	if body == "" {
		return text.TrimEnd(out.String())
	}
	for number, line := range added.All() {
		if number > 1 || start == len(content) {
			out.WriteString(lineEnd)
		}
		out.WriteString(line)
	}
	return out.String()
}
