package plurnk

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"
)

// A Stream parses text as it arrives. However the text is cut, the items are
// those of [Parse]. Time is linear in the text, and memory in its largest item.
//
// The zero value is ready, and [NewStream] makes one with options. A Stream
// serves one goroutine at a time, and must not be copied while it is in use.
type Stream struct {
	// Limits is read at the first Feed of each text.
	Limits Limits

	reading reading
	parser  parser
	started bool
	buffer  *strings.Builder // ends with the parser's input, if not nil
}

// NewStream returns a Stream whose items are those of [ParseWith].
func NewStream(opts ...Option) *Stream {
	s := settingsOf(opts)
	return &Stream{Limits: s.limits, reading: s.reading}
}

// Feed adds a piece of text and returns the items that it completes. Text is
// complete at the next opener, and a statement at the byte after its close tag.
func (s *Stream) Feed(delta string) []Item {
	if !s.started {
		s.parser, s.started = newParser(settings{s.Limits.withDefaults(), s.reading}), true
	}
	s.extend(delta)
	s.parser.run()
	items := s.parser.items
	s.parser.items = nil
	return items
}

// extend appends delta to the parser's input. Items point into the buffer, so a
// full one is replaced and never reused.
func (s *Stream) extend(delta string) {
	const minBuffer = 512
	held := s.parser.input
	size := len(held) + len(delta)
	if s.buffer == nil || s.buffer.Cap()-s.buffer.Len() < len(delta) {
		if held == "" {
			s.parser.input, s.buffer = delta, nil
			return
		}
		s.buffer = new(strings.Builder)
		s.buffer.Grow(max(size+len(held), minBuffer))
		s.buffer.WriteString(held)
	}
	s.buffer.WriteString(delta)
	s.parser.input = s.buffer.String()[s.buffer.Len()-size:]
}

// Close ends the text and returns the remaining items and the unparsed tail.
// The Stream is then ready for another text.
func (s *Stream) Close() Result {
	s.Feed("")
	result := s.parser.finish()
	*s = Stream{Limits: s.Limits, reading: s.reading}
	return result
}

// A Partial is the item in progress, for display only: nothing in it has been
// validated. It never holds part of a tag, of a slot or of a character.
type Partial struct {
	Op     Op     // empty while the item is text
	Signal string // as written, once its slot has closed
	Path   Path   // as written, once its slot has closed
	Text   string // the text, or the statement's body, so far
	Broken bool   // the item is an error, and its content is being passed over
}

// Pending returns the item in progress. It takes constant time, and Text only
// ever grows until the item is complete or broken.
func (s *Stream) Pending() Partial {
	p := &s.parser
	if p.err != nil || p.overflow != nil {
		return Partial{Op: p.op.name(), Broken: true}
	}
	partial := Partial{Op: p.op.name(), Signal: p.signalSpan.in(p.src)}
	if p.state != inPath {
		partial.Path = Path(p.pathSpan.in(p.src))
	}
	if p.state == inText || p.state == inBody {
		partial.Text = trimPartialRune(p.src[p.slotStart:p.pos])
	}
	if p.state == inBody && p.tolerant {
		partial.Text = trimLeadingLineEnd(partial.Text)
	}
	return partial
}

// Items parses what r delivers, yielding each item as soon as it is certain.
// It takes the options of [ParseWith].
//
// Broken statements are items. An error is yielded only last, with an empty
// item: that of r, or one matching [io.ErrUnexpectedEOF] for an unparsed tail.
// When r fails, the item in progress is dropped, since it may be cut short.
func Items(r io.Reader, opts ...Option) iter.Seq2[Item, error] {
	return func(yield func(Item, error) bool) {
		stream := NewStream(opts...)
		buffer := make([]byte, 32<<10)
		for {
			delta, err := read(r, buffer)
			items, done := stream.Feed(delta), err != nil
			if err == io.EOF { //nolint:errorlint // a wrapped EOF is a failure, as in package io
				result := stream.Close()
				items, err = append(items, result.Items...), result.UnparsedTail.asError()
			}
			for _, item := range items {
				if !yield(item, nil) {
					return
				}
			}
			if err != nil {
				yield(Item{}, err)
			}
			if done {
				return
			}
		}
	}
}

// read waits for some text or an error.
func read(r io.Reader, buffer []byte) (delta string, err error) {
	if r == nil {
		return "", errors.New("reader is nil")
	}
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("reader panicked: %v", cause)
		}
	}()
	const maxEmptyReads = 100 // as in package bufio
	for range maxEmptyReads {
		if n, err := r.Read(buffer); n != 0 || err != nil {
			return string(buffer[:n]), err
		}
	}
	return "", io.ErrNoProgress
}

func (t *Tail) asError() error {
	if t == nil {
		return nil
	}
	return fmt.Errorf("%s: %s: %w", t.From, t.Reason, io.ErrUnexpectedEOF)
}
