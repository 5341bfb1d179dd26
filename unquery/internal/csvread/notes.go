package csvread

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/triglot/triglot/internal/textenc"
)

// A warning is a kind of guess. Each kind is reported once for a file.
type warning uint8

const (
	noWarning warning = iota
	otherEncoding
	otherSeparator
	title
	repeatedName
	unnamedColumn
	blankRow
	shortRow
	longRow

	// The rest are about one cell. A late cell is one below the judged rows.
	speltNumber
	longDigits
	dottedCode
	exponentCode
	lateDottedCode
	lateText
	lateMark
	readAsThousands
	readAsText
	readAsFraction
)

// format words a warning, and names the option that settles it. One about a
// cell takes the cell and the key of its column.
func (w warning) format() string {
	const nameTheColumn = "; name column %.40q in WithCSVTextColumns or WithCSVNumberColumns"
	const nameTheMark = "; name the mark of column %.40q with WithCSVDecimalMark"
	const nameTheLayout = "; if the layout was misread, use WithCSVSeparator or WithCSVFirstLine"
	return [...]string{
		otherEncoding:   "%v; name the encoding with WithCodePage",
		otherSeparator:  "cells were split at %q, but %q would fit too; name the separator with WithCSVSeparator",
		title:           "the text above the header %.40q was skipped as a title; name the header's line with WithCSVFirstLine",
		repeatedName:    "the header repeats %.40q, so this column is keyed %.44q; if it is no header, use WithCSVHeader(false)",
		unnamedColumn:   "this column has no name in the header, so it is keyed %q; if it is no header, use WithCSVHeader(false)",
		blankRow:        "a row of empty cells was skipped",
		shortRow:        "this row has only %d of the table's %d cells" + nameTheLayout,
		longRow:         "this row has more than the table's %d cells; the rest are keyed by column number" + nameTheLayout,
		speltNumber:     "%.40q is not a plain number, so it was kept as text" + nameTheColumn,
		longDigits:      "%.40q has too many digits for 64 bits, so it was kept as text" + nameTheColumn,
		dottedCode:      "%.40q was kept as text, since its column holds versions, addresses or the like" + nameTheColumn,
		exponentCode:    "%.40q was kept as text, since its column holds other text" + nameTheColumn,
		lateDottedCode:  "%.40q is no number, but cells such as 1.10 above it were read as numbers" + nameTheColumn,
		lateText:        "%.40q is no number, but cells such as 12E3 above it were read as numbers" + nameTheColumn,
		lateMark:        "%.40q has another decimal mark than the cells above it were read with" + nameTheMark,
		readAsThousands: "%.40q was read as thousands, since the file has decimal commas" + nameTheMark,
		readAsText:      "%.40q was kept as text, since the file has decimal points" + nameTheMark,
		readAsFraction:  "%.40q was read as a fraction, but could be thousands" + nameTheMark,
	}[w]
}

type warningSet uint32

const allWarnings = ^warningSet(0)

func (s warningSet) has(w warning) bool { return s&(1<<w) != 0 }
func (s *warningSet) add(w warning)     { *s |= 1 << w }

// notes are the warnings and the fault in one piece of text, placed by their
// offsets in it.
type notes struct {
	warnings []note
	settled  warningSet // the kinds that need no further note

	fault       error
	faultOffset int
}

type note struct {
	kind    warning
	offset  int
	message string
}

func (n *notes) wants(kind warning) bool { return !n.settled.has(kind) }

func (n *notes) warn(kind warning, offset int, args ...any) {
	if n.wants(kind) {
		n.settled.add(kind)
		n.warnings = append(n.warnings, note{kind, offset, fmt.Sprintf(kind.format(), args...)})
	}
}

func (n *notes) fail(offset int, fault error) { n.fault, n.faultOffset = fault, offset }

// A reporter turns notes into warnings and errors with lines and columns. It
// must be given every piece of a file, in order.
type reporter struct {
	file *File
	warn func(line, column int, message string)

	line   int   // on which the next piece starts
	offset int64 // at which it starts
	warned warningSet
}

// settled returns the kinds of warning that nobody needs to look for any more.
func (r *reporter) settled() warningSet {
	if r.warn == nil {
		return allWarnings
	}
	return r.warned
}

// report takes the next piece of text, which has that many line ends, and
// returns its fault.
func (r *reporter) report(text string, lines int, n *notes) error {
	end := len(text)
	if n.fault != nil {
		end = n.faultOffset
	}
	if guess, offset := r.file.decoder.Guess(); guess != nil && !r.file.warnedOfEncoding && offset < r.offset+int64(end) {
		r.file.warnedOfEncoding = true
		n.warn(otherEncoding, int(offset-r.offset), guess)
	}
	slices.SortStableFunc(n.warnings, func(a, b note) int { return cmp.Compare(a.offset, b.offset) })
	for _, w := range n.warnings {
		if !r.settled().has(w.kind) {
			r.warned.add(w.kind)
			line, column := r.position(text, w.offset)
			r.warn(line, column, w.message)
		}
	}
	if n.fault != nil {
		return r.errorAt(text, end, n.fault)
	}
	r.line, r.offset = r.line+lines, r.offset+int64(len(text))
	return nil
}

func (r *reporter) errorAt(text string, offset int, fault error) *Error {
	if errors.Is(fault, r.file.failure()) && !errors.Is(fault, errNUL) {
		return &Error{Err: fault} // it is about the input as a whole
	}
	line, column := r.position(text, offset)
	return &Error{line, column, fault}
}

func (r *reporter) position(text string, offset int) (line, column int) {
	line, column = textenc.Position(bytesOf(text), offset)
	return r.line + line - 1, column
}

func countLines(text string) int {
	line, _ := textenc.Position(bytesOf(text), len(text))
	return line - 1
}
