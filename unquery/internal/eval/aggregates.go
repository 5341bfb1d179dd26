package eval

import (
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

func isAggregate(name string) bool {
	return name == "count" || name == "sum" || name == "avg" || name == "min" || name == "max"
}

// aggregate compiles $count, $sum, $avg, $min or $max. Its blank is what it
// gives a formula before any visit.
func (c *compiler) aggregate(b *syntax.Builtin) template {
	if b.Name == "count" {
		return template{visit: countVisit, kind: countKind{}, blank: value.NewInt(0)}
	}
	defer swap(&c.scope.keepsCalls, false)()
	operand := c.expr(b.Args[0])
	array := c.trap(b, "$"+b.Name+" skips an array; visit its elements with a modifier, as in \"total:items[]\": \"$"+b.Name+"(qty)\"")
	if b.Name == "min" || b.Name == "max" {
		k := &extremeKind{operand: operand, array: array, isMax: b.Name == "max"}
		return template{visit: k.visit, kind: k}
	}
	text := c.trap(b, "$"+b.Name+" skips text; if it spells numbers, convert it with $number(...)")
	k := &sumKind{operand: operand, array: array, text: text, averages: b.Name == "avg"}
	if k.averages {
		return template{visit: k.visit, kind: k}
	}
	return template{visit: k.visit, kind: k, blank: value.NewInt(0)}
}

// count is the state of $count.
type count struct{ visits int64 }

func (*count) size() int { return 8 }

func countVisit(m *machine, _ *place, s state) (state, outcome) {
	n, ok := s.(*count)
	if m.spend(1); !ok {
		n = new(count)
		m.hold(n.size())
	}
	n.visits++
	return n, contributed
}

type countKind struct{ alwaysAgrees }

func (countKind) result(_ *machine, s state) (value.Value, outcome) {
	return value.NewInt(s.(*count).visits), contributed
}

func (countKind) merge(m *machine, earlier, later state) state {
	earlier.(*count).visits += later.(*count).visits
	m.held -= later.size()
	return earlier
}

func (countKind) write(w *writer, s state) { w.natural(s.(*count).visits) }

func (countKind) read(r *reader) state {
	n := &count{r.natural()}
	r.m.hold(n.size())
	return n
}

// extreme is the state of $min or $max.
type extreme struct {
	best     value.Value // a number or a string, or null
	metFloat bool
}

func (e *extreme) size() int { return 8 + e.best.Size() }

type extremeKind struct {
	alwaysAgrees
	operand expr
	isMax   bool
	array   *trap
}

func (k *extremeKind) visit(m *machine, at *place, s state) (state, outcome) {
	e, ok := s.(*extreme)
	if m.spend(1); !ok {
		e = new(extreme)
		m.hold(e.size())
	}
	v := k.operand(m, at)
	if k.beats(m, v, e.best) {
		m.hold(v.Size() - e.best.Size())
		e.best = m.keep(v)
	} else if v.Kind() == value.Array {
		m.warn(k.array)
	}
	e.metFloat = e.metFloat || v.Kind() == value.Float && !v.IsLong()
	if e.best.IsNull() {
		return e, pending
	}
	return e, contributed
}

// beats reports whether v takes the place of best. Any number beats any text.
func (k *extremeKind) beats(m *machine, v, best value.Value) bool {
	switch {
	case !v.IsNumber() && v.Kind() != value.String:
		return false
	case best.IsNull():
		return true
	case v.IsNumber() != best.IsNumber():
		return v.IsNumber()
	case k.isMax:
		return m.order(v, best) > 0
	}
	return m.order(v, best) < 0
}

func (*extremeKind) result(m *machine, s state) (value.Value, outcome) {
	e := s.(*extreme)
	if e.metFloat {
		return m.found(value.NewFloat(e.best.Float()))
	}
	return m.found(e.best)
}

func (k *extremeKind) merge(m *machine, earlier, later state) state {
	winner, loser := earlier.(*extreme), later.(*extreme)
	if k.beats(m, loser.best, winner.best) {
		winner, loser = loser, winner
	}
	winner.metFloat = winner.metFloat || loser.metFloat
	m.held -= loser.size()
	return winner
}

func (*extremeKind) write(w *writer, s state) {
	w.value(s.(*extreme).best)
	w.flag(s.(*extreme).metFloat)
}

func (*extremeKind) read(r *reader) state {
	e := &extreme{best: r.value(), metFloat: r.flag()}
	r.m.hold(e.size())
	return e
}
