package csvread

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/triglot/triglot/unquery/syntax"
)

// maxNameLength bounds a name, because every row repeats it as a key.
const maxNameLength = 64 << 10

type column struct {
	key      string
	unnamed  bool // the header leaves it out, so its empty cells are padding
	wanted   bool
	evidence evidence
	mark     byte // its decimal mark; 0 where a cell that has either is a fraction
}

// nameColumns gives each column of the header a key of its own. The names
// that the file spells out are reserved first.
func (t *table) nameColumns(header *scanner) error {
	header.unescape(func(int) bool { return true })
	t.keys = make(map[string]int, len(header.cells))
	for _, cell := range header.cells {
		t.keys[strings.TrimSpace(cell)] = 1
	}
	seen := make(map[string]bool, len(header.cells))
	for i, cell := range header.cells {
		name := strings.TrimSpace(cell)
		switch {
		case len(name) > maxNameLength:
			return t.errorAt(header.cellOffset(i), fmt.Errorf("%w: a column's name is longer than %d bytes", syntax.ErrLimit, maxNameLength))
		case name == "":
			t.addUnnamedColumn()
		case !seen[name]:
			seen[name] = true
			t.addColumn(column{key: strings.Clone(name)}) // a key that is kept must not hold on to the file
		default:
			key := t.freeKey(name)
			t.addColumn(column{key: key})
			t.warnAtCell(header, i, "the header repeats %.40q, so this column is keyed %.44q", name, key)
		}
	}
	return nil
}

func (t *table) addUnnamedColumn() {
	t.addColumn(column{key: t.freeKey(strconv.Itoa(len(t.columns))), unnamed: !t.NoHeader})
}

func (t *table) addColumn(c column) {
	c.wanted = t.Wanted == nil || t.Wanted(c.key)
	if c.mark = cmp.Or(t.DecimalMark, '.'); c.wanted {
		t.wanted++
	}
	t.columns = append(t.columns, c)
}

// freeKey returns name, or else the first of name_2, name_3 and so on that is free.
func (t *table) freeKey(name string) string {
	if t.NoHeader {
		return name
	}
	for key := name; ; key = name + "_" + strconv.Itoa(t.keys[name]) {
		if _, taken := t.keys[key]; !taken {
			t.keys[key] = 1
			return key
		}
		t.keys[name]++
	}
}

func (t *table) warnAtCell(row *scanner, i int, format string, args ...any) {
	if t.Warn != nil && !t.warned[format] {
		t.warn(row.cellOffset(i), format, args...)
	}
}
