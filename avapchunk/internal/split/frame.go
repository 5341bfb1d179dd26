package split

import (
	"slices"
	"sort"
	"strings"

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
			s.setTableHeader(f, s.Omit)
			if s.needsSqueezing(f) {
				own := paddingOf(s.Text.Content, source.Span{Start: f.Start, End: f.Body})
				s.setTableHeader(f, merge(own, within(s.Omit, f.Start, f.Body)))
				padding = append(padding, own...)
			}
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

func (s *Splitter) setTableHeader(f *Frame, omit []source.Span) {
	f.Open = without(s.Text.Content, omit, f.Start, f.Body)
}

// needsSqueezing reports whether a table's header leaves too little room for its longest row.
func (s *Splitter) needsSqueezing(f *Frame) bool {
	var longest source.Span
	for start, rows := f.Body, f.Rows; start < f.End; {
		end := f.End
		for len(rows) > 0 && rows[0] <= start {
			rows = rows[1:]
		}
		if f.Rows == nil {
			end = s.Text.End(s.Text.LineAt(start)) + 1
		} else if len(rows) > 0 {
			end = rows[0]
		}
		if end-start > longest.End-longest.Start {
			longest = source.Span{Start: start, End: min(end, f.End)}
		}
		start = end
	}
	return !s.Fits(s.Title+f.Open+strings.TrimSuffix(s.text(longest.Start, longest.End), "\n"), s.Limit)
}

// paddingOf returns what a table's header can do without: the spaces after the
// first of a run and the dashes after the third. Indentation stays.
func paddingOf(text string, header source.Span) (padding []source.Span) {
	isIndent := true
	for start, end := header.Start, 0; start < header.End; start = end {
		c := text[start]
		end = header.End - len(strings.TrimLeft(text[start:header.End], text[start:start+1]))
		end = max(end, start+1) // a byte of a longer character trims nothing
		switch {
		case c == ' ' && !isIndent && end-start > 1:
			padding = append(padding, source.Span{Start: start + 1, End: end})
		case c == '-' && end-start > 3:
			padding = append(padding, source.Span{Start: start + 3, End: end})
		}
		isIndent = c == '\n' || isIndent && (isSpace(c) || c == '>')
	}
	return padding
}

// isInHeader reports whether a part that ends at cut would hold nothing of a table but its header.
func (p *Passage) isInHeader(cut int) bool {
	f := p.frameAt(cut)
	return f != nil && f.IsTable && cut < f.End && p.resume(cut) <= f.Body
}

// rowCuts adds the cuts before the rows that begin between two offsets.
func (p *Passage) rowCuts(cuts []int, from, to int) []int {
	for _, f := range p.Frames[sort.Search(len(p.Frames), func(i int) bool { return p.Frames[i].End > from }):] {
		if f.Start >= to {
			break
		}
		first, _ := slices.BinarySearch(f.Rows, max(from, f.Body)+1)
		for _, start := range f.Rows[first:] {
			cut := p.cutBefore(start)
			if cut >= to {
				break
			}
			cuts = append(cuts, cut)
		}
	}
	return cuts
}

// rowAt returns the row that begins at an offset, in a table that lists its rows.
func (p *Passage) rowAt(start int) (row source.Span, found bool) {
	f := find(p.Frames, start)
	if f == nil {
		return row, false
	}
	i, found := slices.BinarySearch(f.Rows, start)
	if i+1 < len(f.Rows) {
		return source.Span{Start: start, End: p.cutBefore(f.Rows[i+1])}, found
	}
	return source.Span{Start: start, End: f.End}, found
}

// nextFrame returns the first frame that begins after an offset, or nil.
func (p *Passage) nextFrame(offset int) *Frame {
	if i := sort.Search(len(p.Frames), func(i int) bool { return p.Frames[i].Start > offset }); i < len(p.Frames) {
		return &p.Frames[i]
	}
	return nil
}
