package split

import (
	"fmt"

	"github.com/triglot/triglot/avapchunk/internal/source"
)

// A Splitter cuts passages for one goroutine.
type Splitter struct {
	Limit   int              // 0 for none
	Overlap int              // how much of a part the next may repeat
	Even    bool             // the parts of a passage are of about one size
	Count   func(string) int // nil counts characters

	Passage
	bytesPerUnit float64 // as last measured
	cuts         []int   // scratch space
}

// Split hands the parts of a passage to emit, in order. It may change the
// passage's frames and seams.
func (s *Splitter) Split(p Passage, emit func(Part) error) error {
	s.Passage = p
	start, end := p.Text.Start(p.First), p.Text.End(p.Last)
	if s.surelyFits() {
		d := s.draft(start, start)
		return emit(Part{p.First, p.Last, p.text(start, end), d.content(end)})
	}
	s.prepareFrames(s.Frames)
	for previous, fresh, cut := start, start, start; cut < end; {
		var d draft
		if d, cut = s.nextPart(previous, cut, fresh); cut == noCut {
			err := fmt.Errorf("%w: one character is larger than the size limit of %d", source.ErrLimit, s.Limit)
			return &source.LineError{Line: p.Text.LineAt(fresh), Err: err}
		}
		cut = d.takeStrandedLabel(cut)
		if !source.IsBlank(s.text(fresh, cut)) {
			part := Part{p.Text.LineAt(d.start), p.Text.LineAt(cut), s.text(d.start, cut), d.content(cut)}
			if err := emit(part); err != nil {
				return err
			}
		}
		if cut < end {
			previous, fresh = d.start, s.resume(cut)
			s.glueAfterClosers(fresh)
		}
	}
	return nil
}

// surelyFits spares most passages all measuring: no text has more characters than bytes.
func (s *Splitter) surelyFits() bool {
	if s.Limit == 0 {
		return true
	}
	size := len(s.Title) + len(s.Header) + len(s.Text.Range(s.First, s.Last))
	return s.Count == nil && size+len(s.closing(s.Text.End(s.Last))) <= s.Limit
}

// nextPart chooses the part that takes up the text at fresh. The part before it
// ran from previous to previousCut.
func (s *Splitter) nextPart(previous, previousCut, fresh int) (draft, int) {
	if d, cut := s.partWithOverlap(previous, previousCut, fresh); cut != noCut {
		return d, cut
	}
	d := s.draft(fresh, fresh)
	cut := d.bestCut()
	if cut == noCut || d.headerLeavesNoRoom(cut) {
		d = s.bareDraft(fresh, s.Title)
		cut = d.bestCut()
	}
	if cut == noCut {
		d = s.bareDraft(fresh, "")
		d.breaksAnywhere = true
		cut = d.bestCut()
	}
	return d, cut
}

// headerLeavesNoRoom reports whether the draft's header forces a cut inside a
// line or row that fits without it, or takes more of the part than the text does.
func (d *draft) headerLeavesNoRoom(cut int) bool {
	if d.opening == d.Title || d.frameAt(d.start).isFence() {
		return false
	}
	isLarge := func() bool { return d.size(d.opening[len(d.Title):]) > d.Limit/2 }
	if row, found := d.rowAt(d.fresh); found {
		return cut < row.End && (row.Start == d.fresh && d.fitsAlone(row, false) || isLarge())
	}
	return cut < d.Text.End(d.Text.LineAt(cut)) && (d.cutsFittingLine(d.fresh, cut) || isLarge())
}

// takeStrandedLabel moves a cut past the label that follows it, if what the label
// introduces is a frame that cannot share a part with it. The label is then
// better at the end of this part than in a part by itself.
func (d *draft) takeStrandedLabel(cut int) int {
	if cut == d.Text.End(d.Last) {
		return cut
	}
	fresh := d.resume(cut)
	f := d.nextFrame(fresh)
	if f == nil || f.Start >= d.tooFar || !d.cutsGlue(d.cutBefore(f.Start)) {
		return cut
	}
	next, before := d.draft(fresh, fresh), d.cutBefore(f.Start)
	if !next.reaches(f.End) && next.bestCut() == before && d.fits(before) {
		return before
	}
	return cut
}

// glueAfterClosers keeps a part that begins with closing tags from ending after them.
func (s *Splitter) glueAfterClosers(fresh int) {
	first := s.Text.LineAt(fresh)
	for line := min(s.afterClosers(first), s.Last); line > first; line-- {
		s.Seams[line] = Glued
	}
}

// afterClosers returns the line after the closing tags that begin at first, if any.
// It looks no further than a part can reach.
func (s *Splitter) afterClosers(first int) int {
	line := first
	for line <= s.Last && line-first < s.Limit && (s.role(line) == Closer || line > first && s.Text.IsBlank(line)) {
		line++
	}
	return line
}

// cutsGlue reports whether cut parts two lines that are glued.
func (s *Splitter) cutsGlue(cut int) bool {
	if cut == s.Text.End(s.Last) || s.Text.Content[cut] != '\n' {
		return false
	}
	return s.Seams[s.Text.LineAt(s.resume(cut))] == Glued
}

// cutsFittingLine reports whether cut falls inside a line that begins at or
// after from, and would fit in a part of its own.
func (s *Splitter) cutsFittingLine(from, cut int) bool {
	line := s.Text.LineAt(cut)
	return cut < s.Text.End(line) && s.Text.Start(line) >= from && s.fitsAlone(s.Text.Span(line, line), false)
}

// fitsAlone reports whether a span fits in a part with nothing else but the
// title and, if needsClosing is set, the closing of the frame in which it ends.
func (s *Splitter) fitsAlone(span source.Span, needsClosing bool) bool {
	d := s.bareDraft(span.Start, s.Title)
	d.bare = !needsClosing
	return d.reaches(span.End)
}
