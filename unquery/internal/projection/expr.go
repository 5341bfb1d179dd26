package projection

import (
	"strings"

	"github.com/triglot/triglot/unquery/syntax"
)

// use keeps all of e's value.
func (a *analysis) use(e syntax.Expr, at *place) { a.follow(e, at).keepWhole() }

// follow returns where e's value is, and keeps only what it takes to get there.
// That is enough to tell the value's kind and an array's size.
func (a *analysis) follow(e syntax.Expr, at *place) *place {
	if !a.proceed() {
		return at
	}
	switch e := e.(type) {
	case nil, *syntax.Current:
		return at
	case *syntax.Field:
		return a.follow(e.X, at).field(e.Name)
	case *syntax.Index:
		if e.Index != nil {
			a.use(e.Index, at)
		}
		return a.follow(e.X, at)
	case *syntax.Lookup:
		a.use(e.Path, at)
		if e.X == nil && mayLeaveContext(e.Path) {
			return at.root.anywhereBelow()
		}
		return a.follow(e.X, at).anywhereBelow()
	case *syntax.Rebase:
		return a.follow(e.X, at.rebase(e.Origin))
	case *syntax.Binary:
		a.use(e.X, at)
		a.use(e.Y, at)
	case *syntax.If:
		a.cond(e.Cond, at)
		a.use(e.Then, at)
		a.use(e.Else, at)
	case *syntax.Builtin:
		a.builtin(e, at)
	case *syntax.Call:
		a.call(e, at)
	}
	return elsewhere()
}

// mayLeaveContext reports whether a computed path can start with / or ../.
func mayLeaveContext(path syntax.Expr) bool {
	switch path := path.(type) {
	case *syntax.String:
		return path.Value == "" || strings.ContainsAny(path.Value[:1], "./")
	case *syntax.Binary:
		return path.Op != syntax.OpAdd || mayLeaveContext(path.X)
	}
	return true
}

func (a *analysis) builtin(b *syntax.Builtin, at *place) {
	switch b.Name {
	case "size":
		a.follow(b.Args[0], at)
	case "data_date":
		a.giveUp()
	default:
		for _, arg := range b.Args {
			a.use(arg, at)
		}
	}
}

func (a *analysis) call(call *syntax.Call, at *place) {
	for _, arg := range call.Args {
		a.use(arg, at)
	}
	switch {
	case call.External:
	case a.calling[call.Name]:
		a.giveUp()
	default:
		a.calling[call.Name] = true
		function := a.functions[call.Name]
		a.modified(function, function.Modifiers, at)
		delete(a.calling, call.Name)
	}
}

func (a *analysis) cond(condition syntax.Cond, at *place) {
	if !a.proceed() {
		return
	}
	switch condition := condition.(type) {
	case *syntax.Or:
		a.cond(condition.X, at)
		a.cond(condition.Y, at)
	case *syntax.And:
		a.cond(condition.X, at)
		a.cond(condition.Y, at)
	case *syntax.Not:
		a.cond(condition.X, at)
	case *syntax.Test:
		a.follow(condition.X, at)
	case *syntax.Compare:
		a.use(condition.X, at)
		a.use(condition.Y, at)
	}
}
