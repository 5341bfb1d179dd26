package avapchunk

import (
	"cmp"
	"errors"
	"math"
	"time"
)

// Limits bound the time and memory that one file can take. A zero field means
// its default. Going beyond one gives an error that matches [ErrLimit].
type Limits struct {
	// MaxFileSize is the size of a file in bytes. The default is 16 MiB, and the
	// most is 512 MiB.
	MaxFileSize int
	// MaxLines is the number of lines in a file. It also bounds the lines inside
	// Markdown's lists and quotes, each counted once for every list, item and
	// quote around it. The default is 1,000,000.
	MaxLines int
	// MaxBlockDepth is how deeply the blocks of code may nest. The default is 100.
	MaxBlockDepth int
	// MaxMarkdownDepth is how deeply lists and quotes may nest. The default is 100.
	MaxMarkdownDepth int
	// MaxOutputSize is the bytes of text in all the chunks of a file, plus 256 for
	// each chunk. Nested functions and headers repeat text, so this can be many
	// times the file's size. The default is 256 MiB.
	MaxOutputSize int
	// MaxRegexTime is the time that patterns which need backtracking, such as
	// those with lookaround, may take on a file in all. The default is 3 seconds.
	MaxRegexTime time.Duration
	// MaxRecordSize is the bytes in one line that [ReadJSONLines] reads. The
	// default is 128 MiB, since JSON can spell a character in six bytes.
	MaxRecordSize int
}

const (
	// largestFile keeps offsets within 32 bits, even when decoding triples the size.
	largestFile = math.MaxInt32/4 + 1
	// segmentOverhead is roughly the memory of a Segment without its text.
	segmentOverhead = 256
)

func (l Limits) validate() error {
	if min(l.MaxFileSize, l.MaxLines, l.MaxBlockDepth, l.MaxMarkdownDepth, l.MaxOutputSize, l.MaxRecordSize) < 0 || l.MaxRegexTime < 0 {
		return errors.New("a limit is negative")
	}
	if l.MaxFileSize > largestFile {
		return errors.New("the limit MaxFileSize is over 512 MiB")
	}
	return nil
}

func (l Limits) withDefaults() Limits {
	return Limits{
		MaxFileSize:      cmp.Or(l.MaxFileSize, 16<<20),
		MaxLines:         cmp.Or(l.MaxLines, 1_000_000),
		MaxBlockDepth:    cmp.Or(l.MaxBlockDepth, 100),
		MaxMarkdownDepth: cmp.Or(l.MaxMarkdownDepth, 100),
		MaxOutputSize:    cmp.Or(l.MaxOutputSize, 256<<20),
		MaxRegexTime:     cmp.Or(l.MaxRegexTime, 3*time.Second),
		MaxRecordSize:    cmp.Or(l.MaxRecordSize, 128<<20),
	}
}
