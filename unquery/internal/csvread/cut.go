package csvread

import (
	"errors"
	"strings"
)

// This file finds the places where a text can be cut into blocks. A line end
// will do unless it is inside a quoted cell. Counting the quotes before it
// would not tell, since a quote in an unquoted cell, as in 5" nail, is just text.

// wholeLines returns text up to its last line end. A final CR does not count,
// since an LF may follow it.
func wholeLines(text string) string {
	text = strings.TrimSuffix(text, "\r")
	return text[:lineStart(text)]
}

// lineStart returns where the last line of text starts.
func lineStart(text string) int { return strings.LastIndexAny(text, "\r\n") + 1 }

// lastRowEnd returns the offset after the last complete row, or 0. The text must
// begin with a row and end with a line end. It runs on the goroutine that reads,
// so it tries to scan only the last few lines. If it meets a malformed row, it
// returns an offset after the fault, and leaves the report to the parser.
func (t *table) lastRowEnd(text string) int {
	const nearEnd = 4 << 10
	if from := t.cellStartAfter(text, max(0, len(text)-nearEnd)); from > 0 {
		if end := t.lastRowEndFrom(text, from); end > 0 {
			return end
		}
	}
	return t.lastRowEndFrom(text, 0)
}

// cellStartAfter looks for a place that is sure to start a cell, whatever came
// before it, and returns 0 if it finds none. The place after x", is one: that
// quote cannot open a cell and is not doubled, so it closes one or is just text.
func (t *table) cellStartAfter(text string, from int) int {
	if len(t.Separator) > 1 {
		return 0
	}
	for i := from + 1; i < len(text); i++ {
		if i = indexFrom(text, i, '"'); i == len(text) {
			break
		}
		before, after := text[i-1], text[i+1]
		if before > ' ' && before != '"' && before != t.Separator[0] && (after == t.Separator[0] || after == '\n' || after == '\r') {
			if after == t.Separator[0] {
				return i + 2
			}
			return i + 1 // an empty cell, as it were, before the line end
		}
	}
	return 0
}

// lastRowEndFrom is lastRowEnd for the rows that end after from, which starts a
// cell. It passes over the lines that have no quote.
func (t *table) lastRowEndFrom(text string, from int) (end int) {
	for rows := t.scanner(text, from, t.Separator); ; end = rows.pos {
		quote := indexFrom(text, rows.pos, '"')
		if quote == len(text) {
			return len(text)
		}
		if skipped := lineStart(text[rows.pos:quote]); skipped > 0 {
			rows.pos += skipped
			end = rows.pos
		}
		if rows.next() {
			continue
		}
		if errors.Is(rows.err, errUnclosedQuote) {
			return end
		}
		return len(text)
	}
}
