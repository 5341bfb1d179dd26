package reference

import (
	"math/big"
	"slices"

	"github.com/triglot/triglot/unquery/syntax"
)

// A history computes expressions from a list of visits. Aggregates and gathering
// calls cover the whole list. All else is read in the last visit.
type history struct {
	*run
	visits []scope

	final      bool // a part without state has its last value that was not null
	freshCalls bool // a gathering call sees only the last visit
	strict     bool // a field of an array is null
}

// atEnd is for the time when the result is read.
func (r *run) atEnd(visits []scope) history { return history{run: r, visits: visits, final: true} }

// soFar is for the time of the last of the visits.
func (r *run) soFar(visits []scope) history { return history{run: r, visits: visits} }

// afresh is for a place that keeps no state.
func (r *run) afresh(s scope) history { return r.soFar([]scope{s}) }

// current returns the last visit. Where there was none, the context is null.
func (h history) current() scope {
	if len(h.visits) == 0 {
		return scope{}
	}
	return h.visits[len(h.visits)-1]
}

// upTo returns the history as it was at the time of visit i.
func (h history) upTo(i int) history {
	h.visits, h.final = h.visits[:i+1], false
	return h
}

// changed returns the history with each visit replaced by what change makes of it.
func (h history) changed(change func(int, scope) scope) history {
	h.visits = slices.Clone(h.visits)
	for i, s := range h.visits {
		h.visits[i] = change(i, s)
	}
	return h
}

func (h history) stateless(node syntax.Node) bool { return !h.hasState(node, h.current().variables) }

func (h history) value(expr syntax.Expr) data {
	if expr == nil {
		expr = &syntax.Current{}
	}
	call, isCall := expr.(*syntax.Call)
	if h.final && len(h.visits) > 0 && (h.stateless(expr) || isCall && h.freshCalls && h.gathers(call)) {
		var v data
		for i := len(h.visits) - 1; v == nil && i >= 0; i-- {
			v = h.upTo(i).value(expr)
		}
		return v
	}
	strict := h.strict
	h.strict = false
	path := h // for the left side of a path
	path.strict = strict

	switch e := expr.(type) {
	case *syntax.Bool:
		return e.Value
	case *syntax.Int:
		return big.NewInt(e.Value)
	case *syntax.Float:
		if e.Digits != "" {
			return parseNumber(e.Digits)
		}
		return e.Value
	case *syntax.String:
		return e.Value
	case *syntax.Date:
		return big.NewInt(e.Seconds)
	case *syntax.Var:
		if v := h.current().variables.find(e.Name); v != nil {
			return v.value
		}
	case *syntax.Current:
		return h.current().context()
	case *syntax.Field:
		return path.fields(path.value(e.X), e.Name)
	case *syntax.Lookup:
		if text := h.value(e.Path); text != nil {
			return path.fields(path.value(e.X), keysIn(text)...)
		}
	case *syntax.Index:
		if v := path.value(e.X); e.Index != nil {
			return elementOf(v, indexIn(h.value(e.Index)))
		} else if is[[]data](v) {
			return v
		}
	case *syntax.Rebase:
		return path.changed(func(_ int, s scope) scope { return s.at(rebase(s.place, e.Origin)) }).value(e.X)
	case *syntax.Binary:
		return arithmetic(e.Op, h.value(e.X), h.value(e.Y))
	case *syntax.If:
		taken, holds := h.branch(e.Cond)
		if holds {
			return taken.value(e.Then)
		}
		return taken.value(e.Else)
	case *syntax.Builtin:
		return h.builtin(e)
	case *syntax.Call:
		if h.gathers(e) {
			return h.gatheringCall(e)
		}
		return h.plainCall(e)
	}
	return nil
}

func (h history) fields(v data, names ...string) data {
	for _, name := range names {
		if h.strict && is[[]data](v) {
			return nil
		}
		v = fieldOf(v, name)
	}
	return v
}

// indexIn returns the index that a value stands for, or -1.
func indexIn(v data) int {
	if !isNumber(v) || !exact(v).IsInt() || !exact(v).Num().IsInt64() {
		return -1
	}
	return int(exact(v).Num().Int64())
}

func rebase(p place, origin syntax.Origin) place {
	switch {
	case origin == syntax.OriginRoot:
		p.steps = nil
	case origin == syntax.OriginUp:
		return p.up()
	case p.outside != nil:
		return *p.outside
	}
	return p
}

// branch tests a condition, and returns the visits that advanced the branch it picks.
func (h history) branch(cond syntax.Cond) (taken history, holds bool) {
	taken, holds = h, h.test(cond)
	if h.stateless(cond) {
		taken.visits = nil
		for i, s := range h.visits {
			if h.upTo(i).test(cond) == holds {
				taken.visits = append(taken.visits, s)
			}
		}
	}
	return taken, holds
}

func (h history) params(call *syntax.Call) []string {
	return h.funcs[call.Name].Key.(*syntax.Directive).Params
}

// bindArguments returns s with the parameters of a call bound.
func (h history) bindArguments(call *syntax.Call, s scope) scope {
	for i, name := range h.params(call) {
		s = s.bind(name, h.value(call.Args[i]))
	}
	return s
}

func (h history) gatheringCall(call *syntax.Call) data {
	if h.reaches(h.funcs[call.Name], isAssign) {
		unsupported("an #assign in a call inside an expression")
	}
	body := h.modified(h.funcs[call.Name], false)
	for i, s := range h.visits {
		if !h.freshCalls || i == len(h.visits)-1 {
			body.visit(h.upTo(i).bindArguments(call, s.detached()))
		}
	}
	if r := body.read(); r.contributed {
		return r.value
	}
	return nil
}

// plainCall computes the body in the caller's place. In each visit, an argument
// with state stands for its total, and any other for its value in that visit.
func (h history) plainCall(call *syntax.Call) data {
	inside := h
	for i, name := range h.params(call) {
		argument := call.Args[i]
		var total data
		if !h.stateless(argument) {
			total = h.value(argument)
		}
		inside = inside.changed(func(visit int, s scope) scope {
			if h.stateless(argument) {
				return s.bind(name, h.upTo(visit).value(argument))
			}
			s.variables = &variable{name: name, value: total, total: true, older: s.variables}
			return s
		})
	}
	body := h.funcs[call.Name].Value.(*syntax.Value)
	for _, cond := range []syntax.Cond{body.Guard, body.Constraint} {
		if cond != nil {
			var holds bool
			if inside, holds = inside.branch(cond); !holds {
				return nil
			}
		}
	}
	return inside.value(body.Expr)
}
