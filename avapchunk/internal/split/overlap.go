package split

import "slices"

// overlapStart returns where the next part should begin, so as to repeat the
// end of the text between from and cut: whole lines if one fits the overlap,
// else whole words. It returns fresh if there is nothing to repeat.
func (s *Splitter) overlapStart(from, cut, fresh int) int {
	if s.Overlap == 0 {
		return fresh
	}
	from = max(from, cut-2*s.bytesFor(s.Overlap)-1)
	for _, starts := range [...]func(from, cut int) []int{s.lineStarts, s.wordStarts} {
		// The tail of a finished fence or table would only be noise.
		starts := slices.DeleteFunc(starts(from, cut), func(start int) bool {
			f := s.frameAt(start)
			return f != nil && (f != s.frameAt(fresh) || s.Text.LineAt(start) < f.Body)
		})
		count := search(len(starts), func(i int) bool { return s.size(s.Text.Content[starts[i]:cut]) <= s.Overlap }, func() int {
			estimate, _ := slices.BinarySearchFunc(starts, cut-s.bytesFor(s.Overlap), func(start, from int) int { return from - start })
			return estimate
		})
		if count > 0 {
			return starts[count-1]
		}
	}
	return fresh
}

// lineStarts lists the lines with text that begin after from, backwards from cut.
func (s *Splitter) lineStarts(from, cut int) []int {
	s.cuts = s.cuts[:0]
	for line := s.Text.LineAt(cut - 1); s.Text.Start(line) > from; line-- {
		if !s.Text.IsBlank(line) {
			s.cuts = append(s.cuts, s.Text.Start(line))
		}
	}
	return s.cuts
}

// wordStarts is lineStarts for the words of prose. Code and rows repeat whole lines only.
func (s *Splitter) wordStarts(from, cut int) []int {
	s.cuts = s.cuts[:0]
	text := s.Text.Content
	for start := cut - 1; start > from && s.Prose && s.frameAt(start) == nil; start-- {
		if isSpace(text[start-1]) && text[start] != '\n' && isWordBreak(text[:start], text[start:]) {
			s.cuts = append(s.cuts, start)
		}
	}
	return s.cuts
}
