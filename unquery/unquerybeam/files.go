package unquerybeam

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"

	"github.com/triglot/triglot/unquery"
)

// Files says which files [Run] reads, and how. Any of them may be compressed
// with gzip.
type Files struct {
	// Pattern is a glob on a Beam file system whose package the program imports,
	// such as "logs/*.jsonl" or "s3://bucket/logs/*.jsonl". The files count in the
	// bytewise order of their names, and each name, as listed, is its $filename.
	// A pattern that matches nothing fails the pipeline.
	Pattern string
	// CSV makes the files CSV. If it is nil they are JSON.
	CSV *CSV
	// RangeSize is about how many bytes a worker reads at a time: a larger JSON
	// Lines file is split, and smaller files are read together. The default is 64 MiB.
	RangeSize int64
	// Whole keeps every file in one piece. Only a file that starts as JSON Lines
	// and goes on with documents of several lines needs it.
	Whole bool
}

const defaultRangeSize = 64 << 20

// CSV says how to read CSV files. Each field stands for an option of
// [unquery.CSV], and its zero value for leaving that option out.
type CSV struct {
	Separator     rune     // see [unquery.WithCSVSeparator]
	NoHeader      bool     // see [unquery.WithCSVHeader]
	FirstLine     int      // see [unquery.WithCSVFirstLine]
	DecimalMark   rune     // see [unquery.WithCSVDecimalMark]
	TextColumns   []string // see [unquery.WithCSVTextColumns]
	NumberColumns []string // see [unquery.WithCSVNumberColumns]
	Nulls         []string // see [unquery.WithCSVNulls]
	CodePage      string   // see [unquery.WithCodePage]
}

func (c *CSV) options() []unquery.CSVOption {
	opts := []unquery.CSVOption{
		unquery.WithCSVHeader(!c.NoHeader),
		unquery.WithCSVTextColumns(c.TextColumns...),
		unquery.WithCSVNumberColumns(c.NumberColumns...),
		unquery.WithCSVNulls(c.Nulls...),
	}
	if c.Separator != 0 {
		opts = append(opts, unquery.WithCSVSeparator(c.Separator))
	}
	if c.FirstLine != 0 {
		opts = append(opts, unquery.WithCSVFirstLine(c.FirstLine))
	}
	if c.DecimalMark != 0 {
		opts = append(opts, unquery.WithCSVDecimalMark(c.DecimalMark))
	}
	return opts
}

func (f Files) input(name string, r io.Reader) unquery.Input {
	if f.CSV != nil {
		return unquery.CSV(name, r, f.CSV.options()...)
	}
	return unquery.JSON(name, r)
}

// check finds the mistakes that show without reading any file.
func (f Files) check() error {
	if f.RangeSize < 0 {
		return fmt.Errorf("the range size is negative: %d", f.RangeSize)
	}
	if f.CSV != nil {
		if err := f.CSV.check(); err != nil {
			return err
		}
	}
	return checkPattern(f.Pattern)
}

// checkPattern is filesystem.ValidateScheme, with an error for its panic.
func checkPattern(pattern string) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("file pattern: %v", cause)
		}
	}()
	filesystem.ValidateScheme(pattern)
	return nil
}

// check tries the options, which only a run looks at, on a reader that is closed.
// If they are good, the run gets as far as reading.
func (c *CSV) check() error {
	query, err := unquery.Compile([]byte(`"$count"`))
	if err != nil {
		return err
	}
	closed, _ := io.Pipe()
	closed.Close()
	_, err = query.Run(context.Background(), unquery.CSV("CSV options", closed, c.options()...))
	if errors.Is(err, io.ErrClosedPipe) {
		return nil
	}
	return err
}
