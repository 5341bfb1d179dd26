// Package builtin describes the language's own functions: their names and
// how their arguments are written.
package builtin

import (
	"maps"
	"slices"
)

// Param is what the grammar wants for one argument.
type Param int

// The kinds of argument. All but Expr are literals.
const (
	Expr        Param = iota
	Quoted            // any quoted text
	XPath             // a quoted XPath
	ReadFormat        // a quoted strptime format
	WriteFormat       // a quoted strftime format
	Boolean           // true or false
	Integer           // digits
	Separator         // quoted text, one bare character, or nothing
)

// Func is the signature of a function.
type Func struct {
	Params    []Param
	Required  int // how many of Params must be given
	Aggregate bool
}

func takes(required int, params ...Param) Func {
	return Func{Params: params, Required: required}
}

func aggregates(params ...Param) Func {
	return Func{Params: params, Required: len(params), Aggregate: true}
}

var funcs = map[string]Func{
	"count": aggregates(),
	"sum":   aggregates(Expr),
	"avg":   aggregates(Expr),
	"min":   aggregates(Expr),
	"max":   aggregates(Expr),
	"prev":  aggregates(Expr),

	"path":     takes(0),
	"index":    takes(0),
	"key":      takes(0),
	"reskey":   takes(0),
	"filename": takes(0),

	"file": takes(1, Expr),
	"csv":  takes(1, Expr, Separator, Boolean),
	"env":  takes(1, Expr),

	"lower":   takes(1, Expr),
	"upper":   takes(1, Expr),
	"size":    takes(1, Expr),
	"length":  takes(1, Expr),
	"substr":  takes(2, Expr, Expr, Expr),
	"find":    takes(2, Expr, Expr),
	"ifind":   takes(2, Expr, Expr),
	"replace": takes(3, Expr, Expr, Expr, Boolean),
	"split":   takes(2, Expr, Expr),
	"join":    takes(1, Expr, Expr),

	"string": takes(1, Expr),
	"number": takes(1, Expr),
	"int":    takes(1, Expr),
	"float":  takes(1, Expr),
	"bool":   takes(1, Expr),

	"now":         takes(0),
	"to_time":     takes(1, Expr, ReadFormat),
	"time_to_str": takes(1, Expr, WriteFormat),

	"identifier":      takes(0, Integer),
	"node_date":       takes(0),
	"data_date":       takes(0, Expr),
	"xml":             takes(0),
	"xml_no_children": takes(0),
	"node":            takes(0),
	"attr":            takes(1, Quoted),
	"child":           takes(1, Quoted),
	"xpath":           takes(1, XPath),
	"lxpath":          takes(1, XPath),
	"text":            takes(1, Expr),
	"in_filter":       takes(1, Quoted),
}

// added holds the functions that the original language lacks. Their names are
// not reserved: a #func or a Go function of the same name is called instead.
var added = map[string]Func{
	"round":     takes(1, Expr, Expr),
	"floor":     takes(1, Expr),
	"ceil":      takes(1, Expr),
	"abs":       takes(1, Expr),
	"slice":     takes(2, Expr, Expr, Expr),
	"get":       takes(2, Expr, Expr),
	"to_millis": takes(1, Expr, ReadFormat),
	"xpath_all": takes(1, XPath),
}

// specialForms look like functions, but each has its own grammar and node.
var specialForms = []string{"if", "var", "call", "D"}

// Lookup returns the signature of the function written $name.
func Lookup(name string) (Func, bool) {
	if f, ok := added[name]; ok {
		return f, true
	}
	f, ok := funcs[name]
	return f, ok
}

// Reserved reports whether $name always has its built-in meaning in an expression.
func Reserved(name string) bool {
	_, ok := funcs[name]
	return ok || slices.Contains(specialForms, name)
}

// Names returns every built-in name, in a fixed order.
func Names() []string {
	return slices.Concat(slices.Sorted(maps.Keys(funcs)), specialForms, slices.Sorted(maps.Keys(added)))
}
