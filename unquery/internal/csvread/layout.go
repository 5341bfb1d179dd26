package csvread

import (
	"cmp"
	"strings"
)

// findLayout settles the separator and the columns, and returns a scanner
// that stands before the first row of data.
func (t *table) findLayout() (*scanner, error) {
	start, declared := separatorLine(t.text)
	start = max(start, lineOffset(t.text, t.FirstLine))
	var chosen *sample
	if separator := cmp.Or(t.Separator, declared); separator != "" {
		chosen = t.sample(start, separator)
	} else {
		chosen = t.findSeparator(start)
	}
	t.Separator = chosen.separator
	if chosen.header > 0 {
		t.warn(chosen.records[0].offset, "the text above the header %.40q was skipped as a title",
			strings.Join(chosen.records[chosen.header].cells, t.Separator))
		start = chosen.records[chosen.header].offset
	}
	rows := t.scanner(start, t.Separator)
	for rows.next() {
		if rows.isBlank() {
			continue
		}
		if t.width = len(rows.cells); t.NoHeader {
			rows.pos = rows.start
			return rows, nil
		}
		return rows, t.nameColumns(rows)
	}
	if rows.err != nil {
		return nil, t.errorAt(rows.pos, rows.err)
	}
	return rows, nil
}

func (t *table) scanner(start int, separator string) *scanner {
	return &scanner{text: t.text, pos: start, separator: separator, maxColumns: t.MaxColumns}
}

// separatorLine reads the first line that Excel understands, such as sep=;
// which a spreadsheet may have quoted, or padded with separators.
func separatorLine(text string) (end int, separator string) {
	const prefix = "sep="
	line, rest, _ := strings.Cut(text, "\n")
	line = strings.TrimPrefix(line, `"`)
	if len(line) <= len(prefix) || !strings.EqualFold(line[:len(prefix)], prefix) {
		return 0, ""
	}
	separator, padding := line[len(prefix):][:1], line[len(prefix)+1:]
	if !strings.ContainsAny(separator, ",;\t|:^~ ") || strings.Trim(padding, `" `+separator) != "" {
		return 0, ""
	}
	return len(text) - len(rest), separator
}

func lineOffset(text string, line int) int {
	rest := text
	for ; line > 1 && rest != ""; line-- {
		_, rest, _ = strings.Cut(rest, "\n")
	}
	return len(text) - len(rest)
}

// findSeparator picks the separator that makes the most regular table. Of
// equals, a tab is the least likely to be data, and a comma is the standard.
func (t *table) findSeparator(start int) *sample {
	tab, comma, semicolon := t.sample(start, "\t"), t.sample(start, ","), t.sample(start, ";")
	best := comma
	if tab.score() > 0 && tab.score() >= best.score() {
		best = tab
	}
	if semicolon.score() > best.score() || best == comma && semicolon.hasOnlyDecimalCommas() {
		best = semicolon
	}
	if len(best.records) == 0 {
		return best
	}
	for _, other := range []*sample{tab, comma, semicolon} {
		isTie := other.score() == best.score() && best.score() > 0
		if other != best && (isTie || best.width == 1 && other.width > 1) {
			t.warn(best.records[0].offset, "cells were split at %q, but %q would fit too; name the separator", best.separator, other.separator)
		}
	}
	return best
}
