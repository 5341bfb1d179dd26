package eval

// openRows finds the loops in an array. Each element starts afresh.
func (a *array) openRows(rows *Rows, at *place, _ state) {
	for i := range a.elements {
		if open := a.elements[i].openRows; open != nil {
			open(rows, at, nil)
		}
	}
}

// openRows finds the loops in an object, as a visit would but without changing a
// state. A directive that holds a loop cannot be decided yet, so the visit is
// taken to go past it.
func (o *object) openRows(rows *Rows, at *place, gathered state) {
	m := &rows.run.machine
	s, _ := gathered.(*objectState)
	d := &directiveState{make([]state, len(o.checks)), make([]state, len(o.returns)), noWinner}
	if s != nil && s.directives != nil {
		d = s.directives
	}
	before := m.saveBindings()
	defer m.unbind(before.scope)
	for _, act := range o.actions {
		switch {
		case act.role == fillsField:
			act.openUnderKey(rows, at, func(key string) state {
				if e := s.find(key); e != nil {
					return e.state
				}
				return nil
			})
		case act.role == checksLate:
			act.openUnderKey(rows, at, func(string) state { return d.checks[act.slot] })
		case act.isReturn():
			if d.winner != noWinner && d.winner != act.slot {
				continue
			}
			if act.openUnderKey(rows, at, func(string) state { return d.returns[act.slot] }); act.role == returns || d.winner == act.slot {
				return
			}
		case act.template.openRows != nil:
			if act.isFilter() {
				rows.inPlace = false // it may yet turn the document away, which must leave no trace
			}
			restore := swap(&m.nulls, false)
			act.openUnderKey(rows, at, func(string) state { return nil })
			restore()
		case !m.direct(at, act, &before):
			return
		}
	}
}

// openUnderKey finds the loops of an action, with the result key that it would have.
func (a *action) openUnderKey(rows *Rows, at *place, stateOf func(key string) state) {
	m := &rows.run.machine
	open := func(key string) {
		defer swap(&m.resultKey, key)()
		a.template.openRows(rows, at, stateOf(key))
	}
	switch {
	case a.template.openRows == nil:
	case a.role == fillsField || a.forEachKey:
		a.keys.each(m, at, open)
	default:
		open(m.resultKey)
	}
}
