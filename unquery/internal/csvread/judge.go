package csvread

import (
	"cmp"
	"net/netip"
	"strings"

	"github.com/triglot/triglot/unquery/internal/feed"
	"github.com/triglot/triglot/unquery/internal/value"
)

// This file decides how the cells of each column are typed, from the first rows.

const (
	// judgedRows is how many rows show whether a column holds codes.
	judgedRows = 1000
	// mostMarkRows is how far the search for the decimal marks goes on while
	// they are in doubt.
	mostMarkRows = 20 * judgedRows
)

// evidence is what cells say about the decimal mark. A cell is doubtful if it
// reads as a fraction and as thousands too, as 1,234 and 1.234 do.
type evidence struct {
	comma, point                 bool // a cell such as 1,5 or 1.5
	doubtfulComma, doubtfulPoint bool
}

func (e evidence) showsMark() bool { return e.comma || e.point }

// findings are the kinds of cell that a column was seen to hold.
type findings struct {
	evidence
	text     bool // abc
	exponent bool // 12E3
	fraction bool // 1.10
	dotted   bool // 1.2.3, which is no number with either mark
	grouped  bool // 1.234.567, which is a number if the mark is a comma
	address  bool // 192.168.100.200, which could be one too
}

// holdsCodes reports whether the points in the column belong to versions,
// addresses or the like, whatever its decimal mark is.
func (f findings) holdsCodes() bool { return f.dotted || f.address && !f.comma && !f.grouped }

// findsMarks reports whether the decimal marks are for the cells to show.
func (t *table) findsMarks() bool { return t.Separator == ";" && t.DecimalMark == 0 }

// judgeColumns settles the typing of each column and the size of the blocks. It
// reports false if it ran out of rows before it had seen enough.
func (t *table) judgeColumns(rows *scanner) (sawEnough bool) {
	var found []findings
	count, built := 0, 0
	for !sawEnough && rows.next() {
		if rows.isBlank() {
			continue
		}
		t.columns = t.widen(t.columns, rows.width)
		found = append(found, make([]findings, len(t.columns)-len(found))...)
		for i, cell := range rows.cells {
			c := &t.columns[i]
			if c.wanted {
				built++
			}
			if c.wanted || t.findsMarks() {
				t.examine(&found[i], c.kind, cell, count < judgedRows)
			}
		}
		count++
		sawEnough = count%judgedRows == 0 && (count == mostMarkRows || !t.findsMarks() || marksAreClear(found))
	}
	for _, f := range found {
		t.marks.comma = t.marks.comma || f.comma
		t.marks.point = t.marks.point || f.point && !f.holdsCodes()
	}
	for i, f := range found {
		t.settle(&t.columns[i], f)
	}
	t.chooseBlockSize(rows.pos-t.start, count, built)
	return sawEnough || rows.err != nil && rows.end < len(rows.text)
}

// chooseBlockSize aims at valuesPerBatch, given how much text made how many rows
// and members.
func (t *table) chooseBlockSize(text, rows, members int) {
	t.blockSize = cmp.Or(t.BlockSize, int(min(feed.BlockSize, int64(text+1)*valuesPerBatch/int64(rows+members+1))))
	scale := 1.125 * float64(t.blockSize) / float64(text+1) // with a little to spare
	t.rowsPerBlock, t.membersPerBlock = int(scale*float64(rows)), int(scale*float64(members))
}

// marksAreClear reports whether the file has shown a decimal mark, and so has
// every column with a doubtful cell.
func marksAreClear(found []findings) (shown bool) {
	for _, f := range found {
		if !f.showsMark() && (f.doubtfulComma || f.doubtfulPoint) {
			return false
		}
		shown = shown || f.showsMark()
	}
	return shown
}

// examine adds what one cell shows to f. Only a cell that is judged may show
// more than the decimal mark.
func (t *table) examine(f *findings, kind columnKind, cell string, isJudged bool) {
	switch {
	case kind == textColumn || t.isNull(cell):
		return
	case kind == numberColumn:
		f.addAmount(cell)
		return
	case t.findsMarks():
		f.addNumber(cell)
	}
	if isJudged {
		f.addForm(cell, t.findsMarks() || t.DecimalMark == ',')
	}
}

func (e *evidence) addNumber(cell string) {
	switch mark := doubtfulMark(cell); {
	case mark == ',':
		e.doubtfulComma = true
	case mark == '.':
		e.doubtfulPoint = true
	case !startsLikeNumber(cell):
	case strings.Contains(cell, ","):
		if !e.comma {
			_, e.comma = commaNumber(cell)
		}
	case !e.point && strings.Contains(cell, "."):
		_, e.point = value.ParseNumber(cell)
	}
}

// addAmount is addNumber for a column that is known to hold numbers.
func (e *evidence) addAmount(cell string) {
	withPoint, withComma := amount(cell, '.'), amount(cell, ',')
	switch {
	case withPoint.IsNull() || withComma.IsNull():
		e.point, e.comma = e.point || !withPoint.IsNull(), e.comma || !withComma.IsNull()
	case withPoint.Kind() != withComma.Kind():
		e.doubtfulPoint = e.doubtfulPoint || withPoint.Kind() == value.Float
		e.doubtfulComma = e.doubtfulComma || withComma.Kind() == value.Float
	}
}

func (f *findings) addForm(cell string, readsCommas bool) {
	if !startsLikeNumber(cell) {
		f.text = f.text || !isBool(cell) && isFilled(cell)
		f.dotted = f.dotted || isDotted(cell)
		return
	}
	if _, isNumber := value.ParseNumber(cell); isNumber && !isLongInteger(cell) {
		f.exponent = f.exponent || isBareExponent(cell)
		f.fraction = f.fraction || strings.Contains(cell, ".")
		return
	}
	_, isNumber := commaNumber(cell)
	switch {
	case !isNumber || !readsCommas:
		f.text, f.dotted = true, f.dotted || isDotted(cell)
	case strings.Contains(cell, ","):
		f.comma = f.comma || doubtfulMark(cell) == 0
	case isAddress(cell):
		f.address = true
	default:
		f.grouped = true
	}
}

// settle decides how to type the cells of a column.
func (t *table) settle(c *column, f findings) {
	c.mark = t.markOf(f.evidence)
	c.dottedIsText = f.holdsCodes() || (f.grouped || f.address) && c.mark != commaMark
	c.exponentIsText = f.text
	c.hasFractions = f.fraction && !c.dottedIsText
	c.hasExponents = f.exponent && !c.exponentIsText
	c.hasAmounts = f.comma || f.grouped
	c.isOrdinary = c.wanted && !c.unnamed && c.kind == guessedColumn && !c.dottedIsText && len(t.Nulls) == 0
}

// markOf returns the decimal mark that a column's own cells show, or else the
// one that the rest of the file shows.
func (t *table) markOf(e evidence) decimalMark {
	if !t.findsMarks() {
		return decimalMark(cmp.Or(t.DecimalMark, '.'))
	}
	if !e.showsMark() {
		e.comma, e.point = t.marks.comma, t.marks.point
	}
	switch {
	case e.comma && !e.point:
		return commaMark
	case e.point && !e.comma:
		return pointMark
	case e.comma || e.doubtfulComma && e.doubtfulPoint:
		return bothMarks
	}
	return unknownMark
}

// isDotted reports whether a cell that is no number looks like a version, an
// address or a date: 1.2.3, 01.10, v2.0, 1.4.0-beta. A remark such as "12.50 net"
// or "n.a." does not, and neither does ".5".
func isDotted(cell string) bool {
	rest, hasV := strings.CutPrefix(cell, "v")
	for part := range 2 {
		after := skipDigits(rest)
		if len(after) == len(rest) {
			return false
		}
		if part == 1 && after == "" {
			return hasV || cell[0] == '0'
		}
		if rest = strings.TrimPrefix(after, "."); len(rest) == len(after) {
			return false
		}
	}
	return rest != "" && rest[0] != ' ' && rest[0] != '-' && !strings.ContainsAny(rest, ", ")
}

func isAddress(cell string) bool {
	if strings.Count(cell, ".") != 3 {
		return false
	}
	_, err := netip.ParseAddr(cell)
	return err == nil
}
