package csvread

import (
	"cmp"
	"errors"
	"strings"
	"unicode/utf8"
)

var (
	errUnclosedQuote = errors.New("a quoted cell is never closed")
	errAfterQuote    = errors.New("text follows the closing quote of a cell; a quote inside a cell is written twice")
)

// A scanner cuts text into rows, and rows into cells.
//
//	row     ::= cell ( separator cell )* ( lineEnd | EOF )
//	cell    ::= ' '* quoted ' '* | any text without a separator or a lineEnd
//	quoted  ::= '"' ( '""' | any other character )* '"'
//	lineEnd ::= CR LF | LF | CR
type scanner struct {
	text       string
	separator  string
	maxColumns int

	// If needed is not 0, a row of usualWidth cells may yield only its first
	// needed cells. Counting the others is much faster than cutting them out.
	needed, usualWidth int

	pos     int      // after the row, or at the fault
	start   int      // of the row
	end     int      // of the row's last line, or of the line with the fault
	lines   int      // the line ends before pos
	cells   []string // without their quotes; reused by each call of next
	width   int      // the number of cells in the row
	escaped []int    // the cells that hold a doubled quote or a CR; see unescape
	err     error

	nextLF, nextCR, nextQuote lookahead
}

// next reads a row. It reports false at the end of the text, or at a fault.
func (s *scanner) next() bool {
	if s.pos >= len(s.text) || s.err != nil {
		return false
	}
	s.start, s.end = s.pos, s.lineEnd(s.pos)
	s.cells, s.escaped = s.cells[:0], s.escaped[:0]
	for limit := cmp.Or(s.needed, s.maxColumns); ; limit = s.maxColumns {
		switch ended := s.split(limit); {
		case s.err != nil:
			return false
		case ended:
			s.width = len(s.cells)
		case len(s.cells) == s.maxColumns:
			s.err = ErrTooWide
			return false
		case s.restIsUsual():
			s.width = s.usualWidth
		default:
			continue
		}
		s.pos, s.lines = afterLineEnd(s.text, s.end), s.lines+1
		return true
	}
}

func (s *scanner) lineEnd(from int) int {
	return min(s.nextLF.find(s.text, from, '\n'), s.nextCR.find(s.text, from, '\r'))
}

// afterLineEnd returns the start of the next line, given the end of one.
func afterLineEnd(text string, end int) int {
	if strings.HasPrefix(text[end:], "\r\n") {
		return end + 2
	}
	return min(end+1, len(text))
}

// cell reads a cell, and stops at the separator or the line end after it.
func (s *scanner) cell() string {
	start := s.pos
	if i := s.skipSpaces(start); i < s.end && s.text[i] == '"' {
		return s.quoted(i)
	}
	s.pos = s.end
	if length := strings.Index(s.text[start:s.end], s.separator); length >= 0 {
		s.pos = start + length
	}
	return s.text[start:s.pos]
}

func (s *scanner) quoted(open int) string {
	closing, isEscaped := indexNear(s.text, open+1, '"'), false
	for strings.HasPrefix(s.text[closing:], `""`) {
		closing, isEscaped = indexNear(s.text, closing+len(`""`), '"'), true
	}
	if closing == len(s.text) {
		s.pos, s.end, s.err = open, closing, errUnclosedQuote
		return ""
	}
	for s.end < closing { // the cell goes on in the next line
		isEscaped = isEscaped || s.text[s.end] == '\r'
		s.end = s.lineEnd(afterLineEnd(s.text, s.end))
		s.lines++
	}
	if s.pos = s.skipSpaces(closing + 1); s.pos < s.end && !s.separatorAt(s.pos) {
		s.err = errAfterQuote
	}
	if isEscaped {
		s.escaped = append(s.escaped, len(s.cells))
	}
	return s.text[open+1 : closing]
}

func (s *scanner) skipSpaces(i int) int {
	for i < s.end && s.text[i] == ' ' && !s.separatorAt(i) {
		i++
	}
	return i
}

func (s *scanner) separatorAt(i int) bool {
	return s.text[i] == s.separator[0] && (len(s.separator) == 1 || strings.HasPrefix(s.text[i:], s.separator))
}

// unescape appends a quoted cell to dst, with each doubled quote as one quote
// and each line end as LF.
func unescape(dst []byte, cell string) []byte {
	var nextQuote, nextCR lookahead
	for from := 0; ; {
		i := min(nextQuote.find(cell, from, '"'), nextCR.find(cell, from, '\r'))
		switch dst = append(dst, cell[from:i]...); {
		case i == len(cell):
			return dst
		case cell[i] == '"':
			dst, from = append(dst, '"'), i+len(`""`)
		default:
			dst, from = append(dst, '\n'), afterLineEnd(cell, i)
		}
	}
}

// isBlank reports whether the row has nothing in it. A lone "" is not blank: it
// is how a table of one column writes an empty cell.
func (s *scanner) isBlank() bool {
	for _, cell := range s.cells {
		if isFilled(cell) {
			return false
		}
	}
	return len(s.cells) > 1 || s.text[s.start] != '"'
}

// isFilled reports whether a cell holds more than white space.
func isFilled(cell string) bool {
	return cell != "" && (' ' < cell[0] && cell[0] < utf8.RuneSelf || strings.TrimSpace(cell) != "")
}

// cellOffset returns where cell i of the row starts.
func (s *scanner) cellOffset(i int) int {
	again := scanner{text: s.text[:s.end], separator: s.separator, pos: s.start}
	again.end = again.lineEnd(s.start)
	for range i {
		again.cell()
		again.pos += len(s.separator)
	}
	return again.pos
}
