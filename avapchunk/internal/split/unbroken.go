package split

import (
	"slices"

	"github.com/triglot/triglot/avapchunk/internal/source"
)

// findUnbroken notes the links and tags within reach that fit in a part of their own.
func (d *draft) findUnbroken() {
	if d.Unbroken == nil || d.breaksAnywhere {
		return
	}
	from := d.fresh
	if f := d.frameAt(from + 1); f.isFence() {
		from = f.End
	}
	// One that begins within reach and fits ends no more than a part's length further on.
	to := min(d.Text.End(d.Last), d.tooFar+(d.tooFar-d.start)+d.bytesFor(d.Limit))
	for from < min(to, d.tooFar) {
		end, next := to, to
		if f := d.nextFence(from, to); f != nil {
			end, next = f.Start, f.End
		}
		for _, span := range d.Unbroken(d.Text.Content[from:end]) {
			span.Start, span.End = from+span.Start, from+span.End
			if span.Start < d.tooFar && (len(d.Title)+span.End-span.Start <= d.Limit || d.fitsAlone(span, false)) {
				d.unbroken = append(d.unbroken, span)
			}
		}
		from = next
	}
}

// breaksSpan reports whether cut falls inside one of the spans that findUnbroken found.
func (d *draft) breaksSpan(cut int) bool {
	_, found := slices.BinarySearchFunc(d.unbroken, cut, func(span source.Span, cut int) int {
		switch {
		case span.End <= cut:
			return -1
		case span.Start >= cut:
			return 1
		}
		return 0
	})
	return found
}

// nextFence returns the first fence that begins between two offsets, or nil.
func (p *Passage) nextFence(from, to int) *Frame {
	for f := p.nextFrame(from - 1); f != nil && f.Start < to; f = p.nextFrame(f.Start) {
		if f.isFence() {
			return f
		}
	}
	return nil
}
