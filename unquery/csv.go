package unquery

import (
	"context"
	"errors"
	"io"

	"github.com/triglot/triglot/unquery/internal/csvread"
	"github.com/triglot/triglot/unquery/internal/eval"
	"github.com/triglot/triglot/unquery/internal/feed"
	"github.com/triglot/triglot/unquery/internal/value"
)

// CSV reads one document: an array with an object for each row, keyed by the
// header. A cell that is a JSON number, true or false is typed, unless it only
// looks like a number, as a 20-digit id or the version 1.10 does. Any other cell
// is text.
//
// It reads RFC 4180 and what spreadsheets write, also from gzip. The separator
// (comma, semicolon, tab or pipe), a title above the header and decimal commas
// are worked out from the file unless an option names them. Guesses go to
// [WithWarnings], and [WithCodePage] names a legacy encoding. A bad option is an
// error from the run.
//
// If the template reaches the array only through :[], the rows are visited as
// they are read, and the input may be of any length.
func CSV(name string, r io.Reader, opts ...CSVOption) Input {
	return Input{func(ctx context.Context, s *Session) error {
		var chosen csvSettings
		if err := applyOptions(&chosen, opts); err != nil {
			return &InputError{Name: name, Err: err}
		}
		settings := &s.query.settings
		file, err := settings.openCSV(ctx, name, r)
		if err != nil {
			return err
		}
		options := settings.csvOptions(name, csvread.Options(chosen), &s.pages)
		options.Wanted = s.query.shape.Has
		return s.consume(ctx, name, func(consumer feed.Consumer) error {
			return settings.csvError(ctx, name, file.Feed(ctx, options, consumer))
		})
	}}
}

func (s *settings) openCSV(ctx context.Context, name string, r io.Reader) (*csvread.File, error) {
	length := lengthOf(r)
	r, err := s.open(ctx, name, r)
	if err != nil {
		return nil, err
	}
	return csvread.NewFile(r, length, s.codePage, s.limits.MaxDocumentSize), nil
}

// csvOptions adds the query's limits and workers to what is known about a file.
func (s *settings) csvOptions(name string, options csvread.Options, pages *value.PageCache) csvread.Options {
	options.MaxColumns, options.RowsAreDocuments = s.limits.MaxCSVColumns, s.chosenLimits.MaxDocumentSize == 0
	options.Warn, options.Pages, options.Workers = s.warner(name), pages, s.workerCount()
	return options
}

// csvArray returns the rows of a file that a template reads with $csv.
func (s *settings) csvArray(ctx context.Context, text *csvread.File, file eval.File, pages *value.PageCache) (value.Value, error) {
	format := csvread.Options{Separator: file.Separator, NoHeader: file.NoHeader}
	rows, err := text.Array(ctx, s.csvOptions(file.Name, format, pages))
	return rows.Keep(), s.csvError(ctx, file.Name, err)
}

// csvError names the input in a fault of its own, and any limit behind it.
func (s *settings) csvError(ctx context.Context, name string, err error) error {
	fault, ok := err.(*csvread.Error) //nolint:errorlint // a wrapped one is about another input
	if !ok {
		return err
	}
	switch err = fault.Err; {
	case errors.Is(err, csvread.ErrTooWide):
		err = eval.LimitError(err.Error(), "MaxCSVColumns", s.limits.MaxCSVColumns)
	case errors.Is(err, csvread.ErrRowTooLong):
		err = eval.LimitError(err.Error(), "MaxDocumentSize", s.limits.MaxDocumentSize)
	case errors.Is(err, csvread.ErrTooLarge):
		err = s.limits.errTooLarge()
	case fault.Line == 0:
		return readError(ctx, name, err)
	}
	return &InputError{Name: name, Line: fault.Line, Column: fault.Column, Err: err}
}
