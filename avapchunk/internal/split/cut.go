package split

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

const noCut = -1

// bestCut returns the end for the draft: the last that fits among the best
// seams that do.
func (d *draft) bestCut() int {
	if end := d.Text.End(d.Last); d.reaches(end) {
		return end
	} else if d.tooFar <= d.fresh {
		return noCut
	}
	first, last := d.Text.LineAt(d.fresh)+1, d.Last
	if d.tooFar < d.Text.End(last) {
		// The seam before a line cuts at the end of the previous line with text.
		last, _ = d.Text.Trim(d.Text.LineAt(d.tooFar), last)
	}
	for seam := d.bestSeam(first, last, Between(0)); seam > Glued; seam = d.bestSeam(first, last, seam-1) {
		if cut := d.lastFitting(d.lineCuts(first, last, seam)); cut != noCut {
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

func (d *draft) lineCuts(first, last int, seam Seam) []int {
	d.cuts = d.cuts[:0]
	for line := first; line <= last; line++ {
		if d.Seams[line] == seam && !d.Text.IsBlank(line) {
			if cut := d.endBefore(line); d.fresh < cut && cut < d.tooFar {
				d.cuts = append(d.cuts, cut)
			}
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
	line, f, inside := d.Text.LineAt(from), d.frameAt(from+1), d.cutInsideLine(from)
	// A row, a heading or a line of code is worth more whole than glued to what precedes it.
	switch {
	case f == nil && d.cutsGlue(d.Text.End(line)) && d.fitAlone(line, line):
		return glued
	case f == nil:
	case d.Text.Start(f.First) > d.fresh && (inside == noCut || d.fitAlone(f.First, line)):
		return d.endBefore(f.First)
	case !f.isFence() && d.fitAlone(line, line):
		return glued
	}
	return max(glued, inside)
}

// cutInsideLine cuts the line that goes on at from.
func (d *draft) cutInsideLine(from int) int {
	text := d.Text.Content
	to := max(from, min(d.Text.End(d.Text.LineAt(from)), d.tooFar))
	words := to - len(trimMarkers(text[from:to]))
	levels := [...]struct {
		from  int
		isCut func(before, after string) bool
	}{{words, isSentenceBreak}, {words, isWordBreak}, {from, isCharacterBreak}, {from, isCodePointBreak}}
	for _, level := range levels {
		d.cuts = d.cuts[:0]
		for cut := level.from + 1; cut < to; cut++ {
			if utf8.RuneStart(text[cut]) && level.isCut(text[from:cut], text[cut:]) {
				d.cuts = append(d.cuts, cut)
			}
		}
		if cut := d.lastFitting(d.cuts); cut != noCut {
			return cut
		}
	}
	return noCut
}

// headerLeavesNoRoom reports whether the draft's header forces a cut inside a
// line that fits without it, or takes more of the part than the text does.
func (d *draft) headerLeavesNoRoom(cut int) bool {
	if d.opening == "" || d.frameAt(d.start).isFence() || cut == d.Text.End(d.Text.LineAt(cut)) {
		return false
	}
	return d.cutsFittingLine(d.fresh, cut) || d.size(d.opening) > d.Limit/2
}

// trimMarkers drops what marks a line as a quote, list item, heading or row:
// that is no sentence or word to be left by itself.
func trimMarkers(line string) string {
	for {
		line = strings.TrimLeft(line, " \t>")
		afterNumber := strings.TrimLeft(line, "0123456789")
		afterMarker := strings.TrimLeft(afterNumber, "-*+#|.)")
		if len(afterMarker) == len(afterNumber) || !strings.HasPrefix(afterMarker, " ") {
			return line
		}
		line = afterMarker
	}
}

func isSentenceBreak(before, after string) bool {
	if last := before[len(before)-1]; last >= utf8.RuneSelf {
		stop, _ := utf8.DecodeLastRuneInString(before)
		return stop == '。' || stop == '！' || stop == '？'
	} else if last != ' ' && after[0] != ' ' {
		return false
	}
	ending := strings.TrimRight(before[max(0, len(before)-8):], ` "')]*_`)
	return ending != "" && strings.ContainsAny(ending[len(ending)-1:], ".!?") && isWordBreak(before, after)
}

// isWordBreak holds on either side of a run of spaces, so that a word that just
// fits is not cut and the parts still join up to the line.
func isWordBreak(before, after string) bool {
	return isSpace(before[len(before)-1]) != isSpace(after[0]) && !looksLikeFence(after)
}

func isSpace(c byte) bool { return c == ' ' || c == '\t' }

// isCharacterBreak keeps an accent with its letter, and a joined emoji whole.
func isCharacterBreak(before, after string) bool {
	const joiner = "\u200d"
	next, _ := utf8.DecodeRuneInString(after)
	if next < utf8.RuneSelf {
		return next != '`' && next != '~' || !looksLikeFence(after)
	}
	return !unicode.IsMark(next) && !strings.HasPrefix(after, joiner) && !strings.HasSuffix(before, joiner)
}

func isCodePointBreak(_, _ string) bool { return true }
