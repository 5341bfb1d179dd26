package avapchunk

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"
)

// A passage is a chunk from any splitter.
type passage struct{ file, text string }

// wordsOf returns the lower-cased runs of letters and digits.
func wordsOf(text string) []string {
	return strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// An index ranks passages by BM25.
type index struct {
	passages      []passage
	lengths       []int
	averageLength float64
	postings      map[string][]posting
}

type posting struct{ passage, count int }

func newIndex(passages []passage) *index {
	x := &index{passages: passages, postings: map[string][]posting{}}
	for i, p := range passages {
		words := wordsOf(p.text)
		for _, word := range words {
			if list := x.postings[word]; len(list) > 0 && list[len(list)-1].passage == i {
				list[len(list)-1].count++
			} else {
				x.postings[word] = append(list, posting{i, 1})
			}
		}
		x.lengths = append(x.lengths, len(words))
		x.averageLength += float64(len(words)) / float64(len(passages))
	}
	return x
}

// rank returns the passages that share a word with the question, best first.
func (x *index) rank(question string) (ranking []passage) {
	const k1, b = 1.2, 0.75
	scores := make([]float64, len(x.passages))
	var found []int
	for _, word := range wordsOf(question) {
		holders := float64(len(x.postings[word]))
		rarity := math.Log(1 + (float64(len(x.passages))-holders+0.5)/(holders+0.5))
		for _, p := range x.postings[word] {
			if scores[p.passage] == 0 {
				found = append(found, p.passage)
			}
			count := float64(p.count)
			scores[p.passage] += rarity * count * (k1 + 1) / (count + k1*(1-b+b*float64(x.lengths[p.passage])/x.averageLength))
		}
	}
	slices.SortFunc(found, func(i, j int) int { return cmp.Or(cmp.Compare(scores[j], scores[i]), i-j) })
	for _, i := range found {
		ranking = append(ranking, x.passages[i])
	}
	return ranking
}
