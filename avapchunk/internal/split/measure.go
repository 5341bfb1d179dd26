package split

import (
	"encoding/binary"
	"math"
	"math/bits"
	"sort"
	"unicode/utf8"

	"github.com/triglot/triglot/avapchunk/internal/source"
)

// A draft is a part whose end is still to be chosen.
type draft struct {
	*Splitter
	start   int    // where its text begins
	fresh   int    // where the text begins that no earlier part holds
	opening string // all that goes before its text
	bare    bool   // it closes no frame
	tooFar  int    // no end from here on fits

	unbroken       []source.Span // what it must not end inside
	breaksAnywhere bool          // it may end inside those after all
}

func (s *Splitter) draft(start, fresh int) draft {
	return draft{Splitter: s, start: start, fresh: fresh, opening: s.Title + s.opening(start), tooFar: math.MaxInt}
}

// bareDraft returns a draft that repeats nothing of a frame.
func (s *Splitter) bareDraft(start int, opening string) draft {
	return draft{Splitter: s, start: start, fresh: start, opening: opening, bare: true, tooFar: math.MaxInt}
}

func (d *draft) content(end int) string { return d.opening + d.text(d.start, end) + d.closingAt(end) }

func (d *draft) closingAt(end int) string {
	if d.bare {
		return ""
	}
	return d.closing(end)
}

// fits measures the part as it would be emitted, so the limit holds even for a
// counting function that sometimes gives a longer text a smaller size.
func (d *draft) fits(end int) bool {
	if d.Count != nil {
		return d.size(d.content(end)) <= d.Limit
	}
	// Characters add up, so the content need not be put together. No text has more of them than bytes.
	closing := d.closingAt(end)
	return len(d.opening)+end-d.start+len(closing) <= d.Limit ||
		countCharacters(d.opening)+d.size(d.text(d.start, end))+countCharacters(closing) <= d.Limit
}

// reaches is fits for an end that may be far off. It measures ever longer
// beginnings, so that a huge text is not measured whole for each of its parts.
func (d *draft) reaches(end int) bool {
	for length := d.bytesFor(d.Limit)*5/4 + utf8.UTFMax; length < end-d.start; length *= 2 {
		probe := d.start + length
		for !utf8.RuneStart(d.Text.Content[probe]) {
			probe--
		}
		if d.size(d.opening+d.text(d.start, probe)) > d.Limit {
			d.tooFar = probe
			return false
		}
	}
	d.tooFar = end
	return d.fits(end)
}

// lastFitting returns the last of the ascending cuts that fits, or noCut.
func (d *draft) lastFitting(cuts []int) int {
	count := search(len(cuts), func(i int) bool { return d.fits(cuts[i]) }, func() int {
		return sort.SearchInts(cuts, d.start+d.bytesFor(d.Limit)-len(d.opening)+1)
	})
	if count == 0 {
		return noCut
	}
	return cuts[count-1]
}

// choose returns the cut to take among ascending cuts that are equally good, or
// noCut. That is the last that fits, unless the parts are to be even: a rest of 2.2
// times what fits then gives three parts of about 0.73, not two full ones and a scrap.
func (d *draft) choose(cuts []int) int {
	last := d.lastFitting(cuts)
	if !d.Even || last == noCut {
		return last
	}
	rest, reach := d.Text.End(d.Last)-d.start, last-d.start
	parts := (rest + reach - 1) / reach
	aim := d.start + rest/parts
	i := sort.SearchInts(cuts, aim)
	if i > 0 && aim-cuts[i-1] < cuts[i]-aim {
		i--
	}
	if cuts[i] == last || d.isInHeader(cuts[i]) || !d.fits(cuts[i]) {
		return last
	}
	return cuts[i]
}

// search returns how many of n candidates pass, given that those that pass come
// first. Each test improves the guess of that number, so two or three usually
// settle it; after that it halves the range.
func search(n int, passes func(int) bool, guess func() int) int {
	const guesses = 5
	low, high := 0, n
	for try := 0; low < high; try++ {
		i := (low + high) / 2
		if try < guesses {
			i = min(max(guess()-1, low), high-1)
		}
		if passes(i) {
			low = i + 1
		} else {
			high = i
		}
	}
	return low
}

// Fits reports whether a text is no larger than limit.
func (s *Splitter) Fits(text string, limit int) bool {
	return s.Count == nil && len(text) <= limit || s.size(text) <= limit
}

func (s *Splitter) size(text string) int {
	count := s.Count
	if count == nil {
		count = countCharacters
	}
	size := count(text)
	if size > 0 {
		s.bytesPerUnit = float64(len(text)) / float64(size)
	}
	return size
}

// countCharacters is [utf8.RuneCountInString] for valid UTF-8, sixteen bytes at a time.
func countCharacters(text string) int {
	const highBits = 0x8080808080808080
	count := len(text)
	for ; len(text) >= 16; text = text[16:] {
		a, b := binary.LittleEndian.Uint64([]byte(text[:8])), binary.LittleEndian.Uint64([]byte(text[8:16]))
		if (a|b)&highBits != 0 {
			count -= bits.OnesCount64(a&^(a<<1)&highBits) + bits.OnesCount64(b&^(b<<1)&highBits) // the bytes 10xxxxxx
		}
	}
	for i := range len(text) {
		if !utf8.RuneStart(text[i]) {
			count--
		}
	}
	return count
}

// bytesFor estimates how many bytes make up a size.
func (s *Splitter) bytesFor(size int) int {
	const typicalToken = 4
	ratio := s.bytesPerUnit
	if ratio == 0 {
		ratio = typicalToken
	}
	return int(min(float64(size)*ratio, float64(len(s.Text.Content))))
}
