package eval

import "github.com/triglot/triglot/unquery/internal/value"

// sortedList is the state of a sorted array: a row for each element, in the order
// in which they came. A row's cells are its sort keys, and then the element unless
// that is its own key or is kept as JSON.
//
// The rows lie in pages, so that a long list grows and merges without copying.
// A row's number is its page's times pageRows, plus its place there.
type sortedList struct {
	listHeader
	kind  *sortedKind
	pages []rowPage
	rows  int
	last  *lastRows // of a unique list, once it is long
}

type rowPage struct {
	cells []value.Value
	text  []byte // the JSON of the elements
	ends  []int  // where each ends in text
}

// A page has at most pageRows rows. Merging copies fewer than minPageRows.
const pageRows, minPageRows = 1 << 10, 1 << 6

func (l *sortedList) cells(row int) []value.Value {
	return l.pages[row/pageRows].cells[row%pageRows*l.kind.width:][:l.kind.width]
}

// text returns the JSON of a row's element, or nil if it is not kept so.
func (l *sortedList) text(row int) []byte {
	switch page, i := &l.pages[row/pageRows], row%pageRows; {
	case !l.kind.printed:
		return nil
	case i == 0:
		return page.text[:page.ends[0]]
	default:
		return page.text[page.ends[i-1]:page.ends[i]]
	}
}

// all yields the number and the cells of each row.
func (l *sortedList) all(yield func(int, []value.Value) bool) {
	for n, page := range l.pages {
		for row, cells := n*pageRows, page.cells; len(cells) > 0; row, cells = row+1, cells[l.kind.width:] {
			if !yield(row, cells[:l.kind.width]) {
				return
			}
		}
	}
}

func (l *sortedList) add(m *machine, item value.Value, sortKeys []value.Value) {
	k, first := l.kind, len(m.keyStack)
	m.keyStack = append(m.keyStack, make([]value.Value, k.width)...)
	cells := m.keyStack[first:]
	m.keyStack = m.keyStack[:first] // nothing below pushes to it
	if copy(cells, sortKeys) == 0 {
		cells[0] = item
	}
	if k.width > len(k.order) {
		cells[k.width-1] = item
	}
	if k.unique {
		if m.spend(k.rowSize(cells, nil) / bytesReadPerStep); l.isRepeat(cells) {
			return
		}
	}
	for i := range cells {
		cells[i] = m.keep(cells[i])
	}
	if m.scratch = m.scratch[:0]; k.printed {
		m.scratch = m.print(m.scratch, item)
	}
	l.grow(m, k.rowSize(cells, m.scratch))
	l.appendRow(cells, m.scratch)
}

func (k *sortedKind) rowSize(cells []value.Value, text []byte) int {
	size := itemSlack + len(text)
	if k.unique {
		size += lastRowSize
	}
	for _, cell := range cells {
		size += cell.Size()
	}
	return size
}

func (l *sortedList) appendRow(cells []value.Value, text []byte) {
	if n := len(l.pages); n == 0 || len(l.pages[n-1].cells) == pageRows*len(cells) {
		l.pages = append(l.pages, rowPage{})
	}
	page := &l.pages[len(l.pages)-1]
	if page.cells = appendDoubling(page.cells, cells...); l.kind.printed {
		page.text = appendDoubling(page.text, text...)
		page.ends = appendDoubling(page.ends, len(page.text))
	}
	l.rows++
}
