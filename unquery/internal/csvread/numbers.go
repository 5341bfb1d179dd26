package csvread

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/triglot/triglot/unquery/internal/value"
)

// typed returns the value of a cell in a column with the given decimal mark.
func typed(cell string, mark byte) value.Value {
	if mark == ',' || mark == 0 && strings.Contains(cell, ",") {
		if number, ok := commaNumber(cell); ok {
			return number
		}
	}
	if plain, ok := plainValue(cell); ok {
		return plain
	}
	return value.BorrowString(cell)
}

// plainValue reads a JSON number, true or false.
func plainValue(cell string) (value.Value, bool) {
	if startsLikeNumber(cell) {
		return value.ParseNumber(cell)
	}
	return value.NewBool(cell == "true"), cell == "true" || cell == "false"
}

func startsLikeNumber(cell string) bool { return cell != "" && (cell[0] == '-' || cell[0]-'0' <= 9) }

// commaNumber reads a number with a decimal comma, points between thousands,
// or both.
func commaNumber(cell string) (value.Value, bool) {
	if !startsLikeNumber(cell) {
		return value.Value{}, false
	}
	whole, fraction, hasComma := strings.Cut(cell, ",")
	switch {
	case isGrouped(whole, '.'):
		whole = strings.ReplaceAll(whole, ".", "")
	case !hasComma:
		return value.Value{}, false
	}
	if hasComma {
		whole += "." + fraction
	}
	return value.ParseNumber(whole)
}

// isGrouped reports whether text is an integer with mark between its thousands.
func isGrouped(text string, mark byte) bool {
	text = strings.TrimPrefix(text, "-")
	if len(text) < len("1,000") || len(text)%4 == 0 || text[0] == '0' {
		return false
	}
	for i := range len(text) {
		if atMark := (len(text)-i)%4 == 0; atMark && text[i] != mark || !atMark && text[i]-'0' > 9 {
			return false
		}
	}
	return true
}

// isSpeltNumber reports whether only spaces, commas or a sign of currency or
// percentage keep a cell from being a number, as in $1,234.50. A sum would pass over it unnoticed.
func (t *table) isSpeltNumber(cell string) bool {
	isSpelt := false
	for _, r := range cell {
		if isSpelling(r) {
			isSpelt = true
		} else if r != '-' && r != '.' && (r < '0' || r > '9') {
			return false
		}
	}
	if !isSpelt {
		return false
	}
	if _, isRead := commaNumber(cell); isRead && (t.DecimalMark == ',' || t.findsMarks()) {
		return false
	}
	_, isNumber := value.ParseNumber("1" + strings.TrimLeft(strings.Join(strings.FieldsFunc(cell, isSpelling), ""), "-"))
	return isNumber && strings.ContainsAny(cell, "0123456789")
}

func isSpelling(r rune) bool {
	if r < utf8.RuneSelf {
		return r == ',' || r == ' ' || r == '$' || r == '%'
	}
	return r == '\u00A0' || r == '\u202F' || unicode.Is(unicode.Sc, r)
}

// findsMarks reports whether the decimal marks are for the cells to show.
func (t *table) findsMarks() bool { return t.Separator == ";" && t.DecimalMark == 0 }

// evidence is what the cells of a column say about its decimal mark.
type evidence struct {
	comma, point bool // a cell such as 1,5 or 1.5 that reads only one way
	// The first cells such as 1,234 and 1.234, which read both ways.
	doubtfulComma, doubtfulPoint doubt
}

type doubt struct {
	cell       string
	row, index int // the offset of its row, and its place in that
}

func (e *evidence) add(row *scanner, index int) {
	cell := row.cells[index]
	if !startsLikeNumber(cell) {
		return
	}
	commas, points := strings.Count(cell, ","), strings.Count(cell, ".")
	switch {
	case commas == 1 && isGrouped(cell, ','):
		e.doubtfulComma.note(row, index)
	case points == 1 && isGrouped(cell, '.'):
		e.doubtfulPoint.note(row, index)
	case commas == 1 && !e.comma:
		_, e.comma = commaNumber(cell)
	case points == 1 && !e.point:
		_, e.point = value.ParseNumber(cell)
	}
}

func (d *doubt) note(row *scanner, index int) {
	if d.cell == "" {
		*d = doubt{row.cells[index], row.start, index}
	}
}

// settleMarks gives each column the decimal mark that its own cells show, or
// else the one that the rest of the file shows.
func (t *table) settleMarks() error {
	var file evidence
	for _, c := range t.columns {
		file.comma, file.point = file.comma || c.evidence.comma, file.point || c.evidence.point
	}
	for i := range t.columns {
		e := t.columns[i].evidence
		if !e.comma && !e.point {
			e.comma, e.point = file.comma, file.point
		}
		var err error
		if t.columns[i].mark, err = t.markOf(e); err != nil {
			return err
		}
	}
	return nil
}

func (t *table) markOf(e evidence) (byte, error) {
	comma, point := e.doubtfulComma, e.doubtfulPoint
	first := comma
	if comma.cell == "" || point.cell != "" && point.row < comma.row {
		first = point
	}
	switch {
	case e.comma && !e.point:
		t.warnOfDoubt(point, "%s was read as thousands, since the file has decimal commas")
		return ',', nil
	case e.point && !e.comma:
		t.warnOfDoubt(comma, "%s was kept as text, since the file has decimal points")
		return '.', nil
	case e.comma && first.cell != "", comma.cell != "" && point.cell != "":
		const ambiguous = "%s could be a fraction or thousands, since the file has both marks; name the decimal mark"
		return 0, t.errorAt(t.offsetOf(first), fmt.Errorf(ambiguous, first.cell))
	}
	t.warnOfDoubt(first, "%s was read as a fraction, but could be thousands; name the decimal mark")
	return 0, nil
}

func (t *table) warnOfDoubt(d doubt, format string) {
	if d.cell != "" && !t.warned[format] {
		t.warn(t.offsetOf(d), format, d.cell)
	}
}

func (t *table) offsetOf(d doubt) int {
	row := scanner{text: t.text, separator: t.Separator, start: d.row}
	return row.cellOffset(d.index)
}
