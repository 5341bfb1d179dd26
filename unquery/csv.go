package unquery

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/triglot/triglot/unquery/internal/csvread"
	"github.com/triglot/triglot/unquery/internal/eval"
	"github.com/triglot/triglot/unquery/internal/value"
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
		table := csvSettings{Wanted: s.query.shape.Has, Pages: &s.pages}
		if err := applyOptions(&table, opts); err != nil {
			return &InputError{Name: name, Err: err}
		}
		text, err := s.query.settings.readCSVText(ctx, name, r)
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

func (s *settings) readCSVText(ctx context.Context, name string, r io.Reader) (csvread.Text, error) {
	src, err := s.readAll(ctx, name, r)
	if err != nil {
		return nil, err
	}
	return csvread.Decode(src, s.codePage, s.warner(name)), nil
}

// parseCSV reads text with the query's limits and warnings.
func (s *settings) parseCSV(ctx context.Context, name string, text csvread.Text, options csvread.Options) (value.Value, error) {
	options.MaxColumns, options.Warn = s.limits.MaxCSVColumns, s.warner(name)
	table, err := csvread.Read(ctx, text, options)
	fault, ok := errors.AsType[*csvread.Error](err)
	if !ok {
		return table, err
	}
	if err = fault.Err; errors.Is(err, csvread.ErrTooWide) {
		err = eval.LimitError("a row has too many cells", "MaxCSVColumns", s.limits.MaxCSVColumns)
	}
	return value.Value{}, &InputError{Name: name, Line: fault.Line, Column: fault.Column, Err: err}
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
