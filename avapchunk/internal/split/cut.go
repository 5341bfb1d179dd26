package split

import (
	"unicode/utf8"

	"github.com/triglot/triglot/avapchunk/internal/source"
)

const noCut = -1

// bestCut returns the end for the draft: the last that fits among the best
// places that do, but never one inside a frame that fits in a part of its own.
func (d *draft) bestCut() int {
	if end := d.Text.End(d.Last); d.reaches(end) {
		return end
	} else if d.tooFar <= d.fresh {
		return noCut
	}
	cut := d.cutWithinReach()
	if cut == noCut {
		return noCut
	}
	f := d.fittingFrame(d.fresh, cut)
	switch {
	case f == nil:
		return cut
	case f.End < d.tooFar && d.fits(f.End):
		return f.End // it was only the closing tag after the frame that did not fit
	case f.Start == d.fresh:
		return cut
	}
	// What is glued to the frame left no better place. Its last sentence may still fit with it.
	before := d.cutBefore(f.Start)
	if sentence := d.lastFitting(d.sentenceCuts(before)); sentence != noCut && d.fitsAlone(source.Span{Start: sentence, End: f.End}, f.Unclosed) {
		return sentence
	}
	if before > d.fresh && d.fits(before) {
		return before
	}
	return cut
}

// cutWithinReach tries each kind of place, from the best to the worst.
func (d *draft) cutWithinReach() int {
	first, last := d.Text.LineAt(d.fresh)+1, d.Last
	if d.tooFar < d.Text.End(last) {
		// The seam before a line cuts at the end of the previous line with text.
		last, _ = d.Text.Trim(d.Text.LineAt(d.tooFar), last)
	}
	for seam := d.bestSeam(first, last, Between(0)); seam > row; seam = d.bestSeam(first, last, seam-1) {
		if cut := d.choose(d.lineCuts(first, last, seam)); cut != noCut {
			return cut
		}
	}
	if cut := d.choose(d.rowCuts(d.cuts[:0], d.fresh, d.tooFar)); cut != noCut {
		return cut
	}
	d.findUnbroken()
	for seam := InRow; seam > Glued; seam-- {
		if seam == Wrapped {
			if cut := d.choose(d.sentenceCuts(d.tooFar)); cut != noCut && !d.isInHeader(cut) {
				return cut
			}
		}
		if cut := d.choose(d.lineCuts(first, last, seam)); cut != noCut && !d.isInHeader(cut) {
			return cut
		}
	}
	return d.cutAfterGlue(d.lastFitting(d.lineCuts(first, last, Glued)))
}

// bestSeam returns the best rating up to most among the lines from first to last.
func (d *draft) bestSeam(first, last int, most Seam) Seam {
	best := Glued
	for _, seam := range d.Seams[first : last+1] {
		if seam <= most {
			best = max(best, seam)
		}
	}
	return best
}

// lineCuts lists the cuts at the seams of one rating.
func (d *draft) lineCuts(first, last int, seam Seam) []int {
	d.cuts = d.cuts[:0]
	for line := first; line <= last; line++ {
		if d.Seams[line] == seam && !d.Text.IsBlank(line) {
			if cut := d.endBefore(line); d.fresh < cut && cut < d.tooFar && !d.breaksSpan(cut) {
				d.cuts = append(d.cuts, cut)
			}
		}
	}
	return d.cuts
}

// sentenceCuts lists the ends of the sentences of prose before an offset.
func (d *draft) sentenceCuts(to int) []int {
	d.cuts = d.cuts[:0]
	for line := d.Text.LineAt(d.fresh); line <= d.Last && d.Text.Start(line) < to; line++ {
		if d.role(line) != Prose {
			continue
		}
		from, end := max(d.fresh, d.Text.Start(line)), d.Text.End(line)
		d.addBreaks(from, d.afterMarkers(from, max(from, min(end, to))), min(end, to), isSentenceBreak)
		if from < end && end < to && endsSentence(d.Text.Content[from:end]) && !d.cutsGlue(end) && !d.breaksSpan(end) {
			d.cuts = append(d.cuts, end)
		}
	}
	return d.cuts
}

// cutAfterGlue cuts inside the first line that does not fit. The lines before
// it, if any, are glued to it and end at glued.
func (d *draft) cutAfterGlue(glued int) int {
	if glued == noCut {
		return d.cutInsideLine(d.fresh)
	}
	from := d.resume(glued)
	line := d.Text.LineAt(from)
	f, inside := d.frameAt(from+1), d.cutInsideLine(from)
	switch {
	case d.role(line) == Closer:
		// The closing tag does not fit. If no text follows it, the last words before it move to the next part with it.
		if f == nil && d.afterClosers(line) <= d.Last {
			return glued
		} else if earlier := d.cutBeforeLastWords(glued); earlier != noCut {
			return earlier
		}
		return glued
	case f == nil && d.role(line) != Prose && d.cutsGlue(d.Text.End(line)) && d.fitsAlone(d.Text.Span(line, line), false):
		return glued // a heading is worth more whole than glued to the one before it
	case f == nil:
	case f.Start > d.fresh && (inside == noCut || d.fitsAlone(source.Span{Start: f.Start, End: d.Text.End(line)}, true)):
		return d.cutBefore(f.Start)
	case !f.isFence() && !d.isInHeader(glued) && d.fitsAlone(d.Text.Span(line, line), false):
		return glued // and so is a line of code
	}
	return max(glued, inside)
}

// cutBeforeLastWords cuts the line that ends at end, unless that is part of a frame.
func (d *draft) cutBeforeLastWords(end int) int {
	line := d.Text.LineAt(end)
	for line > d.First && (d.role(line) == Closer || d.Text.IsBlank(line)) && d.Text.Start(line) > d.fresh {
		line--
	}
	if d.role(line) != Prose {
		return noCut
	}
	from, end := max(d.fresh, d.Text.Start(line)), d.Text.End(line)
	d.cuts = d.cuts[:0]
	d.addBreaks(from, d.afterMarkers(from, end), end, isWordBreak)
	return d.lastFitting(d.cuts)
}

// cutInsideLine cuts the line that goes on at from, or one that a wrapped link joins to it.
func (d *draft) cutInsideLine(from int) int {
	line := d.Text.LineAt(from)
	for d.breaksSpan(d.Text.End(line)) {
		line++
	}
	to := max(from, min(d.Text.End(line), d.tooFar))
	words := d.afterMarkers(from, to)
	wordsEnd := to
	if d.role(line) != Code {
		// The tags or the "|" that end a line should be no part by themselves.
		wordsEnd = min(to, from+len(trimClosers(d.Text.Content[from:max(from, d.Text.End(line))])))
	}
	levels := [...]struct {
		from, to int
		isBreak  func(before, after string) bool
	}{
		{words, wordsEnd, isSentenceBreak}, {words, wordsEnd, isWordBreak}, {words, wordsEnd, isElementBreak},
		{from, wordsEnd, isCharacterBreak}, {from, to, isCharacterBreak}, {from, to, isCodePointBreak},
	}
	for _, level := range levels {
		d.cuts = d.cuts[:0]
		d.addBreaks(from, level.from, level.to, level.isBreak)
		if cut := d.lastFitting(d.cuts); cut != noCut && (level.from == from || !d.isInHeader(cut)) {
			return cut
		}
	}
	return noCut
}

func (d *draft) afterMarkers(from, to int) int { return to - len(trimMarkers(d.Text.Content[from:to])) }

// addBreaks adds the cuts between first and to at which isBreak holds. The text before them begins at from.
func (d *draft) addBreaks(from, first, to int, isBreak func(before, after string) bool) {
	text := d.Text.Content
	for cut := first + 1; cut < to; cut++ {
		if utf8.RuneStart(text[cut]) && isBreak(text[from:cut], text[cut:]) && !d.breaksSpan(cut) {
			d.cuts = append(d.cuts, cut)
		}
	}
}
