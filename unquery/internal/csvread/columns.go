package csvread

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/triglot/triglot/unquery/internal/spell"
	"github.com/triglot/triglot/unquery/syntax"
)

// maxNameLength bounds a name, because every row repeats it as a key.
const maxNameLength = 64 << 10

type column struct {
	key     string
	unnamed bool // the header leaves it out, so its empty cells are padding
	wanted  bool
	typing

	// isOrdinary marks a wanted column whose cells are typed by no special rule.
	isOrdinary bool
}

// nameColumns gives each column of the header a key of its own. The names
// that the file spells out are reserved first.
func (t *table) nameColumns(header *scanner) {
	for _, i := range header.escaped {
		header.cells[i] = string(unescape(nil, header.cells[i]))
	}
	t.keys = make(map[string]int, len(header.cells))
	for i, cell := range header.cells {
		header.cells[i] = strings.Clone(strings.TrimSpace(cell)) // a key must not hold on to the file
		t.keys[header.cells[i]] = 1
	}
	seen := make(map[string]bool, len(header.cells))
	for i, name := range header.cells {
		switch {
		case len(name) > maxNameLength:
			t.notes.fail(header.cellOffset(i), fmt.Errorf("%w: a column's name is longer than %d bytes", syntax.ErrLimit, maxNameLength))
			return
		case name == "":
			t.columns = append(t.columns, t.newColumn(t.reserveKey(strconv.Itoa(i)), true))
		case !seen[name]:
			seen[name] = true
			t.columns = append(t.columns, t.newColumn(name, false))
		default:
			key := t.reserveKey(name)
			if t.columns = append(t.columns, t.newColumn(key, false)); t.notes.wants(repeatedName) {
				t.notes.warn(repeatedName, header.cellOffset(i), name, key)
			}
		}
	}
}

// reserveKey takes name, or else the first of name_2, name_3 and so on that is free.
func (t *table) reserveKey(name string) string {
	key, suffix := t.freeKey(name)
	t.keys[name], t.keys[key] = suffix, 1
	return key
}

func (t *table) freeKey(name string) (key string, suffix int) {
	key, suffix = name, t.keys[name]
	for t.keys[key] != 0 {
		suffix++
		key = name + "_" + strconv.Itoa(suffix)
	}
	return key, suffix
}

// widen adds columns, keyed by their numbers, until there are width of them.
func (t *table) widen(columns []column, width int) []column {
	for len(columns) < width {
		key, _ := t.freeKey(strconv.Itoa(len(columns)))
		columns = append(columns, t.newColumn(key, !t.NoHeader))
	}
	return columns
}

func (t *table) newColumn(key string, unnamed bool) column {
	c := column{key: key, unnamed: unnamed, wanted: t.Wanted == nil || t.Wanted(key)}
	switch {
	case slices.Contains(t.TextColumns, key):
		c.kind = textColumn
	case slices.Contains(t.NumberColumns, key):
		c.kind = numberColumn
	}
	t.settle(&c, findings{})
	return c
}

// checkNamedColumns refuses an option that names a column which the file does
// not have, since a slip there would let a column be misread unnoticed.
func (t *table) checkNamedColumns() error {
	if len(t.columns) == 0 || len(t.TextColumns)+len(t.NumberColumns) == 0 {
		return nil
	}
	keys := make([]string, len(t.columns))
	for i, c := range t.columns {
		keys[i] = c.key
	}
	for _, name := range slices.Concat(t.TextColumns, t.NumberColumns) {
		if slices.Contains(keys, name) {
			continue
		}
		hint := ""
		if nearest, ok := spell.Nearest(name, slices.Values(keys)); ok {
			hint = fmt.Sprintf("; did you mean %q?", nearest)
		}
		return fmt.Errorf("an option names the column %.40q, which the file does not have%s", name, hint)
	}
	return nil
}
