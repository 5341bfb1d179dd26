package csvread

import (
	"cmp"
	"errors"

	"github.com/triglot/triglot/unquery/internal/feed"
)

// A table is what the head of a file showed. It does not change once it is
// made, so workers share it.
type table struct {
	Options
	maxRowSize int

	start   int // the offset of the text below the header
	width   int // of the header, or of the first row where there is none
	columns []column
	keys    map[string]int // each key of the header, with the last suffix tried on it
	marks   evidence       // of all columns together

	notes notes // about the text above start

	blockSize                     int // the text that gives a batch of a convenient size
	rowsPerBlock, membersPerBlock int // what such a batch is likely to hold
}

// The head is looked at in these sizes, which do not depend on how the file is
// read. It grows until it has enough rows, or mostHeadSize below the header.
const (
	firstHeadSize = 256 << 10
	headGrowth    = 4
	mostHeadSize  = 3 << 20
)

// readHead makes the table, and reports the warnings about the header and what
// is above it. The reporter that it returns is ready for the text from t.start.
func (f *File) readHead(options Options) (*table, *reporter, error) {
	if options.Separator == `\t` { // a template's single quotes have no escapes
		options.Separator = "\t"
	}
	if options.Separator != "" {
		if err := CheckSeparator(options.Separator); err != nil {
			return nil, nil, &Error{1, 1, err}
		}
	}
	options.MaxColumns = cmp.Or(options.MaxColumns, 1<<16)
	t := f.findTable(options)
	r := &reporter{file: f, warn: options.Warn, line: 1}
	if t.notes.fault != nil {
		return nil, nil, r.report(feed.View(f.text), 0, &t.notes)
	}
	if err := t.checkNamedColumns(); err != nil {
		return nil, nil, &Error{Err: err}
	}
	above := feed.View(f.text[:t.start])
	return t, r, r.report(above, countLines(above), &t.notes)
}

// findTable looks at ever longer heads until one is enough. Any fault is in the
// table's notes.
func (f *File) findTable(options Options) *table {
	for size := firstHeadSize; ; size += min(size*(headGrowth-1), max(f.maxSize-size, mostHeadSize)) {
		text, isAll := f.peek(size)
		if !isAll || f.failure() != nil {
			text = wholeLines(text)
		}
		t := &table{Options: options, maxRowSize: f.maxSize}
		rows, found := t.findLayout(text)
		switch {
		case t.notes.fault != nil:
			return t
		case found:
			if t.judgeColumns(rows) || isAll || size-t.start >= mostHeadSize {
				return t
			}
		case rows.err != nil && (!errors.Is(rows.err, errUnclosedQuote) || isAll && f.failure() == nil):
			t.notes.fail(rows.pos, rows.err) // more text would not mend the header
			return t
		case isAll: // the file has no rows
			if f.failure() != nil {
				t.notes.fail(len(f.text), f.failure())
			}
			return t
		case size > f.maxSize:
			t.notes.fail(t.start, ErrRowTooLong)
			return t
		}
	}
}

func (t *table) scanner(text string, start int, separator string) *scanner {
	return &scanner{text: text, pos: start, separator: separator, maxColumns: t.MaxColumns}
}
