package split

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// partWithOverlap chooses a part that repeats the end of the one before it,
// which ran from previous to previousCut. It returns noCut if there is nothing
// to repeat, or if that would force a cut in a frame, a line of code or a label.
func (s *Splitter) partWithOverlap(previous, previousCut, fresh int) (d draft, cut int) {
	if previous == previousCut {
		return d, noCut
	}
	// A quarter of the overlap is better than a cut in a line. In prose, that cut is better than no overlap.
	for try, overlap := range [...]int{s.Overlap, s.Overlap / 4, s.Overlap} {
		start := s.overlapStart(previous, previousCut, fresh, overlap)
		if start == fresh {
			continue
		}
		d = s.draft(start, fresh)
		if cut = d.bestCut(); cut == noCut || s.cutsGlue(cut) || s.fittingFrame(fresh, cut) != nil {
			continue
		}
		if !s.cutsFittingLine(fresh, cut) || try == 2 && s.role(s.Text.LineAt(cut)) == Prose && !d.cutsWord(cut) {
			return d, cut
		}
	}
	return d, noCut
}

// cutsWord reports whether cut falls between two characters of ASCII that are no spaces.
func (d *draft) cutsWord(cut int) bool {
	text := d.Text.Content
	return cut < len(text) && min(text[cut-1], text[cut]) > ' ' && max(text[cut-1], text[cut]) < utf8.RuneSelf
}

// overlapStart returns where the next part should begin, so as to repeat the
// end of the text between from and cut: whole lines or sentences if one fits the
// overlap, else words, else characters. It returns fresh if there is nothing to repeat.
func (s *Splitter) overlapStart(from, cut, fresh, overlap int) int {
	if overlap == 0 {
		return fresh
	}
	if isOneWord := !strings.ContainsAny(strings.TrimSpace(s.Text.Content[from:cut]), " \n"); isOneWord && s.isInProse(from) && s.Fits(s.text(from, cut), overlap) {
		return from
	}
	from = max(from, cut-2*s.bytesFor(overlap)-utf8.UTFMax)
	levels := []func(offset int) bool{s.startsLineOrSentence, s.startsWord, s.startsCharacter}
	if overlap < s.Overlap {
		levels = levels[:2] // the full overlap may still hold a whole word
	}
	for _, isStart := range levels {
		starts := s.overlapStarts(from, cut, fresh, isStart)
		count := search(len(starts), func(i int) bool { return s.size(s.text(starts[i], cut)) <= overlap }, func() int {
			estimate, _ := slices.BinarySearchFunc(starts, cut-s.bytesFor(overlap), func(start, from int) int { return from - start })
			return estimate
		})
		if count > 0 {
			return starts[count-1]
		}
	}
	return fresh
}

// overlapStarts lists the offsets after from at which isStart holds, backwards from cut.
func (s *Splitter) overlapStarts(from, cut, fresh int, isStart func(offset int) bool) []int {
	s.cuts = s.cuts[:0]
	for start := from + len(strings.TrimRight(s.Text.Content[from:cut], " \t")) - 1; start > from; start-- {
		if !isStart(start) || len(within(s.Omit, start, start+1)) > 0 {
			continue
		}
		// The tail of a finished fence or table would only be noise.
		if f := s.frameAt(start); f == nil || f == s.frameAt(fresh) && start >= f.Body {
			s.cuts = append(s.cuts, start)
		}
	}
	return s.cuts
}

func (s *Splitter) startsLineOrSentence(offset int) bool {
	text := s.Text.Content
	if text[offset-1] == '\n' {
		return !s.Text.IsBlank(s.Text.LineAt(offset))
	}
	return text[offset] > ' ' && utf8.RuneStart(text[offset]) && isSentenceBreak(text[:offset], text[offset:]) && s.isInProse(offset)
}

func (s *Splitter) startsWord(offset int) bool {
	text := s.Text.Content
	return isSpace(text[offset-1]) && text[offset] > ' ' && !looksLikeFence(text[offset:]) && s.isInProse(offset)
}

func (s *Splitter) startsCharacter(offset int) bool {
	text := s.Text.Content
	return text[offset] > ' ' && utf8.RuneStart(text[offset]) && isCharacterBreak(text[:offset], text[offset:]) && s.isInProse(offset)
}

// isInProse reports whether an overlap may begin inside the line. Code and rows repeat whole lines only.
func (s *Splitter) isInProse(offset int) bool {
	return s.role(s.Text.LineAt(offset)) == Prose && s.frameAt(offset) == nil
}
