package csvread

import (
	"errors"
	"fmt"
	"slices"

	"github.com/triglot/triglot/unquery/internal/feed"
	"github.com/triglot/triglot/unquery/internal/value"
)

// A parser turns the text of whole rows into values. It uses its memory again
// for each text, which spoils the rows of the one before.
type parser struct {
	table   *table
	columns []column // those of the table, and any that a long row has added
	visited []int    // the columns whose cells must be looked at, in order

	text    string
	failure error // why the file ends early, at the end of text
	scanner scanner
	notes   notes

	rows      value.Rows
	unescaped []byte
}

func (t *table) newParser() *parser {
	p := &parser{table: t}
	p.useColumns(slices.Clip(t.columns))
	return p
}

// useColumns replaces the columns by a longer list. The cells of a column that
// is not wanted still matter if one could be refused or warned about.
func (p *parser) useColumns(columns []column) {
	for i := len(p.columns); i < len(columns); i++ {
		if c := &columns[i]; c.wanted || c.kind == numberColumn || c.unnamed && p.table.Warn != nil {
			p.visited = append(p.visited, i)
		}
	}
	p.columns = columns
}

// start prepares to parse text. If failure is not nil, the file ends early at
// the end of text, perhaps inside a row.
func (p *parser) start(text string, failure error, settled warningSet) {
	t := p.table
	p.text, p.failure = text, failure
	if failure != nil {
		text = wholeLines(text)
	}
	needed := 1
	if within, _ := slices.BinarySearch(p.visited, t.width); within > 0 {
		needed = p.visited[within-1] + 1
	}
	p.scanner = scanner{
		text: text, separator: t.Separator, maxColumns: t.MaxColumns,
		needed: needed, usualWidth: t.width, cells: p.scanner.cells, escaped: p.scanner.escaped,
	}
	p.notes = notes{settled: settled}
}

// valuesPerBatch is how many rows and members a batch is meant to have in all.
// Each takes about 40 bytes, which is far more than the text of a short cell.
const valuesPerBatch = 24 << 10

// parse builds the next rows in p.rows, until it has passed size bytes or has
// twice the usual number of values. It reports whether there may be more. It
// stops at a fault, and notes it.
func (p *parser) parse(size int) (more bool) {
	p.rows.Reset(0, 0)
	p.unescaped = p.unescaped[:0]
	s := &p.scanner
	for start := s.pos; s.pos-start < size && len(p.rows.Values())+p.rows.MemberCount() < 2*valuesPerBatch; {
		rowStart := s.pos
		if !s.next() {
			p.finish(rowStart)
			return false
		}
		switch {
		case s.end-s.start > p.table.maxRowSize:
			p.notes.fail(s.start, ErrRowTooLong)
		case !s.isBlank():
			p.addRow()
		case s.width > 1:
			p.notes.warn(blankRow, s.start)
		}
		if p.notes.fault != nil {
			return false
		}
	}
	return true
}

// finish notes why the scanner read no row at rowStart, unless the text is just
// used up. A row that is too long is refused as that, whatever else is wrong in
// it, because the rest of it may not have been read.
func (p *parser) finish(rowStart int) {
	s := &p.scanner
	isCutShort := p.failure != nil && (s.err == nil || errors.Is(s.err, errUnclosedQuote))
	switch {
	case isCutShort && len(p.text)-rowStart-len("\r") > p.table.maxRowSize:
		p.notes.fail(rowStart, ErrRowTooLong)
	case isCutShort:
		p.notes.fail(len(p.text), p.failure)
	case s.err != nil && s.end-rowStart > p.table.maxRowSize:
		p.notes.fail(rowStart, ErrRowTooLong)
	case s.err != nil:
		p.notes.fail(s.pos, s.err)
	}
}

func (p *parser) addRow() {
	s := &p.scanner
	if s.width != p.table.width {
		p.fitOddRow()
	}
	for _, i := range s.escaped {
		if p.columns[i].wanted {
			start := len(p.unescaped)
			p.unescaped = unescape(p.unescaped, s.cells[i])
			s.cells[i] = feed.View(p.unescaped[start:])
		}
	}
	cells, isQuiet := s.cells, p.notes.settled == allWarnings
	for _, i := range p.visited {
		if i >= len(cells) {
			break
		}
		// Most cells are short numbers or words, which need none of addCell's care.
		switch c, cell := &p.columns[i], cells[i]; {
		case !c.isOrdinary:
		case startsLikeNumber(cell):
			if number := shortNumber(cell, c.mark); !number.IsNull() {
				p.rows.Add(c.key, number)
				continue
			}
		case isQuiet && !isBool(cell):
			p.rows.Add(c.key, value.BorrowString(cell))
			continue
		}
		if p.addCell(i); p.notes.fault != nil {
			return
		}
	}
	p.rows.EndRow()
}

func (p *parser) addCell(i int) {
	c, cell := &p.columns[i], p.scanner.cells[i]
	if c.unnamed && !p.checkUnnamed(i) || !c.wanted && c.kind != numberColumn {
		return
	}
	v, guess, err := p.table.typed(&c.typing, cell, p.notes.settled)
	if err != nil {
		p.notes.fail(p.scanner.cellOffset(i), fmt.Errorf("%.40q %w", cell, err))
		return
	}
	if guess != noWarning && p.notes.wants(guess) {
		p.notes.warn(guess, p.scanner.cellOffset(i), cell, c.key)
	}
	if c.wanted {
		p.rows.Add(c.key, v)
	}
}

// fitOddRow deals with a row that is not as wide as the table.
func (p *parser) fitOddRow() {
	s, t := &p.scanner, p.table
	p.useColumns(t.widen(p.columns, s.width))
	if s.width < t.width && p.notes.wants(shortRow) {
		p.notes.warn(shortRow, s.start, s.width, t.width)
	}
	for i := t.width; i < s.width && p.notes.wants(longRow); i++ {
		if s.cells[i] != "" {
			p.notes.warn(longRow, s.cellOffset(i), t.width)
		}
	}
}

// checkUnnamed reports whether cell i, in a column that the header does not
// name, is more than padding.
func (p *parser) checkUnnamed(i int) bool {
	if p.scanner.cells[i] == "" {
		return false
	}
	if i < p.table.width && p.notes.wants(unnamedColumn) {
		p.notes.warn(unnamedColumn, p.scanner.cellOffset(i), p.columns[i].key)
	}
	return true
}
