package value

import (
	"slices"
	"unsafe"
)

// Rows builds the rows of a table: objects of scalars, which mostly have the
// same keys. The rows are borrowed until Reset. The zero Rows is ready.
type Rows struct {
	rows    []Value
	members []Member // of all the rows
	first   int      // the first member of the row that is being built
	size    int      // of that row

	// Wide rows with the same keys share one index.
	keys  []string
	index map[string]int
	wide  []wideRow
}

type wideRow struct {
	large large
	page  [1]page
}

// Reset starts afresh with room for so many rows and members in all. It spoils
// the rows that were built before.
func (r *Rows) Reset(rows, members int) {
	r.rows, r.members = slices.Grow(r.rows[:0], rows), slices.Grow(r.members[:0], members)
	r.first, r.size, r.wide = 0, 0, r.wide[:0]
}

// Add adds a member to the next row. The key must be new in that row and not
// borrowed, and v must be no array or object.
func (r *Rows) Add(key string, v Value) {
	// Appending a whole Member would copy it through the stack, which is slow.
	r.members = append(r.members, Member{})
	member := &r.members[len(r.members)-1]
	member.Key, member.Value = key, v
	r.size += keySize + len(key) + v.Size()
}

// EndRow makes a row of the members that were added since the last one.
func (r *Rows) EndRow() {
	members := r.members[r.first:]
	content := summary{size: r.size, borrowed: isBorrowed}
	row := content.container(Object, unsafe.Pointer(unsafe.SliceData(members)), len(members))
	if len(members) > maxUnindexed {
		row = r.indexed(row)
	}
	r.rows, r.first, r.size = append(r.rows, row), len(r.members), 0
}

func (r *Rows) indexed(row Value) Value {
	members := row.members()
	if !slices.EqualFunc(r.keys, members, func(key string, m Member) bool { return key == m.Key }) {
		r.keys, r.index = r.keys[:0], make(map[string]int, len(members))
		for i, member := range members {
			r.keys, r.index[member.Key] = append(r.keys, member.Key), i
		}
	}
	r.wide = append(r.wide, wideRow{page: [1]page{{elements: row}}})
	wide := &r.wide[len(r.wide)-1]
	wide.large = large{pages: wide.page[:], index: r.index}
	return wide.large.holding(row)
}

// Values returns the rows that have been ended.
func (r *Rows) Values() []Value { return r.rows }

// MemberCount returns how many members those rows have in all.
func (r *Rows) MemberCount() int { return r.first }
