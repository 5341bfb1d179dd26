package eval

import "github.com/triglot/triglot/unquery/internal/value"

func size(_ *machine, args []value.Value) value.Value {
	if args[0].Kind() != value.Array {
		return value.NewInt(0)
	}
	return value.NewInt(int64(args[0].Len()))
}

// slice is $slice(array, start, length). As in $substr, a negative length means the rest.
func slice(m *machine, args []value.Value) value.Value {
	array, start, length := args[0], truncate(m.number(args[1])), value.NewInt(-1)
	if len(args) > 2 {
		length = truncate(m.number(args[2]))
	}
	if array.Kind() != value.Array || start.IsNull() || length.IsNull() {
		return value.Value{}
	}
	end := int64(array.Len())
	first := min(start.Int(), end)
	if first < 0 {
		first = max(end+first, 0)
	}
	if length.Int() >= 0 {
		end = first + min(length.Int(), end-first)
	}
	var items value.List
	for i := first; i < end; i++ {
		m.appendPart(&items, array.Index(int(i)), array)
	}
	return items.Array()
}

// appendPart adds to a list a value that was taken from an array.
func (m *machine) appendPart(list *value.List, part, array value.Value) {
	m.reserve(itemSize)
	if array.IsPaged() { // a borrowed value would hold on to its whole page
		m.reserve(part.Size())
		part = part.Keep()
	}
	list.Append(part)
	m.checked(list.Array())
}

// get is $get(object, key).
func get(m *machine, args []value.Value) value.Value {
	if args[1].IsNull() || args[1].IsContainer() {
		return value.Value{}
	}
	return m.field(args[0], args[1].Text(), false)
}
