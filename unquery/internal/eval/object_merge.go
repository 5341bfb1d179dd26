package eval

import "fmt"

func (o *object) agree(earlier, later state) *Obstacle {
	a, b := earlier.(*objectState), later.(*objectState)
	if x, y := a.directives, b.directives; x != nil && (x.winner != noWinner || y.winner != noWinner) {
		return o.agreeOnReturn(x, y)
	}
	for i := range b.entries {
		theirs := &b.entries[i]
		ours := a.find(theirs.key)
		switch {
		case ours == nil || isSettled(ours.state):
		case ours.field != theirs.field:
			return o.keyObstacle(theirs.key)
		default:
			if obstacle := o.fields[ours.field].template.agree(ours.state, theirs.state); obstacle != nil {
				return obstacle
			}
		}
	}
	return nil
}

func (o *object) keyObstacle(key string) *Obstacle {
	return &Obstacle{o.at.Position(), fmt.Sprintf("several members name the key %.40q, and the two runs differ on which fills it", key)}
}

func (o *object) agreeOnReturn(a, b *directiveState) *Obstacle {
	switch {
	case a.winner == noWinner || b.winner == noWinner:
		return nil
	case a.winner == b.winner:
		return o.returns[a.winner].template.agree(a.returns[a.winner], b.returns[a.winner])
	case len(o.checks) == 0 && isSettled(a.returns[a.winner]):
		return nil
	}
	first := o.returns[min(a.winner, b.winner)]
	return &Obstacle{first.at.Position(), "a #returnif took effect in one of the two runs, and another return in the other"}
}

func (o *object) merge(m *machine, earlier, later state) state {
	a, b := earlier.(*objectState), later.(*objectState)
	a.contributed = a.contributed || b.contributed
	m.held -= b.ownSize()
	if a.directives != nil {
		if o.mergeDirectives(m, a.directives, b.directives); a.directives.winner != noWinner {
			a.dropKeys(m)
			b.dropKeys(m)
			return a
		}
	}
	for i := range b.entries {
		theirs := &b.entries[i]
		ours := a.find(theirs.key)
		switch {
		case ours == nil:
			a.append(o, *theirs)
		case ours.field == theirs.field:
			ours.state = o.fields[ours.field].template.merge(m, ours.state, theirs.state)
			ours.onlyNulls = ours.onlyNulls && theirs.onlyNulls
			m.held -= theirs.size()
		default: // ours is settled
			m.held -= theirs.size() + sizeOf(theirs.state)
		}
	}
	return a
}

func (o *object) mergeDirectives(m *machine, a, b *directiveState) {
	for i, check := range o.checks {
		a.checks[i] = check.template.merge(m, a.checks[i], b.checks[i])
	}
	if a.winner == noWinner {
		a.winner = b.winner
	}
	for i, act := range o.returns {
		if i == a.winner {
			a.returns[i] = act.template.merge(m, a.returns[i], b.returns[i])
		} else {
			m.held -= sizeOf(b.returns[i])
		}
	}
}

func (o *object) write(w *writer, gathered state) {
	s := gathered.(*objectState)
	w.flag(s.contributed)
	if d := s.directives; d != nil {
		w.count(d.winner + 1)
		for i, check := range o.checks {
			check.template.write(w, d.checks[i])
		}
		for i, act := range o.returns {
			act.template.write(w, d.returns[i])
		}
	}
	w.count(len(s.entries))
	for _, e := range s.entries {
		field := o.fields[e.field]
		if w.count(field.slot); !field.keys.isConstant() {
			w.text(e.key)
		}
		w.flag(e.onlyNulls)
		field.template.write(w, e.state)
	}
}

func (o *object) read(r *reader) state {
	s := o.ready(r.m, nil)
	s.contributed = r.flag()
	if d := s.directives; d != nil {
		d.winner = r.below(len(o.returns)+1) - 1
		for i, check := range o.checks {
			d.checks[i] = check.template.read(r)
		}
		for i, act := range o.returns {
			d.returns[i] = act.template.read(r)
		}
	}
	for range r.count() {
		field := o.fields[r.below(len(o.fields))]
		key := field.keys.constant
		if !field.keys.isConstant() {
			key = r.text()
		}
		r.require(s.find(key) == nil)
		s.add(r.m, o, entry{key: key, field: int32(field.slot), onlyNulls: r.flag(), state: field.template.read(r)})
	}
	return s
}
