package split

import (
	"iter"
	"slices"
	"sort"
	"strings"

	"github.com/triglot/triglot/avapchunk/internal/source"
)

// prepareTable sets the header that the parts of a table repeat. If that leaves no
// room for a row, it returns the padding to leave out: that of the header, and that
// of each row that would otherwise lose its header or be cut.
func (s *Splitter) prepareTable(f *Frame) (padding []source.Span) {
	text := s.Text.Content
	fitsWithout := func(row source.Span, padding []source.Span) bool {
		omit := merge(padding, within(s.Omit, row.Start, row.End))
		return s.Fits(s.Title+f.Open+without(text, omit, row.Start, row.End), s.Limit)
	}
	var longest source.Span
	for row := range s.rows(f) {
		if row.End-row.Start > longest.End-longest.Start {
			longest = row
		}
	}
	if f.Open = s.text(f.Start, f.Body); fitsWithout(longest, nil) {
		return nil
	}
	padding = headerPadding(text, f)
	f.Open = without(text, merge(padding, within(s.Omit, f.Start, f.Body)), f.Start, f.Body)
	if f.Rows != nil || !s.Fits(f.Open, s.Limit) {
		return padding // in a row of HTML, the spaces may be those of code
	}
	for row := range s.rows(f) {
		if own := cellPadding(text, row); own != nil && !fitsWithout(row, nil) && (fitsWithout(row, own) || !s.fitsAlone(row, false)) {
			padding = append(padding, own...)
		}
	}
	return padding
}

// rows yields the rows of a table. The last one includes any closing tags.
func (p *Passage) rows(f *Frame) iter.Seq[source.Span] {
	return func(yield func(source.Span) bool) {
		for _, start := range f.Rows {
			if row, found := p.rowAt(start); found && !yield(row) {
				return
			}
		}
		for line := p.Text.LineAt(f.Body); f.Rows == nil && f.Body < f.End && line <= p.Text.LineAt(f.End); line++ {
			if !yield(p.Text.Span(line, line)) {
				return
			}
		}
	}
}

// headerPadding returns the spaces after the first of a run in a table's header, and
// the dashes after the third. Indentation stays, except between the tags of HTML.
func headerPadding(text string, f *Frame) (padding []source.Span) {
	isIndent := true
	for run := range runs(text, source.Span{Start: f.Start, End: f.Body}) {
		c, length := text[run.Start], run.End-run.Start
		switch {
		case c == ' ' && !isIndent && length > 1:
			padding = append(padding, source.Span{Start: run.Start + 1, End: run.End})
		case c == '-' && length > 3:
			padding = append(padding, source.Span{Start: run.Start + 3, End: run.End})
		}
		isIndent = c == '\n' && f.Rows == nil || isIndent && (isSpace(c) || c == '>')
	}
	return padding
}

// cellPadding returns the spaces after the first of each run that touches a "|" in a row.
func cellPadding(text string, row source.Span) (padding []source.Span) {
	row.Start = row.End - len(strings.TrimLeft(row.In(text), "> \t"))
	for run := range runs(text, row) {
		if text[run.Start] == ' ' && run.End-run.Start > 1 && (text[run.Start-1] == '|' || strings.HasPrefix(text[run.End:], "|")) {
			padding = append(padding, source.Span{Start: run.Start + 1, End: run.End})
		}
	}
	return padding
}

// runs divides a span into runs of equal bytes.
func runs(text string, span source.Span) iter.Seq[source.Span] {
	return func(yield func(source.Span) bool) {
		for start, end := span.Start, span.Start; start < span.End; start = end {
			for end < span.End && text[end] == text[start] {
				end++
			}
			if !yield(source.Span{Start: start, End: end}) {
				return
			}
		}
	}
}

// isInHeader reports whether a part that ends at cut would hold nothing of a table but its header.
func (p *Passage) isInHeader(cut int) bool {
	f := p.frameAt(cut)
	return f != nil && f.IsTable && cut < f.End && p.resume(cut) <= f.Body
}

// rowCuts adds the cuts before the rows that begin between two offsets.
func (p *Passage) rowCuts(cuts []int, from, to int) []int {
	for _, f := range p.Frames[sort.Search(len(p.Frames), func(i int) bool { return p.Frames[i].End > from }):] {
		if f.Start >= to {
			break
		}
		first, _ := slices.BinarySearch(f.Rows, max(from, f.Body)+1)
		for _, start := range f.Rows[first:] {
			cut := p.cutBefore(start)
			if cut >= to {
				break
			}
			cuts = append(cuts, cut)
		}
	}
	return cuts
}

// rowAt returns the row in which an offset lies, in a table that lists its rows.
func (p *Passage) rowAt(offset int) (row source.Span, found bool) {
	f := find(p.Frames, offset)
	if f == nil {
		return row, false
	}
	switch next, _ := slices.BinarySearch(f.Rows, offset+1); next {
	case 0:
		return row, false
	case len(f.Rows):
		return source.Span{Start: f.Rows[next-1], End: f.End}, true
	default:
		return source.Span{Start: f.Rows[next-1], End: p.cutBefore(f.Rows[next])}, true
	}
}
