package avapchunk

import "github.com/triglot/triglot/avapchunk/internal/minhash"

// A Duplicate is a segment that [Chunker.ChunkFS] dropped in favour of an earlier
// one. The two have the same Section and LeadingComment.
type Duplicate struct {
	Dropped Segment
	// KeptID, KeptFile and KeptLine are the ID, SourceFile and StartLine of the
	// segment that was yielded instead.
	KeptID   string
	KeptFile string
	KeptLine int
	// Exact tells equal Content from a near duplicate.
	Exact bool
	// Similarity is 1 for an exact duplicate, and an estimate otherwise.
	Similarity float64
}

// A fingerprint is what a segment is compared by. The workers compute them, so
// that only the look-up is left to be done in order.
type fingerprint struct {
	content   digest
	signature *minhash.Signature // nil unless near duplicates are sought
}

func (b *builder) fingerprints() []fingerprint {
	if b.tree.keepDuplicates {
		return nil
	}
	fingerprints := make([]fingerprint, len(b.segments))
	for i := 0; i < len(b.segments) && b.ctx.Err() == nil; i++ {
		// The same text under another heading or comment says something else. No text holds a zero byte.
		s := &b.segments[i]
		place := s.Section + "\x00" + s.LeadingComment + "\x00"
		fingerprints[i].content = digestOf([]byte(place + s.Content))
		if b.tree.threshold > 0 {
			// A long header must not make two short chunks look alike.
			fingerprints[i].signature = minhash.Sign(place+s.DocType, b.sources[i])
		}
	}
	return fingerprints
}

// A duplicateIndex remembers the segments that were kept, but not their text.
type duplicateIndex struct {
	kept  []keptSegment
	exact map[digest]int
	near  *minhash.Index // numbered as kept is; nil unless near duplicates are sought
}

type keptSegment struct {
	id, file string
	line     int
}

func newDuplicateIndex(s *treeSettings) *duplicateIndex {
	if s.keepDuplicates {
		return nil
	}
	x := &duplicateIndex{exact: map[digest]int{}}
	if s.threshold > 0 {
		x.near = minhash.NewIndex(s.threshold)
	}
	return x
}

// check reports what a segment duplicates, or else records it as kept.
func (x *duplicateIndex) check(s *Segment, f fingerprint) (Duplicate, bool) {
	if i, found := x.exact[f.content]; found {
		return x.duplicate(s, i, true, 1), true
	}
	if x.near != nil {
		if i, similarity, found := x.near.Nearest(f.signature); found {
			return x.duplicate(s, i, false, similarity), true
		}
		x.near.Add(f.signature)
	}
	x.exact[f.content] = len(x.kept)
	x.kept = append(x.kept, keptSegment{s.ID, s.SourceFile, s.StartLine})
	return Duplicate{}, false
}

func (x *duplicateIndex) duplicate(s *Segment, of int, exact bool, similarity float64) Duplicate {
	kept := x.kept[of]
	return Duplicate{Dropped: *s, KeptID: kept.id, KeptFile: kept.file, KeptLine: kept.line, Exact: exact, Similarity: similarity}
}
