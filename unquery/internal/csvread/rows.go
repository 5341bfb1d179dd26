package csvread

import (
	"context"

	"github.com/triglot/triglot/unquery/internal/value"
)

// pageSize is how much text is turned into values at a time.
const pageSize = 4 << 10

// A page is a run of rows that have been checked.
type page struct{ start, end, rows, cells int }

// readRows checks every row, and returns an array that builds them on demand.
func (t *table) readRows(ctx context.Context, rows *scanner) (value.Value, error) {
	var pages []page
	for rows.pos < len(t.text) {
		if err := ctx.Err(); err != nil {
			return value.Value{}, err
		}
		checked := t.checkPage(rows)
		if rows.err != nil {
			return value.Value{}, t.errorAt(rows.pos, rows.err)
		}
		if checked.rows > 0 {
			pages = append(pages, checked)
		}
	}
	if t.findsMarks() {
		if err := t.settleMarks(); err != nil {
			return value.Value{}, err
		}
	}
	return t.array(pages), nil
}

func (t *table) checkPage(rows *scanner) page {
	p, findsMarks := page{start: rows.pos}, t.findsMarks()
	for rows.pos-p.start < pageSize && rows.next() {
		if rows.isBlank() {
			if len(rows.cells) > 1 {
				t.warn(rows.start, "a row of empty cells was skipped")
			}
			continue
		}
		t.checkRow(rows)
		p.rows++
		p.cells += len(rows.cells)
		for i := 0; findsMarks && i < len(rows.cells); i++ {
			t.columns[i].evidence.add(rows, i)
		}
	}
	p.end = rows.pos
	return p
}

func (t *table) checkRow(row *scanner) {
	const (
		short   = "this row has only %d of the table's %d cells"
		long    = "this row has more than the table's %d cells; the rest are keyed by column number"
		unnamed = "this column has no name in the header, so it is keyed %q"
		spelt   = "%.40q is not a plain number, so it was kept as text"
	)
	for len(t.columns) < len(row.cells) {
		t.addUnnamedColumn()
	}
	if t.Warn == nil {
		return
	}
	if len(row.cells) < t.width {
		t.warn(row.start, short, len(row.cells), t.width)
	}
	for i, cell := range row.cells {
		switch {
		case cell == "":
		case i >= t.width && !t.warned[long]:
			t.warnAtCell(row, i, long, t.width)
		case i < t.width && t.columns[i].unnamed && !t.warned[unnamed]:
			t.warnAtCell(row, i, unnamed, t.columns[i].key)
		case t.columns[i].wanted && t.isSpeltNumber(cell) && !t.warned[spelt]:
			t.warnAtCell(row, i, spelt, cell)
		}
	}
}

func (t *table) array(pages []page) value.Value {
	switch {
	case len(pages) == 0:
		return value.NewArray(nil)
	case len(t.text) <= pageSize:
		return t.build(pages[0])
	}
	pager := value.NewPager(value.Array, t.Pages)
	for _, p := range pages {
		pager.AddDeferred(p.rows, t.text[p.start:p.end], func() value.Value { return t.build(p) })
	}
	return pager.Container()
}

func (t *table) build(p page) value.Value {
	objects := make([]value.Value, 0, p.rows)
	members := make([]value.Member, 0, min(p.cells, p.rows*t.wanted))
	for rows := t.scanner(p.start, t.Separator); len(objects) < p.rows && rows.next(); {
		if rows.isBlank() {
			continue
		}
		rows.unescape(func(i int) bool { return t.columns[i].wanted })
		first := len(members)
		for i, cell := range rows.cells {
			if c := &t.columns[i]; c.wanted && (cell != "" || !c.unnamed) {
				members = append(members, value.Member{Key: c.key, Value: typed(cell, c.mark)})
			}
		}
		objects = append(objects, value.NewObject(members[first:len(members):len(members)]))
	}
	return value.NewArray(objects)
}
