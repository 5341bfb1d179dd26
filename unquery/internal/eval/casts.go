package eval

import (
	"strconv"
	"strings"

	"github.com/triglot/triglot/unquery/internal/value"
)

func toString(m *machine, args []value.Value) value.Value {
	if args[0].Kind() == value.String {
		return args[0]
	}
	return value.NewString(m.text(args[0]))
}

func toNumber(m *machine, args []value.Value) value.Value {
	if args[0].Kind() != value.Bool {
		return m.number(args[0])
	}
	if args[0].Bool() {
		return value.NewInt(1)
	}
	return value.NewInt(0)
}

func toInt(m *machine, args []value.Value) value.Value {
	n := toNumber(m, args)
	if n.IsLong() {
		return n
	}
	return truncate(n)
}

func toFloat(m *machine, args []value.Value) value.Value {
	if n := toNumber(m, args); !n.IsNull() {
		return value.NewFloat(n.Float())
	}
	return value.Value{}
}

func toBool(_ *machine, args []value.Value) value.Value {
	v := args[0]
	if v.IsNumber() {
		return value.NewBool(v.Float() != 0)
	}
	if text := v.Text(); text == "true" || text == "false" {
		return value.NewBool(text == "true")
	}
	return value.Value{}
}

// number returns a number itself, or the decimal number that a string spells,
// or null. It is laxer than JSON: " 7", "+7", "007" and ".5" are all numbers.
func (m *machine) number(v value.Value) value.Value {
	if v.IsNumber() {
		return v
	}
	m.spend(v.Len() / bytesMadePerStep)
	text := strings.TrimSpace(v.Text())
	if text == "" || strings.Trim(text, "0123456789+-.eE") != "" { // no hexadecimal, Inf or NaN
		return value.Value{}
	}
	if n, ok := value.ParseNumber(text); ok {
		return n
	}
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return value.NewInt(n)
	}
	if f, err := strconv.ParseFloat(text, 64); err == nil {
		return value.NewFloat(f)
	}
	return value.Value{}
}

// truncate returns the integer part of a number, or null if it has none that fits.
func truncate(v value.Value) value.Value {
	switch f := v.Float(); {
	case v.Kind() == value.Int:
		return v
	case v.Kind() == value.Float && f >= -1<<63 && f < 1<<63:
		return value.NewInt(int64(f))
	}
	return value.Value{}
}
