// Package spell finds the name that a misspelt word was meant to be.
package spell

import (
	"iter"
	"strings"
)

// Bounds that keep a suggestion cheap in a template of any size.
const (
	longestWord   = 40
	mostNamesRead = 500
)

// Nearest returns the name most like word, if one is close enough to suggest.
// Letter case is ignored, and the first of equally near names wins.
func Nearest(word string, names iter.Seq[string]) (nearest string, ok bool) {
	if len(word) > longestWord {
		return "", false
	}
	best, read := 1+(len(word)+2)/3, 0
	for name := range names {
		if read++; read > mostNamesRead {
			break
		}
		if len(name) > longestWord {
			continue
		}
		if d := distance(strings.ToLower(word), strings.ToLower(name)); d < best && d < max(len(word), len(name)) {
			nearest, best, ok = name, d, true
		}
	}
	return nearest, ok
}

// distance counts the insertions, deletions, changes and swaps of neighbours
// that turn a into b.
func distance(a, b string) int {
	var twoBack, previous, row [longestWord + 1]int
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		twoBack, previous = previous, row
		row[0] = i
		for j := 1; j <= len(b); j++ {
			change := previous[j-1]
			if a[i-1] != b[j-1] {
				change++
			}
			row[j] = min(change, previous[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], twoBack[j-2]+1)
			}
		}
	}
	return row[len(b)]
}
