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

// resultKinds covers the functions whose arguments make no difference.
func resultKinds(name string) kinds {
	switch name {
	case "count", "size", "length":
		return natural
	case "index":
		return natural | null
	case "now":
		return integer
	case "int", "to_time", "node_date", "data_date":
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
