package source

import (
	"fmt"
	"slices"
	"sort"
)

// maxWarnings is the most that one chunk lists.
const maxWarnings = 20

// A Warning is a fault in the source that chunking worked around.
type Warning struct {
	Line    int
	Message string
}

func (w Warning) String() string { return fmt.Sprintf("line %d: %s", w.Line+1, w.Message) }

// Warnings are those of one file.
type Warnings []Warning

// Sort puts the warnings in the order of their lines, which Within needs.
func (w Warnings) Sort() {
	slices.SortStableFunc(w, func(a, b Warning) int { return a.Line - b.Line })
}

// Within words the warnings about the lines from first to last.
func (w Warnings) Within(first, last int) (messages []string) {
	w = w[sort.Search(len(w), func(i int) bool { return w[i].Line >= first }):]
	w = w[:sort.Search(len(w), func(i int) bool { return w[i].Line > last })]
	for i, warning := range w {
		if i == maxWarnings {
			warning.Message = fmt.Sprintf("%d more warnings from here on", len(w)-i)
			return append(messages, warning.String())
		}
		messages = append(messages, warning.String())
	}
	return messages
}
