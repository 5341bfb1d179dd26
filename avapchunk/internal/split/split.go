// Package split cuts a run of lines into parts that fit a size limit. It knows
// no language: the caller rates the seams between lines, and says what a part
// must repeat when it begins or ends inside a construct.
package split

import (
	"fmt"
	"math"
	"sort"
	"strings"

	"github.com/triglot/triglot/avapchunk/internal/source"
)

// A Seam rates the place before a line for cutting: the higher, the better.
type Seam int16

const (
	// Glued is worse than a cut inside the line.
	Glued Seam = iota - 2
	// Poor is worse than any other line break, but better than a cut inside a line.
	Poor
	// Plain is an ordinary line break.
	Plain
)

// Between rates the seam between two constructs that lie depth levels down.
func Between(depth int) Seam { return Seam(max(math.MaxInt16-depth, 1)) }

// A Frame is a construct whose parts must say what they are parts of.
type Frame struct {
	First, Last int    // its lines
	Body        int    // its first line after those that Open stands for
	Open        string // goes before a part that begins inside it, newline included
	Close       string // goes after a part that ends inside it, newline included
	Indent      string // goes after Open when the part begins inside a line
	Unclosed    bool   // Close is missing from the source too
}

// A Passage is a run of lines to be cut. The first and last are not blank.
type Passage struct {
	Text        *source.Text
	First, Last int
	Header      string  // goes before each part that no frame opens, newline included
	Seams       []Seam  // for each line of Text
	Frames      []Frame // in order, none inside another
	Prose       bool    // an overlap may begin inside a line
}

// A Part is a passage, or a piece of one, that fits.
type Part struct {
	First, Last int    // its lines
	Source      string // the text taken from the passage
	Content     string // Source with all that was put around it
}

// A Splitter cuts passages for one goroutine.
type Splitter struct {
	Limit   int              // 0 for none
	Overlap int              // how much of a part the next may repeat
	Count   func(string) int // nil counts characters

	Passage
	bytesPerUnit float64 // as last measured
	cuts         []int   // scratch space
}

// Split hands the parts of a passage to emit, in order. It may change the frames.
func (s *Splitter) Split(p Passage, emit func(Part) error) error {
	s.Passage = p
	start, end := p.Text.Start(p.First), p.Text.End(p.Last)
	if s.surelyFits() {
		d := s.draft(start, start)
		return emit(Part{p.First, p.Last, p.Text.Content[start:end], d.content(end)})
	}
	s.dropHugeFrames()
	for fresh := start; fresh < end; {
		d, cut := s.nextPart(start, fresh)
		if cut == noCut {
			err := fmt.Errorf("%w: one character is larger than the size limit of %d", source.ErrLimit, s.Limit)
			return &source.LineError{Line: p.Text.LineAt(fresh), Err: err}
		}
		if !source.IsBlank(p.Text.Content[fresh:cut]) {
			part := Part{p.Text.LineAt(d.start), p.Text.LineAt(cut), p.Text.Content[d.start:cut], d.content(cut)}
			if err := emit(part); err != nil {
				return err
			}
		}
		if cut == end {
			break
		}
		previous := fresh
		fresh = s.resume(cut)
		start = s.overlapStart(previous, cut, fresh)
	}
	return nil
}

// surelyFits spares most passages all measuring: no text has more characters than bytes.
func (s *Splitter) surelyFits() bool {
	if s.Limit == 0 {
		return true
	}
	size := len(s.Header) + len(s.Text.Range(s.First, s.Last))
	return s.Count == nil && size+len(s.closing(s.Text.End(s.Last))) <= s.Limit
}

// dropHugeFrames empties the frames that would fill a part by themselves, so
// that they are not measured again for each part.
func (s *Splitter) dropHugeFrames() {
	for i, f := range s.Frames {
		if len(f.Open)+len(f.Close) >= s.Limit && s.size(f.Open+f.Close) >= s.Limit {
			s.Frames[i] = Frame{First: f.First, Last: f.Last, Body: f.Body}
		}
	}
}

// nextPart chooses the part that takes up the text at fresh. It gives up first
// the overlap, which runs from start, and then the repeated opening.
func (s *Splitter) nextPart(start, fresh int) (draft, int) {
	if start < fresh {
		d := s.draft(start, fresh)
		if cut := d.bestCut(); cut != noCut && !s.cutsGlue(cut) && !s.cutsFittingFrame(fresh, cut) && !s.cutsFittingLine(fresh, cut) {
			return d, cut
		}
	}
	d := s.draft(fresh, fresh)
	cut := d.bestCut()
	if cut == noCut || d.headerLeavesNoRoom(cut) {
		d = s.draft(fresh, fresh)
		d.opening, d.bare = "", true
		cut = d.bestCut()
	}
	if cut != noCut && s.cutsFittingFrame(fresh+1, cut) {
		// Only a heading kept the cut from falling before the frame, and the frame wins.
		if before := s.endBefore(s.frameAt(cut).First); before > fresh && d.fits(before) {
			return d, before
		}
	}
	return d, cut
}

func (s *Splitter) cutsGlue(cut int) bool {
	if cut == s.Text.End(s.Last) || s.Text.Content[cut] != '\n' {
		return false
	}
	return s.Seams[s.Text.LineAt(s.resume(cut))] == Glued
}

// cutsFittingFrame reports whether cut falls inside a frame that begins at or
// after from, and would fit in a part of its own.
func (s *Splitter) cutsFittingFrame(from, cut int) bool {
	f := s.frameAt(cut)
	return f != nil && cut < s.Text.End(f.Last) && s.Text.Start(f.First) >= from && s.fitAlone(f.First, f.Last)
}

// cutsFittingLine is cutsFittingFrame for a line.
func (s *Splitter) cutsFittingLine(from, cut int) bool {
	line := s.Text.LineAt(cut)
	return cut < s.Text.End(line) && s.Text.Start(line) >= from && s.fitAlone(line, line)
}

func (s *Splitter) fitAlone(first, last int) bool {
	d := s.draft(s.Text.Start(first), s.Text.Start(first))
	d.opening, d.bare = "", first == last
	return d.reaches(s.Text.End(last))
}

// frameAt returns the frame that an offset lies in or ends, or nil.
func (s *Splitter) frameAt(offset int) *Frame {
	i := sort.Search(len(s.Frames), func(i int) bool { return s.Text.End(s.Frames[i].Last) >= offset })
	if i < len(s.Frames) && s.Text.Start(s.Frames[i].First) < offset {
		return &s.Frames[i]
	}
	return nil
}

// opening returns what goes before a part that begins at an offset.
func (s *Splitter) opening(start int) string {
	switch f := s.frameAt(start); {
	case f == nil:
		return s.Header
	case s.Text.Content[start-1] != '\n':
		return f.Open + f.Indent
	default:
		return f.Open
	}
}

// closing returns what goes after a part that ends at an offset.
func (s *Splitter) closing(end int) string {
	if f := s.frameAt(end); f != nil && (f.Unclosed || end < s.Text.End(f.Last)) {
		return f.Close
	}
	return ""
}

// resume returns where the text goes on after a cut, past any blank lines.
func (s *Splitter) resume(cut int) int {
	if s.Text.Content[cut] != '\n' {
		return cut
	}
	line, _ := s.Text.Trim(s.Text.LineAt(cut)+1, s.Last)
	return s.Text.Start(line)
}

// endBefore returns the end of the last line before the given one that is not blank.
func (s *Splitter) endBefore(line int) int {
	for line--; line > s.First && s.Text.IsBlank(line); {
		line--
	}
	return s.Text.End(line)
}

// isFence tells a frame that must be closed from one that is only a header.
func (f *Frame) isFence() bool { return f != nil && f.Close != "" }

// looksLikeFence reports whether text would open or close a fence if it began a line.
func looksLikeFence(text string) bool {
	text = strings.TrimLeft(text[:min(len(text), 8)], " ")
	return strings.HasPrefix(text, "```") || strings.HasPrefix(text, "~~~")
}
