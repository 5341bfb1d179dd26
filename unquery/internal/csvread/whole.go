package csvread

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/triglot/triglot/unquery/internal/feed"
	"github.com/triglot/triglot/unquery/internal/value"
)

// pageSize is how much of a long file is turned into values at a time.
const pageSize = 4 << 10

// Array reads all of the file, and returns its rows as one array. It may be
// called again with other options. The error is an *Error or that of ctx.
//
// Values take many times the memory of their text, so a long file stays text:
// its rows are checked now, and built again page by page when they are used.
func (f *File) Array(ctx context.Context, options Options) (value.Value, error) {
	f.fill(math.MaxInt)
	t, reporter, err := f.readHead(options)
	if err != nil {
		return value.Value{}, err
	}
	text, p := feed.View(f.text[t.start:]), t.newParser()
	p.start(text, f.failure(), reporter.settled())
	var rows value.Value
	if len(text) <= pageSize {
		p.parse(pageSize + 1)
		rows = value.NewArray(p.rows.Values())
	} else if rows, err = t.paginate(ctx, p); err != nil {
		return value.Value{}, err
	}
	if err := reporter.report(text, p.scanner.lines, &p.notes); err != nil {
		return value.Value{}, err
	}
	return rows, nil
}

// paginate runs p over all of its text, and returns an array with a page for
// each stretch of rows.
func (t *table) paginate(ctx context.Context, p *parser) (value.Value, error) {
	pager := value.NewPager(value.Array, cmp.Or(t.Pages, new(value.PageCache)))
	for more := true; more; {
		if err := ctx.Err(); err != nil {
			return value.Value{}, err
		}
		start := p.scanner.pos
		more = p.parse(pageSize)
		if rows := len(p.rows.Values()); rows > 0 {
			pg := page{t, slices.Clip(p.columns), slices.Clip(p.visited), p.text[start:p.scanner.pos], rows, p.rows.MemberCount()}
			pager.AddDeferred(pg.rows, pg.text, pg.build)
		}
	}
	return pager.Container(), nil
}

// A page is the text of a few rows that are known to be sound, with what a
// parser needs to build them again.
type page struct {
	table         *table
	columns       []column
	visited       []int
	text          string
	rows, members int
}

func (pg page) build() value.Value {
	p := parser{table: pg.table, columns: pg.columns, visited: pg.visited}
	p.rows.Reset(pg.rows, pg.members)
	p.start(pg.text, nil, allWarnings)
	p.parse(len(pg.text))
	return value.NewArray(p.rows.Values())
}
