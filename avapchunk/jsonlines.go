package avapchunk

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/triglot/triglot/avapchunk/internal/source"
	"github.com/triglot/triglot/internal/textenc"
)

// WriteJSONLines writes each segment as one line of JSON, with one Write each.
func WriteJSONLines(w io.Writer, segments ...Segment) error {
	return guard(func() error {
		encoder := json.NewEncoder(w)
		for i := range segments {
			if err := encoder.Encode(&segments[i]); err != nil {
				return err
			}
		}
		return nil
	})
}

// ReadJSONLines reads what [WriteJSONLines] wrote, a line at a time. It ignores
// blank lines and unknown fields. A bad line is yielded as a [*FileError] with
// the given name, and the rest go on; an error from r is the last thing yielded.
//
// Of the options only [WithLimits] has an effect, through MaxRecordSize.
func ReadJSONLines(name string, r io.Reader, opts ...Option) iter.Seq2[Segment, error] {
	return func(yield func(Segment, error) bool) {
		c, err := New(opts...)
		if err != nil {
			yield(Segment{}, err)
			return
		}
		lines := lineReader{input: bufio.NewReader(textenc.NewReader(r)), limit: c.resolved().limits.MaxRecordSize}
		for goOn := true; goOn; {
			switch err := guard(lines.next); {
			case isEnd(err):
				return
			case err != nil:
				yield(Segment{}, &FileError{Name: name, Line: lines.number, Err: err})
				return
			case lines.isTooLong:
				err := source.Exceeded("the line is too long", "MaxRecordSize", lines.limit)
				goOn = yield(Segment{}, &FileError{Name: name, Line: lines.number, Err: err})
			case len(bytes.TrimSpace(lines.line)) > 0:
				goOn = yield(parseRecord(name, lines.number, lines.line))
			}
		}
	}
}

// isEnd reports whether err is the end of the input. An error that only wraps
// io.EOF, as that of a failed HTTP request may, means that input is missing.
func isEnd(err error) bool {
	return err == io.EOF //nolint:errorlint // errors.Is would match the wrapped error too
}

func parseRecord(name string, number int, line []byte) (Segment, error) {
	fail := func(offset int, err error) (Segment, error) {
		_, column := textenc.Position(line, max(offset, 0))
		return Segment{}, &FileError{Name: name, Line: number, Column: column, Err: err}
	}
	if invalid := textenc.FirstInvalid(line); invalid >= 0 {
		return fail(invalid, fmt.Errorf("not valid UTF-8 (byte 0x%02X)", line[invalid]))
	}
	var s Segment
	err := json.Unmarshal(line, &s)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fail(int(syntax.Offset)-1, err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fail(int(mismatch.Offset)-1, err)
	}
	if err == nil && s.ID == "" {
		err = errors.New("the record has no chunk_id")
	}
	if err != nil {
		return fail(0, err)
	}
	return s, nil
}

// A lineReader reads lines that end in LF, CRLF or CR.
type lineReader struct {
	input *bufio.Reader
	limit int

	line      []byte
	number    int
	afterCR   bool
	isTooLong bool // the rest of the line is still to be skipped
}

// next moves to the next line, or returns io.EOF. A line beyond the limit is
// cut short at once, since it may never end.
func (r *lineReader) next() error {
	r.line = r.line[:0]
	r.number++
	for {
		c, err := r.input.ReadByte()
		if isEnd(err) && len(r.line) > 0 {
			return nil
		} else if err != nil {
			return err
		}
		endsCRLF, endsLine := c == '\n' && r.afterCR, c == '\n' || c == '\r'
		switch r.afterCR = c == '\r'; {
		case endsCRLF:
		case r.isTooLong:
			r.isTooLong = !endsLine
		case endsLine:
			return nil
		case len(r.line) == r.limit:
			r.isTooLong = true
			return nil
		default:
			r.line = append(r.line, c)
		}
	}
}
