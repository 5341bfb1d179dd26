package schema

import "github.com/triglot/triglot/unquery/syntax"

func (a *analyser) builtin(b *syntax.Builtin) shape {
	switch b.Name {
	case "sum":
		operand := a.kindsOf(b.Args[0]) & number
		return shape{kinds: numeric(syntax.OpAdd, operand) | nullUnless(operand, exact)} // floats can overflow
	case "avg":
		return shape{kinds: float | nullUnless(a.kindsOf(b.Args[0]), exact)}
	case "min", "max":
		operand := a.kindsOf(b.Args[0])
		return shape{kinds: operand&(number|text) | nullUnless(operand, number|text)}
	case "round", "floor", "ceil", "abs":
		return shape{kinds: a.rounded(b)}
	case "slice":
		return shape{kinds: array | null}
	case "text":
		if inner, ok := b.Args[0].(*syntax.Builtin); ok && inner.Name == "xpath_all" {
			return a.builtin(inner)
		}
	case "xpath_all":
		matches := arrayOf(text)
		matches.kinds = null
		return matches
	case "split":
		return arrayOf(text)
	case "find", "ifind":
		return arrayOf(natural)
	case "csv":
		rows := arrayOf(object)
		rows.kinds = null
		return rows
	}
	return shape{kinds: resultKinds(b.Name)}
}

// rounded covers $round, $floor, $ceil and $abs.
func (a *analyser) rounded(b *syntax.Builtin) kinds {
	operand := a.kindsOf(b.Args[0])
	switch {
	case len(b.Args) > 1:
		return number | null
	case b.Name == "abs" && operand.may(float):
		return number | nullUnless(operand, number)
	}
	return integer | whole | nullUnless(operand, number)
}

// resultKinds covers the functions whose arguments make no difference.
func resultKinds(name string) kinds {
	switch name {
	case "count", "size", "length":
		return natural
	case "index":
		return natural | null
	case "now":
		return integer
	case "int":
		return integer | whole | null
	case "to_time", "to_millis", "node_date", "data_date":
		return integer | null
	case "number", "float":
		return number | null
	case "in_filter":
		return boolean
	case "bool":
		return boolean | null
	case "path", "key", "reskey", "filename", "lower", "upper", "replace", "join", "string":
		return text
	case "substr", "time_to_str", "env", "identifier",
		"xml", "xml_no_children", "node", "attr", "child", "xpath", "lxpath", "text":
		return text | null
	}
	return anything
}

func nullUnless(operand, accepted kinds) kinds {
	if operand.only(accepted) {
		return 0
	}
	return null
}

func arrayOf(items kinds) shape {
	return shape{arrays: []arrayForm{{items: shape{kinds: items}}}}
}
