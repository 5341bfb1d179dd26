package csvread

import "strings"

// This file has the scanner's short cuts. Each gives what a loop over
// scanner.cell would, and leaves to that method whatever is out of the ordinary.

// split reads cells until there are limit of them. It reports whether the row
// ended first, at its last cell or at a fault.
func (s *scanner) split(limit int) (ended bool) {
	for len(s.cells) < limit {
		if s.pos < s.end && len(s.separator) == 1 {
			if s.text[s.pos] == '"' {
				s.splitQuoted(limit)
			} else if quote := s.nextQuote.find(s.text, s.pos, '"'); quote < s.end {
				s.splitPlain(quote, limit)
			} else if s.splitPlain(s.end, limit); len(s.cells) < limit {
				s.cells = append(s.cells, s.text[s.pos:s.end])
				return true
			}
			if len(s.cells) == limit {
				break
			}
		}
		if s.cells = append(s.cells, s.cell()); s.err != nil || s.pos == s.end {
			return true
		}
		s.pos += len(s.separator)
	}
	return false
}

// splitPlain is the fast way through text with no quotes. It reads each cell
// whose separator comes before end, until there are limit cells.
func (s *scanner) splitPlain(end, limit int) {
	text, cells, start, separators := s.text, s.cells, s.pos, repeated(s.separator[0])
words:
	for i := start; i < end; i += wordSize {
		for found := matches(wordAt(text, i), separators); found != 0; found &= found - 1 {
			at := i + firstMatch(found)
			if at >= end {
				break words
			}
			if cells, start = append(cells, text[start:at]), at+1; len(cells) == limit {
				break words
			}
		}
	}
	s.cells, s.pos = cells, start
}

// splitQuoted is the fast way through a run of quoted cells. It stops at a cell
// that is unquoted, is the last, or needs any care.
func (s *scanner) splitQuoted(limit int) {
	line, cells, open, separator := s.text[:s.end], s.cells, s.pos, s.separator[0]
	for len(cells) < limit && open < len(line) && line[open] == '"' {
		closing := indexNear(line, open+1, '"')
		if closing+1 >= len(line) || line[closing+1] != separator {
			break
		}
		cells, open = append(cells, line[open+1:closing]), closing+2
	}
	s.cells, s.pos = cells, open
}

// restIsUsual reports whether the rest of the line can be passed over: it has
// no quotes, it gives the row the usual width, and the row is not blank.
func (s *scanner) restIsUsual() bool {
	return s.nextQuote.find(s.text, s.pos, '"') >= s.end &&
		len(s.cells)+1+strings.Count(s.text[s.pos:s.end], s.separator) == s.usualWidth &&
		isFilled(s.cells[0])
}
