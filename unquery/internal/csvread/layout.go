package csvread

import (
	"cmp"
	"strings"
)

// findLayout settles the separator and the columns, and returns a scanner that
// stands before the first row of data. It reports false if text has no header.
func (t *table) findLayout(text string) (rows *scanner, found bool) {
	start, declared := separatorLine(text)
	start = max(start, lineOffset(text, t.FirstLine))
	var chosen *sample
	if separator := cmp.Or(t.Separator, declared); separator != "" {
		chosen = t.sample(text, start, separator)
	} else {
		chosen = t.findSeparator(text, start)
	}
	t.Separator = chosen.separator
	if chosen.header > 0 {
		header := chosen.records[chosen.header]
		t.notes.warn(title, chosen.records[0].offset, strings.Join(header.cells, t.Separator))
		start = header.offset
	}
	rows = t.scanner(text, start, t.Separator)
	for t.start = start; rows.next(); t.start = rows.pos {
		if rows.isBlank() {
			continue
		}
		if t.width = rows.width; t.NoHeader {
			t.columns = t.widen(nil, t.width)
		} else {
			t.nameColumns(rows)
			t.start = rows.pos
		}
		return t.scanner(text, t.start, t.Separator), true
	}
	return rows, false
}

// separatorLine reads the first line that Excel understands, such as sep=;
// which a spreadsheet may have quoted, or padded with separators.
func separatorLine(text string) (end int, separator string) {
	const prefix = "sep="
	end = (&scanner{text: text}).lineEnd(0)
	line := strings.TrimPrefix(text[:end], `"`)
	if len(line) <= len(prefix) || !strings.EqualFold(line[:len(prefix)], prefix) {
		return 0, ""
	}
	separator, padding := line[len(prefix):][:1], line[len(prefix)+1:]
	if !strings.ContainsAny(separator, ",;\t|:^~ ") || strings.Trim(padding, `" `+separator) != "" {
		return 0, ""
	}
	return afterLineEnd(text, end), separator
}

// lineOffset returns where a line starts, counting lines from 1.
func lineOffset(text string, line int) (offset int) {
	for lines := (scanner{text: text}); line > 1 && offset < len(text); line-- {
		offset = afterLineEnd(text, lines.lineEnd(offset))
	}
	return offset
}

// findSeparator picks the separator that makes the most regular table. Of
// equals, a tab is the least likely to be data, and a comma is the standard.
// A pipe is often data, so it is taken only where none of the others will do.
func (t *table) findSeparator(text string, start int) *sample {
	tab, comma, semicolon := t.sample(text, start, "\t"), t.sample(text, start, ","), t.sample(text, start, ";")
	best := comma
	if tab.score() > 0 && tab.score() >= best.score() {
		best = tab
	}
	if semicolon.score() > best.score() || best == comma && semicolon.hasOnlyDecimalCommas() {
		best = semicolon
	}
	rivals := []*sample{tab, comma, semicolon}
	if best.score() < 1 {
		pipe := t.sample(text, start, "|")
		if rivals = append(rivals, pipe); pipe.isRegular() && pipe.score() > best.score() {
			best = pipe
		}
	}
	t.warnOfRivals(best, rivals)
	return best
}

// warnOfRivals warns of another separator that fits as well as the best one, or
// that splits the rows where the best one does not.
func (t *table) warnOfRivals(best *sample, others []*sample) {
	for _, other := range others {
		isTie := other.score() == best.score() && best.score() > 0
		if other != best && (isTie || best.width == 1 && other.width > 1) {
			t.notes.warn(otherSeparator, best.records[0].offset, best.separator, other.separator)
		}
	}
}
