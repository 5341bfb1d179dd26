package syntax

import (
	"fmt"
	"maps"
	"slices"

	"github.com/triglot/triglot/unquery/internal/builtin"
)

// anyArity marks a #func whose parameters are faulty, so that its calls add no
// faults of their own.
const anyArity = -1

type function struct {
	arity    int
	external bool
	ahead    bool // its #func is still to come
}

// funcTable holds the functions that the template can call so far.
type funcTable struct {
	byName   map[string]function
	names    []string // in a fixed order, for suggestions
	pending  []pendingCall
	unknown  map[string][]*Error // the faults of calls of each undefined name
	builtins map[string]bool     // the names, not reserved, that were taken for built-in functions
}

// pendingCall is a $call, which may come before its #func.
type pendingCall struct {
	call  *Call
	fault *Error // lacks only its message
}

// newFuncTable takes the arities of the Go functions, and of the #funcs that can
// be called ahead of their definitions.
func newFuncTable(external, ahead map[string]int) *funcTable {
	t := &funcTable{
		byName:   map[string]function{},
		names:    slices.Sorted(maps.Keys(external)),
		unknown:  map[string][]*Error{},
		builtins: map[string]bool{},
	}
	for name, arity := range ahead {
		t.byName[name] = function{arity: arity, ahead: true}
	}
	for name, arity := range external {
		t.byName[name] = function{arity: arity, external: true}
	}
	return t
}

func (t *funcTable) lookup(name string) (function, bool) {
	f, ok := t.byName[name]
	return f, ok
}

// builtin returns the built-in function that $name calls, if it calls one.
func (t *funcTable) builtin(name string) (builtin.Func, bool) {
	signature, ok := builtin.Lookup(name)
	if !ok || builtin.Reserved(name) {
		return signature, ok
	}
	if _, hidden := t.byName[name]; hidden {
		return builtin.Func{}, false
	}
	t.builtins[name] = true
	return signature, true
}

// hiddenLater returns the arity of each #func that hides a built-in function,
// such as $round, of which a call had been parsed already.
func (t *funcTable) hiddenLater() map[string]int {
	arities := map[string]int{}
	for name := range t.builtins {
		if f, ok := t.byName[name]; ok {
			arities[name] = f.arity
		}
	}
	return arities
}

// declare adds a #func, and reports false if the template has one of that name.
func (t *funcTable) declare(name string) bool {
	if f, ok := t.byName[name]; ok && !f.external && !f.ahead {
		return false
	}
	t.byName[name] = function{arity: anyArity}
	t.names = append(t.names, name)
	for _, err := range t.unknown[name] {
		err.Message = fmt.Sprintf("$%s is called before its #func; move the #func up", abridge(name))
	}
	return true
}

func (t *funcTable) setArity(name string, arity int) {
	t.byName[name] = function{arity: arity}
}

// noteUnknown keeps a fault, to reword it if the function turns up later.
func (t *funcTable) noteUnknown(name string, err *Error) {
	t.unknown[name] = append(t.unknown[name], err)
}

func (t *funcTable) resolveLater(call *Call, fault *Error) {
	t.pending = append(t.pending, pendingCall{call, fault})
}

// resolveCallsByName finds the function of each $call(f), and returns the faults.
func (t *funcTable) resolveCallsByName() []*Error {
	var faults []*Error
	for _, p := range t.pending {
		name := p.call.Name
		switch f, ok := t.byName[name]; {
		case !ok:
			p.fault.Message = "unknown function " + abridge(name) + suggest("", name, t.names)
		case f.arity > 0:
			p.fault.Message = fmt.Sprintf("$call passes no arguments, and $%s takes %d", abridge(name), f.arity)
		default:
			p.call.External = f.external
			continue
		}
		if faults = append(faults, p.fault); len(faults) > maxErrors {
			break
		}
	}
	return faults
}
