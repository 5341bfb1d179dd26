package split

import (
	"sort"

	"github.com/triglot/triglot/avapchunk/internal/source"
)

// A Frame is a construct whose parts must say what they are parts of: a fence, a
// table, or a block of code. It is not cut if it fits in a part of its own.
type Frame struct {
	source.Span
	Body     int     // the offset after the text that Open stands for
	Open     string  // goes before a part that begins inside it, newline included
	Close    string  // goes after a part that ends inside it, newline included
	Indent   string  // goes after Open when the part begins inside a line
	Unclosed bool    // Close is missing from the source too
	IsTable  bool    // Open is its header
	Rows     []int   // where its rows begin, unless each line is one
	Inner    []Frame // the frames inside it, in order
}

// isFence tells a frame that must be closed from one that is only a header.
func (f *Frame) isFence() bool { return f != nil && f.Close != "" }

// frameAt returns the innermost frame that an offset lies in or ends, or nil.
func (p *Passage) frameAt(offset int) *Frame {
	outer := find(p.Frames, offset)
	if outer != nil {
		if inner := find(outer.Inner, offset); inner != nil {
			return inner
		}
	}
	return outer
}

func find(frames []Frame, offset int) *Frame {
	i := sort.Search(len(frames), func(i int) bool { return frames[i].End >= offset })
	if i < len(frames) && frames[i].Start < offset {
		return &frames[i]
	}
	return nil
}

// opening returns what goes before a part that begins at an offset.
func (p *Passage) opening(start int) string {
	switch f := p.frameAt(start); {
	case f == nil || start == f.End:
		return p.Header
	case f.IsTable && start < f.Body:
		return ""
	case p.Text.Content[start-1] != '\n':
		return f.Open + f.Indent
	default:
		return f.Open
	}
}

// closing returns what goes after a part that ends at an offset.
func (p *Passage) closing(end int) string {
	if f := p.frameAt(end); f != nil && (f.Unclosed || end < f.End) {
		return f.Close
	}
	return ""
}

// fittingFrame returns the frame that cut falls inside, if it begins at or after
// from and would fit in a part of its own.
func (s *Splitter) fittingFrame(from, cut int) *Frame {
	for _, f := range [...]*Frame{find(s.Frames, cut), s.frameAt(cut)} {
		if f != nil && cut < f.End && f.Start >= from && s.fitsAlone(f.Span, f.Unclosed) {
			return f
		}
	}
	return nil
}

// prepareFrames makes each opening small enough to be repeated.
func (s *Splitter) prepareFrames(frames []Frame) {
	var padding []source.Span
	for i := range frames {
		f := &frames[i]
		s.prepareFrames(f.Inner)
		if f.IsTable {
			padding = append(padding, s.prepareTable(f)...)
		}
		// An opening that fills a part by itself is dropped once, not measured for each part.
		if len(s.Title)+len(f.Open)+len(f.Close) >= s.Limit && s.size(s.Title+f.Open+f.Close) >= s.Limit {
			*f = Frame{Span: f.Span, Body: f.Body, Rows: f.Rows, Inner: f.Inner}
		}
	}
	if padding != nil {
		s.Omit = merge(padding, s.Omit)
	}
}

// nextFrame returns the first frame that begins after an offset, or nil.
func (p *Passage) nextFrame(offset int) *Frame {
	if i := sort.Search(len(p.Frames), func(i int) bool { return p.Frames[i].Start > offset }); i < len(p.Frames) {
		return &p.Frames[i]
	}
	return nil
}
