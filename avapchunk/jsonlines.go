package avapchunk

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"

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
func ReadJSONLines(name string, r io.Reader) iter.Seq2[Segment, error] {
	return func(yield func(Segment, error) bool) {
		lines := lineReader{source: bufio.NewReader(textenc.NewReader(r))}
		for number := 1; ; number++ {
			line, err := lines.next()
			if err != nil {
				if !errors.Is(err, io.EOF) {
					yield(Segment{}, &FileError{Name: name, Line: number, Err: err})
				}
				return
			}
			if len(bytes.TrimSpace(line)) > 0 && !yield(parseRecord(name, number, line)) {
				return
			}
		}
	}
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

// A lineReader reads lines of any length that end in LF, CRLF or CR.
type lineReader struct {
	source  *bufio.Reader
	line    []byte
	afterCR bool
}

// next returns a line that is valid until the next call, or io.EOF.
func (r *lineReader) next() ([]byte, error) {
	r.line = r.line[:0]
	err := guard(func() error {
		for {
			c, err := r.source.ReadByte()
			if err != nil {
				return err
			}
			endsCRLF := c == '\n' && r.afterCR
			switch r.afterCR = c == '\r'; {
			case endsCRLF:
			case c == '\n' || c == '\r':
				return nil
			default:
				r.line = append(r.line, c)
			}
		}
	})
	if errors.Is(err, io.EOF) && len(r.line) > 0 {
		return r.line, nil
	}
	return r.line, err
}
