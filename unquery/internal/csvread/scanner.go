package csvread

import (
	"errors"
	"strings"
)

var (
	errUnclosedQuote = errors.New("a quoted cell is never closed")
	errAfterQuote    = errors.New("text follows the closing quote of a cell; a quote inside a cell is written twice")
)

// A scanner cuts text with LF line ends into records.
type scanner struct {
	text       string
	separator  string
	maxColumns int

	pos     int      // after the record, or at the fault
	start   int      // of the record
	cells   []string // reused by each call of next; see unescape
	escaped []int    // the cells that hold doubled quotes
	err     error
}

// next reads a record. It reports false at the end of the text, or at a fault.
//
//	record ::= cell ( separator cell )* ( LF | EOF )
func (s *scanner) next() bool {
	if s.pos >= len(s.text) || s.err != nil {
		return false
	}
	s.start, s.cells, s.escaped = s.pos, s.cells[:0], s.escaped[:0]
	for len(s.cells) < s.maxColumns {
		s.cells = append(s.cells, s.cell())
		switch {
		case s.err != nil:
			return false
		case s.pos == len(s.text):
			return true
		case s.text[s.pos] == '\n':
			s.pos++
			return true
		}
		s.pos += len(s.separator)
	}
	s.err = ErrTooWide
	return false
}

// cell ::= ' '* quoted ' '* | any text without a separator or LF
func (s *scanner) cell() string {
	text, start := s.text, s.pos
	i := s.skipSpaces(start)
	if i < len(text) && text[i] == '"' {
		return s.quoted(i)
	}
	for first := s.separator[0]; i < len(text); i++ {
		if c := text[i]; c == '\n' || c == first && s.separatorAt(i) {
			break
		}
	}
	s.pos = i
	return text[start:i]
}

// quoted ::= '"' ( '""' | any other character )* '"'
func (s *scanner) quoted(open int) string {
	end, escaped := open+1, false
	for {
		length := strings.IndexByte(s.text[end:], '"')
		if length < 0 {
			s.pos, s.err = open, errUnclosedQuote
			return ""
		}
		if end += length; !strings.HasPrefix(s.text[end:], `""`) {
			break
		}
		end, escaped = end+len(`""`), true
	}
	if s.pos = s.skipSpaces(end + 1); s.pos < len(s.text) && s.text[s.pos] != '\n' && !s.separatorAt(s.pos) {
		s.err = errAfterQuote
	}
	if escaped {
		s.escaped = append(s.escaped, len(s.cells))
	}
	return s.text[open+1 : end]
}

// unescape undoes the doubled quotes in the wanted cells of the record. That
// takes a copy, so it waits until their text is kept.
func (s *scanner) unescape(wanted func(cell int) bool) {
	for _, i := range s.escaped {
		if wanted(i) {
			s.cells[i] = strings.ReplaceAll(s.cells[i], `""`, `"`)
		}
	}
}

func (s *scanner) skipSpaces(i int) int {
	for i < len(s.text) && s.text[i] == ' ' && !s.separatorAt(i) {
		i++
	}
	return i
}

func (s *scanner) separatorAt(i int) bool {
	return s.text[i] == s.separator[0] && (len(s.separator) == 1 || strings.HasPrefix(s.text[i:], s.separator))
}

// isBlank reports whether the record is an empty row. A lone "" is not one:
// it is how a table of one column writes an empty cell.
func (s *scanner) isBlank() bool {
	for _, cell := range s.cells {
		if strings.TrimSpace(cell) != "" {
			return false
		}
	}
	return len(s.cells) > 1 || s.text[s.start] != '"'
}

// cellOffset returns where cell i of the record starts.
func (s *scanner) cellOffset(i int) int {
	again := scanner{text: s.text, separator: s.separator, pos: s.start}
	for range i {
		again.cell()
		again.pos += len(s.separator)
	}
	return again.pos
}
