package minhash

import (
	"iter"
	"math"
)

const (
	// recall is the least chance of finding a text that lies just at the threshold.
	recall = 0.99
	// maxCandidates bounds the entries tried in one bucket, newest first. It keeps
	// the work linear when many texts are alike, but not alike enough.
	maxCandidates = 8
)

// An Index holds signatures, numbered from 0 as they are added.
type Index struct {
	threshold   float64
	rows, bands int
	signatures  []*Signature
	newest      []map[uint32]int32 // for each band, the last entry of each bucket, plus 1
	previous    []int32            // for each entry and band, the entry before it in its bucket, plus 1
}

// NewIndex returns an empty index that finds similarities from threshold up.
func NewIndex(threshold float64) *Index {
	// The longer a band, the fewer false candidates; take the longest that keeps the recall.
	rows := size
	for rows > 1 && 1-math.Pow(1-math.Pow(threshold, float64(rows)), float64(size/rows)) < recall {
		rows--
	}
	x := &Index{threshold: threshold, rows: rows, bands: size / rows}
	for range x.bands {
		x.newest = append(x.newest, map[uint32]int32{})
	}
	return x
}

// Add puts a signature in the index.
func (x *Index) Add(s *Signature) {
	x.signatures = append(x.signatures, s)
	for band, bucket := range x.buckets(s) {
		x.previous = append(x.previous, x.newest[band][bucket])
		x.newest[band][bucket] = int32(len(x.signatures))
	}
}

// Nearest returns the most similar entry that reaches the threshold, the
// earliest among equals.
func (x *Index) Nearest(s *Signature) (entry int, similarity float64, found bool) {
	for band, bucket := range x.buckets(s) {
		candidate := int(x.newest[band][bucket]) - 1
		for tried := 0; candidate >= 0 && tried < maxCandidates; tried++ {
			if score := s.Similarity(x.signatures[candidate]); score > similarity || score == similarity && candidate < entry {
				entry, similarity = candidate, score
			}
			candidate = int(x.previous[candidate*x.bands+band]) - 1
		}
	}
	return entry, similarity, similarity >= x.threshold
}

func (x *Index) buckets(s *Signature) iter.Seq2[int, uint32] {
	return func(yield func(int, uint32) bool) {
		for band := range x.bands {
			var hash uint64
			for row := range x.rows {
				hash = mix(hash + uint64(s.value(band*x.rows+row)) + 1)
			}
			if !yield(band, uint32(hash)) {
				return
			}
		}
	}
}
