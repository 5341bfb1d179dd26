package unquerybeam

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/log"
)

// planFn lists the files, and emits the parts that are to be read.
type planFn struct{ Job []byte }

func (fn *planFn) ProcessElement(ctx context.Context, _ []byte, emit func([]byte)) error {
	j, err := decode[job](fn.Job)
	if err != nil {
		return err
	}
	parts, err := plan(ctx, j.Files)
	if err != nil {
		return err
	}
	for _, p := range parts {
		encoded, err := encode(p)
		if err != nil {
			return err
		}
		emit(encoded)
	}
	return nil
}

// maxFilesInPart spreads tiny files over the workers: opening one takes time too.
const maxFilesInPart = 64

func plan(ctx context.Context, files Files) ([]*part, error) {
	fs, err := filesystem.New(ctx, files.Pattern)
	if err != nil {
		return nil, err
	}
	defer fs.Close()
	names, err := fs.List(ctx, files.Pattern)
	if err != nil {
		return nil, fmt.Errorf("listing %q: %w", files.Pattern, err)
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("no file matches %q", files.Pattern)
	}
	slices.Sort(names)

	rangeSize := cmp.Or(files.RangeSize, defaultRangeSize)
	var parts []*part
	room := int64(-1) // for more bytes in the last part
	for _, name := range names {
		size, err := fs.Size(ctx, name)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		spans := []span{wholeFile(name)}
		if size > rangeSize && files.CSV == nil && !files.Whole {
			if spans, err = split(ctx, fs, name, size, rangeSize); err != nil {
				return nil, fmt.Errorf("%s: %w", name, err)
			}
		}
		for _, s := range spans {
			if size > room || len(parts[len(parts)-1].Spans) == maxFilesInPart {
				parts, room = append(parts, &part{Number: len(parts)}), rangeSize
			}
			last := parts[len(parts)-1]
			last.Spans, room = append(last.Spans, s), room-size
		}
	}
	fanIn := fanInFor(len(parts))
	for _, p := range parts {
		p.Total, p.FanIn = len(parts), fanIn
	}
	return parts, nil
}

const (
	// sampleSize is how much of a file is looked at to tell whether it is JSON Lines.
	sampleSize = 64 << 10
	// maxRangesWithoutSeek is for a file system that reaches a range only by reading
	// all that is before it. With n ranges, the file is fetched (n+1)/2 times.
	maxRangesWithoutSeek = 4
)

// split cuts a file into ranges of equal size, if it starts as JSON Lines.
//
// A wrong guess cannot give a wrong result. The first range starts between two
// documents. If it is read without error it also ends between two, which is where
// the second starts, and so on. So a cut through a document always fails the run.
func split(ctx context.Context, fs filesystem.Interface, name string, size, rangeSize int64) ([]span, error) {
	file, err := fs.OpenRead(ctx, name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	sample, err := io.ReadAll(io.LimitReader(file, sampleSize))
	if err != nil {
		return nil, err
	}
	if !startsAsJSONLines(sample) {
		log.Infof(ctx, "%s is not plain JSON Lines in UTF-8, so one worker reads all its %d bytes", name, size)
		return []span{wholeFile(name)}, nil
	}
	count := divideUp(size, rangeSize)
	if _, canSeek := file.(io.Seeker); !canSeek {
		count = min(count, maxRangesWithoutSeek)
	}
	var spans []span
	for start, step := int64(0), divideUp(size, count); start < size; start += step {
		spans = append(spans, span{name, start, start + step})
	}
	spans[len(spans)-1].End = endOfFile
	return spans, nil
}

const byteOrderMark = "\uFEFF"

// startsAsJSONLines reports whether each complete line of sample is blank or a document.
func startsAsJSONLines(sample []byte) bool {
	if isEncoded(sample) {
		return false
	}
	for line := range bytes.Lines(bytes.TrimPrefix(sample, []byte(byteOrderMark))) {
		if bytes.HasSuffix(line, []byte("\n")) && len(bytes.TrimSpace(line)) > 0 && !json.Valid(line) {
			return false
		}
	}
	return true
}

// markSize is how many bytes at the start of an input tell unquery its encoding.
const markSize = 4

// isEncoded reports whether a file that starts with head is gzip, UTF-16 or UTF-32.
// The start of each has a byte that JSON in UTF-8 never has.
func isEncoded(head []byte) bool {
	return slices.ContainsFunc(head[:min(len(head), markSize)], func(b byte) bool {
		return b == 0 || b == 0x1F || b >= 0xFE
	})
}
