package unquery

import (
	"context"
	"fmt"
	"io"

	"github.com/triglot/triglot/unquery/internal/csvread"
	"github.com/triglot/triglot/unquery/internal/eval"
)

// CSV reads one document: an array with an object for each row, keyed by the
// header. A cell that is a JSON number, true or false is typed, and any other
// is text.
//
// It reads RFC 4180 and what spreadsheets write. The separator (comma,
// semicolon or tab), a title above the header and decimal commas are worked out
// from the file unless an option names them. Guesses go to [WithWarnings], and
// [WithCodePage] names a legacy encoding. A bad option is an error from the run.
func CSV(name string, r io.Reader, opts ...CSVOption) Input {
	return Input{func(ctx context.Context, s *Session) error {
		table := csvSettings{Wanted: s.query.shape.Has, Pages: &s.pages, Overwrite: true}
		if err := applyOptions(&table, opts); err != nil {
			return &InputError{Name: name, Err: err}
		}
		text, err := s.query.settings.readAll(ctx, name, r)
		if err != nil {
			return err
		}
		rows, err := s.query.settings.parseCSV(ctx, name, text, csvread.Options(table))
		if err != nil {
			return err
		}
		return s.visit(ctx, eval.Document{Value: rows, Name: name})
	}}
}

// CSVOption says how to read a [CSV] input.
type CSVOption func(*csvSettings) error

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
