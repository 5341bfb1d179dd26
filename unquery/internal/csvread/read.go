// Package csvread reads CSV, as RFC 4180 defines it and as spreadsheets write
// it, into an array of objects. Each guess that it makes is a warning.
package csvread

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"unsafe"

	"github.com/triglot/triglot/internal/textenc"
	"github.com/triglot/triglot/unquery/internal/value"
)

// ErrTooWide is the reason for refusing a row of more than MaxColumns cells.
var ErrTooWide = errors.New("a row has too many cells")

// Options say how to read a file. The zero Options work everything out.
type Options struct {
	Separator   string
	NoHeader    bool                                   // key the cells by column number
	FirstLine   int                                    // where the table starts, from 1
	DecimalMark byte                                   // '.' or ','
	Pages       *value.PageCache                       // for a file of more than a page; nil means one of its own
	MaxColumns  int                                    // 0 means 65536
	Wanted      func(key string) bool                  // the columns to build; nil means all
	Warn        func(line, column int, message string) // called once for each kind of warning
}

// Error says where and why a file is refused.
type Error struct {
	Line, Column int // both from 1; a column counts code points
	Err          error
}

func (e *Error) Error() string { return fmt.Sprintf("%d:%d: %v", e.Line, e.Column, e.Err) }

// Unwrap returns the reason.
func (e *Error) Unwrap() error { return e.Err }

// CheckSeparator says why a text cannot separate cells, or returns nil.
func CheckSeparator(separator string) error {
	const longest = 16
	if separator == "" || len(separator) > longest || strings.ContainsAny(separator, "\"\r\n") {
		return fmt.Errorf("%.20q cannot separate the cells of a CSV file", separator)
	}
	return nil
}

// Read returns the rows of src, which must not change afterwards. The error is
// an *Error or that of ctx. A large file stays text until its rows are used, so
// the result is not safe for concurrent use.
func Read(ctx context.Context, src Text, options Options) (value.Value, error) {
	if options.Separator == `\t` { // a template's single quotes have no escapes
		options.Separator = "\t"
	}
	if options.Separator != "" {
		if err := CheckSeparator(options.Separator); err != nil {
			return value.Value{}, &Error{1, 1, err}
		}
	}
	options.MaxColumns = cmp.Or(options.MaxColumns, 1<<16)
	options.Pages = cmp.Or(options.Pages, new(value.PageCache))
	t := &table{Options: options, source: src, text: unsafe.String(unsafe.SliceData(src), len(src)), warned: map[string]bool{}}
	if nul := strings.IndexByte(t.text, 0); nul >= 0 {
		return value.Value{}, t.errorAt(nul, errors.New("not CSV text: it holds a NUL byte"))
	}
	rows, err := t.findLayout()
	if err != nil {
		return value.Value{}, err
	}
	return t.readRows(ctx, rows)
}

// A table is a file being read, with what has been learnt about it.
type table struct {
	Options
	source Text
	text   string // the same bytes
	warned map[string]bool

	width   int // of the header, or of the first row where there is none
	columns []column
	wanted  int            // how many of them are built
	keys    map[string]int // each key in use, with the last suffix tried on it
}

func (t *table) errorAt(offset int, err error) *Error {
	line, column := textenc.Position(t.source, offset)
	return &Error{line, column, err}
}

// warn reports the first warning of each format.
func (t *table) warn(offset int, format string, args ...any) {
	if t.Warn == nil || t.warned[format] {
		return
	}
	t.warned[format] = true
	line, column := textenc.Position(t.source, offset)
	t.Warn(line, column, fmt.Sprintf(format, args...))
}
