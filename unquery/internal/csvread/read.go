package csvread

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/triglot/triglot/unquery/internal/feed"
	"github.com/triglot/triglot/unquery/internal/value"
)

// The reasons for refusing a file that goes past a limit.
var (
	ErrTooWide    = errors.New("a row has too many cells")
	ErrTooLarge   = errors.New("the file is too large")
	ErrRowTooLong = errors.New("a row is too long, or a quoted cell in it is never closed")
)

// Options say how to read a file. The zero Options are ready.
type Options struct {
	// These are what the caller knows about the file. The rest is worked out.
	Separator     string
	NoHeader      bool     // key the cells by column number
	FirstLine     int      // where the table starts, from 1
	DecimalMark   byte     // '.' or ','
	TextColumns   []string // by key
	NumberColumns []string
	Nulls         []string // the spellings that mean null, without spaces around them

	MaxColumns int // 0 means 65,536
	// RowsAreDocuments makes the File's size limit apply to each row, and not
	// to all of the text, when the rows are streamed.
	RowsAreDocuments bool

	Wanted func(key string) bool                  // the columns to build; nil means all
	Warn   func(line, column int, message string) // called once for each kind of warning

	Pages     *value.PageCache // for a long file that is read whole; nil means one of its own
	Workers   int              // with 0 or 1, no goroutine starts
	BlockSize int              // 0 means feed.BlockSize
}

// Error says where and why a file is refused.
type Error struct {
	Line, Column int // from 1, or 0 if the fault has no place; a column counts code points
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

// Feed hands the file to consumer, and uses the File up. A file longer than a
// block comes as rows if the consumer wants them, and any other as one array.
// The error is an *Error, or one from ctx or the consumer.
func (f *File) Feed(ctx context.Context, options Options, consumer feed.Consumer) error {
	if consumer.WantsRows() {
		if options.RowsAreDocuments {
			f.left = math.MaxInt64
		}
		blockSize := cmp.Or(options.BlockSize, feed.BlockSize)
		if f.fill(blockSize + 1); len(f.text) > blockSize {
			return f.stream(ctx, options, consumer)
		}
	}
	rows, err := f.Array(ctx, options)
	if err != nil {
		return err
	}
	return consumer.Accept(feed.Batch{Values: []value.Value{rows}}, nil)
}
