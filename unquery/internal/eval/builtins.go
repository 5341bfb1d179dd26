package eval

import (
	"github.com/triglot/triglot/unquery/internal/times"
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

func (c *compiler) builtin(b *syntax.Builtin) expr {
	if f := pureFunction(b.Name); f != nil {
		args := c.exprs(b.Args)
		if b.Name == "length" {
			args[0] = warnOfArrays(args[0], c.trap(b, "$length counts characters, and an array has none; $size counts its elements"))
		}
		return apply(f, args)
	}
	if isAggregate(b.Name) {
		return c.runningTotal(b, c.aggregate(b))
	}
	switch b.Name {
	case "prev":
		return c.previous(b.Args[0])
	case "path":
		return pathText
	case "index":
		return lastIndex
	case "key":
		return lastKey
	case "reskey":
		c.resultKeyUses++
		return func(m *machine, _ *place) value.Value { return value.BorrowString(m.resultKey) }
	case "filename":
		return func(_ *machine, at *place) value.Value { return value.BorrowString(at.doc.name) }
	case "now":
		return func(m *machine, _ *place) value.Value { return m.now }
	case "file", "csv":
		name, load := c.expr(b.Args[0]), fileLoader(b)
		return func(m *machine, at *place) value.Value { return load(m, m.text(name(m, at))) }
	case "env":
		return c.environment(b)
	}
	return c.storeFunction(b)
}

// pure is a function of its arguments alone. It gets those that were written.
type pure func(m *machine, args []value.Value) value.Value

func apply(f pure, args []expr) expr {
	return func(m *machine, at *place) value.Value {
		m.spend(1)
		first := m.pushArguments(at, args)
		v := f(m, m.arguments[first:])
		m.arguments = m.arguments[:first]
		return v
	}
}

// pureFunction returns the function of that name, or nil.
func pureFunction(name string) pure {
	switch name {
	case "lower":
		return lower
	case "upper":
		return upper
	case "size":
		return size
	case "length":
		return length
	case "substr":
		return substring
	case "find":
		return find
	case "ifind":
		return findFolded
	case "replace":
		return replace
	case "split":
		return split
	case "join":
		return join
	case "slice":
		return slice
	case "get":
		return get
	case "round":
		return round
	case "floor":
		return floor
	case "ceil":
		return ceil
	case "abs":
		return abs
	case "string":
		return toString
	case "number":
		return toNumber
	case "int":
		return toInt
	case "float":
		return toFloat
	case "bool":
		return toBool
	case "to_time":
		return timeReader(times.Parse, times.ParseFormat)
	case "to_millis":
		return timeReader(times.ParseMillis, times.ParseFormatMillis)
	case "time_to_str":
		return timeToString
	}
	return nil
}

// timeSteps is the cost of reading or writing a time, beside its format's length.
const timeSteps = 16

// timeReader makes $to_time or $to_millis from the ways to read a time with no
// format and with one.
func timeReader(parse func(text string) (int64, bool), parseFormat func(text, format string) (int64, bool)) pure {
	return func(m *machine, args []value.Value) value.Value {
		m.spend(timeSteps)
		var time int64
		var ok bool
		if text := m.text(args[0]); len(args) == 1 {
			time, ok = parse(text)
		} else {
			m.spend(args[1].Len())
			time, ok = parseFormat(text, args[1].Text())
		}
		if !ok {
			return value.Value{}
		}
		return value.NewInt(time)
	}
}

func timeToString(m *machine, args []value.Value) value.Value {
	format := times.DefaultFormat
	if len(args) > 1 {
		format = args[1].Text()
	}
	m.spend(timeSteps + len(format))
	if seconds := truncate(m.number(args[0])); !seconds.IsNull() {
		if text, ok := times.Format(seconds.Int(), format); ok {
			m.reserve(len(text))
			return value.NewString(text)
		}
	}
	return value.Value{}
}
