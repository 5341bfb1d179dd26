package unquerybeam

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"

	"github.com/triglot/triglot/unquery"
)

// readFn runs the query over a part, and gives the part with its snapshot.
type readFn struct {
	Job    []byte
	worker worker
}

func (fn *readFn) Setup() error { return fn.worker.setUp(fn.Job) }

func (fn *readFn) ProcessElement(ctx context.Context, encoded []byte) (group int64, _ []byte, _ error) {
	p, err := decode[part](encoded)
	if err != nil {
		return 0, nil, err
	}
	query, err := fn.worker.loggingQuery(ctx)
	if err != nil {
		return 0, nil, err
	}
	session := query.Open()
	if err := fn.worker.read(ctx, session, p.Spans); err != nil {
		return 0, nil, err
	}
	if p.Snapshot, err = session.Snapshot(); err != nil {
		return 0, nil, err
	}
	encoded, err = encode(p)
	return p.group(), encoded, err
}

// read adds the documents of spans to session.
func (w *worker) read(ctx context.Context, session *unquery.Session, spans []span) error {
	fs, err := filesystem.New(ctx, w.files.Pattern)
	if err != nil {
		return err
	}
	defer fs.Close()
	for _, s := range spans {
		text, err := openLines(ctx, fs, s)
		if err != nil {
			return fmt.Errorf("%s: %w", s.Name, err)
		}
		err = session.Add(ctx, w.files.input(s.Name, text))
		text.Close()
		if err != nil {
			return w.placeInFile(ctx, fs, s, err)
		}
	}
	return nil
}

// placeInFile says where in the file an error from reading s arose. A worker does
// not know how many lines precede its range, but it can tell the byte offset.
func (w *worker) placeInFile(ctx context.Context, fs filesystem.Interface, s span, err error) error {
	fault, ok := errors.AsType[*unquery.InputError](err)
	if !ok {
		return fmt.Errorf("%s, read from byte offset %d: %w", s.Name, s.Start, err)
	}
	if fault.Line == 0 || w.files.CSV != nil {
		return err
	}
	placed := *fault
	if offset, found := findOffset(ctx, fs, s, fault.Line, fault.Column); found {
		placed.Err = fmt.Errorf("at byte offset %d: %w", offset, fault.Err)
	} else if s.Start > 0 {
		placed.Err = fmt.Errorf("after byte offset %d: %w", s.Start, fault.Err)
	}
	if s.Start > 0 {
		placed.Line, placed.Column = 0, 0
	}
	if s != wholeFile(s.Name) && !errors.Is(err, unquery.ErrLimit) {
		return fmt.Errorf("%w (the file was split between lines; if a document may span lines, set Files.Whole)", &placed)
	}
	return &placed
}

// findOffset reads s again, to turn a line and column of its text into an offset in
// the file. It counts as unquery does: LF, CRLF and CR each end a line, and a column
// is a character. It finds nothing in a file whose bytes are not its text.
func findOffset(ctx context.Context, fs filesystem.Interface, s span, line, column int) (offset int64, found bool) {
	text, err := openLines(ctx, fs, s)
	if err != nil {
		return 0, false
	}
	defer text.Close()
	r, offset := bufio.NewReader(text), text.offset
	if head, _ := r.Peek(markSize); isEncoded(head) {
		return 0, false
	}
	if head, _ := r.Peek(len(byteOrderMark)); line == 1 && string(head) == byteOrderMark {
		column++ // unquery does not count the mark
	}
	for previous := byte(0); ; offset++ {
		b, err := r.ReadByte()
		switch {
		case err != nil:
			return offset, errors.Is(err, io.EOF)
		case b == '\n' && previous == '\r', !utf8.RuneStart(b): // the rest of a line end or of a character
		case line == 1 && column == 1:
			return offset, true
		case line == 1:
			column--
		case b == '\n' || b == '\r':
			line--
		}
		previous = b
	}
}
