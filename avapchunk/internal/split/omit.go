package split

import (
	"slices"
	"sort"
	"strings"

	"github.com/triglot/triglot/avapchunk/internal/source"
)

// text returns the source between two offsets, less what the passage omits.
func (p *Passage) text(start, end int) string { return without(p.Text.Content, p.Omit, start, end) }

func without(text string, omit []source.Span, start, end int) string {
	if omit = within(omit, start, end); len(omit) == 0 {
		return text[start:end]
	}
	var kept strings.Builder
	for _, span := range omit {
		kept.WriteString(text[start:max(start, span.Start)])
		start = min(span.End, end)
	}
	kept.WriteString(text[start:end])
	return kept.String()
}

// within returns the spans that reach in between two offsets.
func within(spans []source.Span, start, end int) []source.Span {
	if len(spans) == 0 {
		return nil
	}
	spans = spans[sort.Search(len(spans), func(i int) bool { return spans[i].End > start }):]
	return spans[:sort.Search(len(spans), func(i int) bool { return spans[i].Start >= end })]
}

// merge returns the spans of both lists in order, with those that overlap made one.
func merge(a, b []source.Span) (merged []source.Span) {
	all := slices.Concat(a, b)
	slices.SortFunc(all, func(a, b source.Span) int { return a.Start - b.Start })
	for _, span := range all {
		if last := len(merged) - 1; last >= 0 && span.Start <= merged[last].End {
			merged[last].End = max(merged[last].End, span.End)
		} else {
			merged = append(merged, span)
		}
	}
	return merged
}
