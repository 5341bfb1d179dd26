package minhash

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

// words returns a text whose shingles are those that begin with the words from first to end.
func words(document, first, end int) string {
	var text strings.Builder
	for i := first; i < end+shingleLength-1; i++ {
		fmt.Fprintf(&text, "d%dw%d ", document, i)
	}
	return text.String()
}

func TestSimilarityEstimatesJaccard(t *testing.T) {
	const trials = 50
	for _, shift := range []int{0, 10, 50, 100} {
		mean := 0.0
		for document := range trials {
			mean += Sign("", words(document, 0, 100)).Similarity(Sign("", words(document, shift, 100+shift))) / trials
		}
		if want := float64(100-shift) / float64(100+shift); math.Abs(mean-want) > 0.02 {
			t.Errorf("got %.3f on average, want %.3f", mean, want)
		}
	}
}

func TestTokens(t *testing.T) {
	for _, test := range []struct {
		a, b     string
		from, to float64
	}{
		{"f(a, b)", "f( a,\n\tb )", 1, 1},
		{"a + b", "a - b", 0, 0},
		{"one", "two", 0, 0},
		{"今日は天気がとても良いので公園へ散歩に行きます", "今日は天気がとても良いので公園へ散歩に行きません", 0.7, 0.99},
	} {
		if got := Sign("", test.a).Similarity(Sign("", test.b)); got < test.from || got > test.to {
			t.Errorf("%q and %q: got %v, want %v to %v", test.a, test.b, got, test.from, test.to)
		}
	}
}

func TestIndexFindsWhatPairsWould(t *testing.T) {
	const documents = 300
	for threshold, shift := range map[float64]int{0.5: 30, 0.8: 10, 0.95: 2} {
		index := NewIndex(threshold)
		for document := range documents {
			index.Add(Sign("", words(document, 0, 100)))
		}
		missed := 0
		for document := range documents {
			probe := Sign("", words(document, shift, 100+shift))
			isNear := probe.Similarity(index.signatures[document]) >= threshold
			if entry, _, found := index.Nearest(probe); found && (entry != document || !isNear) {
				t.Errorf("threshold %v: %d was taken for %d", threshold, document, entry)
			} else if isNear && !found {
				missed++
			}
		}
		if missed > documents/100 {
			t.Errorf("threshold %v: missed %d of %d", threshold, missed, documents)
		}
	}
}
