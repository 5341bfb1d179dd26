package csvread

import (
	"slices"
	"strings"

	"github.com/triglot/triglot/unquery/internal/value"
)

// A sample is the start of a file as one separator cuts it.
type sample struct {
	separator string
	records   []record // without the empty rows
	width     int      // the commonest number of cells
	header    int      // the index of the first record that is no title
	fault     error
}

// A record is a row of a sample.
type record struct {
	cells       []string
	offset      int
	filled      int  // cells that are not empty
	blankBefore bool // an empty row comes before it
}

func (t *table) sample(text string, start int, separator string) *sample {
	const mostRecords, mostBytes = 64, 256 << 10
	s := &sample{separator: separator}
	rows, blankBefore := t.scanner(text, start, separator), false
	for len(s.records) < mostRecords && (rows.pos-start < mostBytes || len(s.records) < 2) && rows.next() {
		if rows.isBlank() {
			blankBefore = true
			continue
		}
		s.records = append(s.records, record{slices.Clone(rows.cells), rows.start, countFilled(rows.cells), blankBefore})
		blankBefore = false
	}
	s.fault, s.width = rows.err, commonestWidth(s.records)
	if !t.NoHeader && t.FirstLine == 0 {
		s.header = s.findHeader()
	}
	return s
}

func countFilled(cells []string) (filled int) {
	for _, cell := range cells {
		if isFilled(cell) {
			filled++
		}
	}
	return filled
}

func commonestWidth(records []record) (width int) {
	counts := map[int]int{}
	for _, r := range records {
		if counts[len(r.cells)]++; counts[len(r.cells)] >= counts[width] {
			width = len(r.cells)
		}
	}
	return width
}

// fitting counts the rows that are as wide as the header, with the header. It is
// 0 where the separator does not split the header.
func (s *sample) fitting() (count int) {
	rows := s.records[s.header:]
	for _, row := range rows {
		if len(row.cells) > 1 && len(row.cells) == len(rows[0].cells) {
			count++
		}
	}
	return count
}

// score is the share of the rows that fit. A title or a fault counts against it.
func (s *sample) score() float64 {
	all := len(s.records)
	if s.fault != nil {
		all++
	}
	return float64(s.fitting()) / float64(max(all, 1))
}

// isRegular reports whether at least nine in ten rows below the title fit.
func (s *sample) isRegular() bool {
	return s.fitting() > 0 && 10*s.fitting() >= 9*len(s.records[s.header:])
}

// hasOnlyDecimalCommas reports whether there are commas, and all in numbers.
func (s *sample) hasOnlyDecimalCommas() (found bool) {
	for _, r := range s.records {
		for _, cell := range r.cells {
			if !strings.Contains(cell, ",") {
				continue
			}
			if _, found = commaNumber(cell); !found {
				return false
			}
		}
	}
	return found && s.score() > 0
}

// findHeader returns the index of the header, which is 0 unless there is a
// title. A title is rows of one filled cell, or thin rows with an empty row
// below them. A row is thin if it is narrower than the table or half empty.
func (s *sample) findHeader() int {
	const mostTitleRows = 10
	allThin, allSingle := true, true
	for i, r := range s.records[:min(len(s.records), mostTitleRows+1)] {
		isFull := r.filled > 1 && 2*r.filled > s.width
		isSetOff := allThin && r.blankBefore && i > 0 && r.filled > s.records[i-1].filled
		if i > 0 && isFull && (allSingle || isSetOff) && s.isHeader(i) {
			return i
		}
		allSingle = allSingle && r.filled == 1 && isFilled(r.cells[0])
		allThin = allThin && (!isFull || len(r.cells) < s.width)
	}
	return 0
}

// isHeader reports whether record i, which follows what may be a title, is the
// header rather than the first row of data.
func (s *sample) isHeader(i int) bool {
	r, above := s.records[i], s.records[i-1]
	isRagged := len(above.cells) < len(r.cells)
	switch {
	case isTyped(r.cells[0]):
		return false
	case r.blankBefore && (isRagged || s.width > 2):
		return true
	case isRagged && s.separator == ",": // as a header, the row above would be too short
		return i+1 < len(s.records) || !slices.ContainsFunc(r.cells, isTyped)
	case slices.ContainsFunc(r.cells, isTyped):
		return false
	case r.blankBefore || !isRagged && s.width > 2:
		return true
	}
	// It could be a header with empty names, or one column of lists. Numbers
	// below names settle it.
	return slices.ContainsFunc(s.records[i+1:], func(row record) bool { return slices.ContainsFunc(row.cells, isTyped) })
}

// isTyped reports whether a cell could be read as something other than text.
func isTyped(cell string) bool {
	_, isNumber := commaNumber(cell)
	_, isPlain := value.ParseNumber(cell)
	return isNumber || isPlain || isBool(cell)
}
