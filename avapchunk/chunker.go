package avapchunk

import (
	"bytes"
	"context"
	"fmt"
	"strings"

	"github.com/triglot/triglot/avapchunk/internal/config"
	"github.com/triglot/triglot/avapchunk/internal/source"
	"github.com/triglot/triglot/internal/textenc"
)

// A Chunker cuts files into segments. It is safe for concurrent use, and its
// zero value has the default settings.
type Chunker struct {
	settings settings
}

// New returns a Chunker with the given options.
func New(opts ...Option) (*Chunker, error) {
	s, err := newSettings(opts)
	if err != nil {
		return nil, fmt.Errorf("avapchunk: %w", err)
	}
	return &Chunker{s}, nil
}

// Chunk is [New] followed by [Chunker.Chunk].
func Chunk(name string, src []byte, opts ...Option) ([]Segment, error) {
	c, err := New(opts...)
	if err != nil {
		return nil, err
	}
	return c.Chunk(name, src)
}

// Chunk cuts one file into segments, in the order of the source.
//
// A name ending in .md, .mdx or .markdown is read as Markdown, and one that a
// config lists as code; [WithMarkdown], [WithPlainText] and [WithCode] add more.
// Any other file is read as code by the first config, with a warning.
//
// Faults in the source become warnings on the segments. An error, which is a
// [*FileError], means that the file is binary or beyond a limit, or that the
// counting function panicked.
func (c *Chunker) Chunk(name string, src []byte) ([]Segment, error) {
	name = strings.ReplaceAll(name, `\`, "/")
	b := newBuilder(context.Background(), c.resolved(), name)
	if err := guard(func() error { return b.file(src) }); err != nil {
		return nil, inFile(name, err)
	}
	return b.segments, nil
}

// resolved returns the settings with every default filled in.
func (c *Chunker) resolved() *settings {
	s := c.settings
	s.limits = s.limits.withDefaults()
	if s.languages == nil {
		s.languages = []*config.Language{defaultLanguage()}
	}
	s.addMappedLanguages()
	return &s
}

// decode returns a file as UTF-8 with LF line ends.
func (s *settings) decode(src []byte) ([]byte, *textenc.Guess, error) {
	if len(src) > s.limits.MaxFileSize {
		return nil, nil, s.fileTooLarge()
	}
	text, guess := textenc.Decode(src, s.codePage)
	text = textenc.NormalizeNewlines(text)
	if i := bytes.IndexByte(text, 0); i >= 0 {
		line, _ := textenc.Position(text, i)
		return nil, nil, &source.LineError{Line: line - 1, Err: fmt.Errorf("%w: it holds a zero byte", ErrBinary)}
	}
	if bytes.Count(bytes.TrimSuffix(text, []byte("\n")), []byte("\n")) >= s.limits.MaxLines {
		return nil, nil, source.Exceeded("too many lines", "MaxLines", s.limits.MaxLines)
	}
	return text, guess, nil
}

func (s *settings) fileTooLarge() error {
	return source.Exceeded("the file is too large", "MaxFileSize", s.limits.MaxFileSize)
}
