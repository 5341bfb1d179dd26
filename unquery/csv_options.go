package unquery

import (
	"fmt"
	"slices"
	"strings"

	"github.com/triglot/triglot/unquery/internal/csvread"
)

// CSVOption says how to read a [CSV] input.
type CSVOption func(*csvSettings) error

// The fields are exported, so they count as released API although the type is not.
type csvSettings csvread.Options

// WithCSVSeparator names the character between cells.
func WithCSVSeparator(separator rune) CSVOption {
	return func(s *csvSettings) error {
		s.Separator = string(separator)
		return csvread.CheckSeparator(s.Separator)
	}
}

// WithCSVHeader says whether the first row is a header, as it is by default.
// With none, cells are keyed by column number, from "0".
func WithCSVHeader(present bool) CSVOption {
	return func(s *csvSettings) error {
		s.NoHeader = !present
		return nil
	}
}

// WithCSVFirstLine names the line on which the table starts, from 1. What is
// above it is skipped, and nothing else is taken for a title.
func WithCSVFirstLine(line int) CSVOption {
	return func(s *csvSettings) error {
		if line < 1 {
			return fmt.Errorf("the first line of a table must be 1 or more, not %d", line)
		}
		s.FirstLine = line
		return nil
	}
}

// WithCSVDecimalMark names the decimal mark, '.' or ','. With a comma, points
// may separate thousands.
func WithCSVDecimalMark(mark rune) CSVOption {
	return func(s *csvSettings) error {
		if mark != '.' && mark != ',' {
			return fmt.Errorf("the decimal mark must be '.' or ',', not %q", mark)
		}
		s.DecimalMark = byte(mark)
		return nil
	}
}

// WithCSVTextColumns names columns, by their keys, whose cells are text whatever
// they look like. A name that the file does not have is an error.
func WithCSVTextColumns(names ...string) CSVOption {
	names = slices.Clone(names)
	return func(s *csvSettings) error {
		s.TextColumns = append(s.TextColumns, names...)
		return s.checkColumns()
	}
}

// WithCSVNumberColumns names columns, by their keys, whose cells are numbers as
// people write them: "$1,234.50" is 1234.5, "15%" is 15 and "(100.00)" is
// -100.0. An empty cell is null. Any other cell that [WithCSVNulls] does not
// name is an error with its place. So is a name that the file does not have.
func WithCSVNumberColumns(names ...string) CSVOption {
	names = slices.Clone(names)
	return func(s *csvSettings) error {
		s.NumberColumns = append(s.NumberColumns, names...)
		return s.checkColumns()
	}
}

func (s *csvSettings) checkColumns() error {
	for _, name := range s.TextColumns {
		if slices.Contains(s.NumberColumns, name) {
			return fmt.Errorf("the column %.40q is named both as text and as numbers", name)
		}
	}
	return nil
}

// WithCSVNulls names the spellings that mean null in any column, such as "NA",
// or "" for the empty cell. Letter case counts, and spaces around a cell do not.
func WithCSVNulls(spellings ...string) CSVOption {
	spellings = slices.Clone(spellings)
	return func(s *csvSettings) error {
		for _, spelling := range spellings {
			s.Nulls = append(s.Nulls, strings.TrimSpace(spelling))
		}
		return nil
	}
}
