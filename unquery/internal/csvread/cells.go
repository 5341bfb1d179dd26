package csvread

import (
	"errors"
	"slices"
	"strings"

	"github.com/triglot/triglot/unquery/internal/value"
)

// typing says how the cells of a column become values.
type typing struct {
	kind columnKind
	mark decimalMark

	dottedIsText   bool // the column holds 1.2.3, so 1.10 is no number either
	exponentIsText bool // it holds other text, so 12E3 is no number either

	// What the judged rows held, which a later cell may contradict.
	hasFractions, hasExponents bool
	hasAmounts                 bool // so 10.100.200.250 is one too, and no address
}

type columnKind uint8

const (
	guessedColumn columnKind = iota
	textColumn
	numberColumn
)

type decimalMark byte

const (
	pointMark decimalMark = '.'
	commaMark decimalMark = ','
	// With these two, 1.5 and 1,5 are both fractions.
	unknownMark decimalMark = 0 // no cell shows the mark, so 1,234 is a fraction too
	bothMarks   decimalMark = 1 // 1,234 is an error
)

// The reasons for refusing a cell. Each follows the cell in a message.
var (
	errAmbiguous = errors.New("could be a fraction or thousands, since the file has both marks; name the decimal mark with WithCSVDecimalMark")
	errNoNumber  = errors.New("is not a number, but WithCSVNumberColumns names its column; if it means null, name it in WithCSVNulls")
	errOtherMark = errors.New("is not a number with this decimal mark; name the mark with WithCSVDecimalMark")
)

func (t *table) isNull(cell string) bool {
	return len(t.Nulls) > 0 && slices.Contains(t.Nulls, strings.TrimSpace(cell))
}

// typed returns the value of a cell, with the guess that it took, if any. It
// does not look for a warning that is settled.
func (t *table) typed(c *typing, cell string, settled warningSet) (value.Value, warning, error) {
	switch {
	case t.isNull(cell):
		return value.Value{}, noWarning, nil
	case c.kind == textColumn:
		return value.BorrowString(cell), noWarning, nil
	case startsLikeNumber(cell):
		number := shortNumber(cell, c.mark)
		if number.Kind() == value.Int || number.Kind() == value.Float && !c.dottedIsText {
			return number, noWarning, nil
		}
	}
	switch {
	case c.kind == numberColumn:
		return t.typedAmount(c, cell)
	case startsLikeNumber(cell):
		return t.typedDigits(c, cell, settled)
	case isBool(cell):
		return value.NewBool(cell == "true"), noWarning, nil
	}
	return value.BorrowString(cell), c.warningOfText(cell, settled), nil
}

// typedDigits is typed for a cell that starts like a number.
func (t *table) typedDigits(c *typing, cell string, settled warningSet) (value.Value, warning, error) {
	text, hasComma := value.BorrowString(cell), strings.Contains(cell, ",")
	var number value.Value
	if c.mark == commaMark || hasComma && t.findsMarks() {
		number, _ = commaNumber(cell)
	}
	if number.IsNull() {
		number, _ = value.ParseNumber(cell)
	}
	switch {
	case number.IsNull():
		return text, c.warningOfText(cell, settled), nil
	case !hasComma && (c.dottedIsText && strings.Contains(cell, ".") || !c.hasAmounts && isAddress(cell)):
		return text, dottedCode, nil
	case !hasComma && isLongInteger(cell):
		return text, longDigits, nil
	case c.exponentIsText && isBareExponent(cell):
		return text, exponentCode, nil
	case !t.findsMarks():
		return number, noWarning, nil
	}
	switch mark := decimalMark(doubtfulMark(cell)); {
	case mark == 0 && c.mark == pointMark && hasComma,
		mark == 0 && c.mark == commaMark && !hasComma && number.Kind() == value.Float && strings.Contains(cell, "."):
		return number, lateMark, nil
	case mark == 0 || mark == c.mark:
		return number, noWarning, nil
	case c.mark == commaMark:
		return number, readAsThousands, nil
	case c.mark == pointMark:
		return text, readAsText, nil
	case c.mark == unknownMark:
		return number, readAsFraction, nil
	}
	return value.Value{}, noWarning, errAmbiguous
}

// warningOfText returns the warning, if any, for a cell that is no number.
func (c *typing) warningOfText(cell string, settled warningSet) warning {
	switch {
	case c.hasFractions && isDotted(cell):
		return lateDottedCode
	case c.hasExponents && isFilled(cell):
		return lateText
	case !settled.has(speltNumber) && isSpeltNumber(cell):
		return speltNumber
	}
	return noWarning
}

// typedAmount is typed for a column that the caller named as numbers.
func (t *table) typedAmount(c *typing, cell string) (value.Value, warning, error) {
	if !isFilled(cell) {
		return value.Value{}, noWarning, nil
	}
	mark, otherMark := byte('.'), byte(',')
	if c.mark == commaMark {
		mark, otherMark = otherMark, mark
	}
	number := amount(cell, mark)
	if !number.IsNull() && (c.mark == pointMark || c.mark == commaMark) {
		return number, noWarning, nil
	}
	switch other := amount(cell, otherMark); {
	case number.IsNull() && other.IsNull():
		return number, noWarning, errNoNumber
	case number.IsNull() && !t.findsMarks():
		return number, noWarning, errOtherMark
	case number.IsNull():
		return other, noWarning, nil
	case other.IsNull() || other.Kind() == number.Kind():
		return number, noWarning, nil
	case c.mark == bothMarks:
		return number, noWarning, errAmbiguous
	case other.Kind() == value.Float:
		return other, readAsFraction, nil
	}
	return number, readAsFraction, nil
}

func isBool(cell string) bool { return cell == "true" || cell == "false" }
