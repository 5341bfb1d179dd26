package unquerybeam

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
)

// lines is the text of a span.
type lines struct {
	io.Reader
	io.Closer
	offset int64 // in the file, that the first byte of the text stands for
}

// padding is the blank line before the text of a span that starts inside a file.
// With it, nothing there is taken for a byte-order mark or the start of gzip.
const padding = "   \n"

func openLines(ctx context.Context, fs filesystem.Interface, s span) (*lines, error) {
	if s.End != endOfFile {
		size, err := fs.Size(ctx, s.Name)
		if err != nil {
			return nil, err
		}
		if size < s.End {
			return nil, fmt.Errorf("the file has shrunk to %d bytes since it was listed", size)
		}
	}
	file, err := fs.OpenRead(ctx, s.Name)
	if err != nil {
		return nil, err
	}
	r := bufio.NewReader(file)
	first, prefix := int64(0), ""
	if s.Start > 0 {
		if first, err = findFirstLine(file, r, s); err != nil {
			file.Close()
			return nil, err
		}
		prefix = padding
	}
	text := []io.Reader{strings.NewReader(prefix)}
	if first < s.End {
		// The last line is the one that holds the byte before End.
		text = append(text, io.LimitReader(r, s.End-1-first), &restOfLine{r: r})
	}
	return &lines{io.MultiReader(text...), file, first - int64(len(prefix))}, nil
}

// findFirstLine moves r, a fresh reader of file, to the first line of s, and returns
// its offset. That is s.End or more if no line begins in s.
func findFirstLine(file io.Reader, r *bufio.Reader, s span) (offset int64, err error) {
	offset = s.Start - 1 // if this byte ends a line, the next one begins at Start
	if seeker, ok := file.(io.Seeker); ok {
		_, err = seeker.Seek(offset, io.SeekStart)
	} else {
		_, err = io.CopyN(io.Discard, file, offset)
	}
	if err != nil {
		return 0, fmt.Errorf("going to byte offset %d: %w", offset, err)
	}
	skipped, err := io.Copy(io.Discard, io.LimitReader(&restOfLine{r: r}, s.End-offset))
	return offset + skipped, err
}

// restOfLine reads from r up to and including the next line feed.
type restOfLine struct {
	r     *bufio.Reader
	ended bool
}

func (l *restOfLine) Read(p []byte) (int, error) {
	if l.ended {
		return 0, io.EOF
	}
	if _, err := l.r.Peek(1); err != nil {
		return 0, err
	}
	ahead, _ := l.r.Peek(min(len(p), l.r.Buffered()))
	if i := bytes.IndexByte(ahead, '\n'); i >= 0 {
		ahead, l.ended = ahead[:i+1], true
	}
	return l.r.Read(p[:len(ahead)])
}
