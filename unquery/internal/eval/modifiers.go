package eval

import (
	"slices"

	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// visits sends any number of visits to one state.
type visits struct {
	next    visitor
	state   state
	outcome outcome
}

func (v *visits) visit(m *machine, at *place) {
	m.spend(1)
	s, out := v.next(m, at, v.state)
	v.state, v.outcome = s, max(v.outcome, out)
}

func (v *visits) visitItems(m *machine, at *place) {
	element := m.push(at, step{}, value.Value{})
	for element.step.index, element.value = range at.value.Items() {
		v.visit(m, element)
	}
	m.top--
}

func (v *visits) visitMembers(m *machine, at *place, matches keyMatcher) {
	for key, member := range at.value.Members() {
		if matches(m, key) {
			v.visit(m, m.push(at, keyStep(key), member))
			m.top--
		}
	}
}

// modifiers puts a run of modifiers before next. It must be called inside chain.
func (c *compiler) modifiers(modifiers []syntax.Modifier, next visitor) visitor {
	for _, modifier := range slices.Backward(modifiers) {
		next = c.modifier(modifier, next)
	}
	return next
}

func (c *compiler) modifier(modifier syntax.Modifier, next visitor) visitor {
	switch modifier := modifier.(type) {
	case *syntax.Enter:
		return moveTo(c.route(modifier.Path), next)
	case *syntax.Elements:
		if c.rowLoops[modifier] {
			return eachRow(next)
		}
		if modifier.Path == nil {
			return eachElement(next, false)
		}
		return moveTo(c.route(modifier.Path), eachElement(next, true))
	case *syntax.Members:
		return eachMember(c.keyMatcher(modifier, modifier.Pattern), next)
	case *syntax.Descend:
		return eachDescendant(next)
	case *syntax.Where:
		return c.where(modifier.Cond, next)
	case *syntax.Union:
		return c.union(modifier, next)
	case *syntax.Switch:
		if b, ok := modifier.Document.(*syntax.Builtin); ok && b.Name == "xpath_all" {
			return c.eachMatch(b, next)
		}
		return moveTo(c.switchDocument(modifier.Document), next)
	}
	return c.storeModifier(modifier, next)
}

// route leads from one place to another, and may push any number on the way.
type route func(m *machine, at *place) *place

func moveTo(r route, next visitor) visitor {
	return func(m *machine, at *place, s state) (state, outcome) {
		m.spend(1)
		top := m.top
		s, out := next(m, r(m, at), s)
		m.top = top
		return s, out
	}
}

// eachElement is :[]. After a name, a value that is no array counts as its own element.
func eachElement(next visitor, named bool) visitor {
	return func(m *machine, at *place, s state) (state, outcome) {
		if named && at.value.Kind() != value.Array && !at.value.IsNull() {
			return next(m, at, s)
		}
		v := visits{next: next, state: s}
		v.visitItems(m, at)
		return v.state, v.outcome
	}
}

// eachMember is :{}.
func eachMember(matches keyMatcher, next visitor) visitor {
	return func(m *machine, at *place, s state) (state, outcome) {
		v := visits{next: next, state: s}
		v.visitMembers(m, at, matches)
		return v.state, v.outcome
	}
}

// eachDescendant is :**.
func eachDescendant(next visitor) visitor {
	return func(m *machine, at *place, s state) (state, outcome) {
		v := visits{next: next, state: s}
		v.visitTree(m, at)
		return v.state, v.outcome
	}
}

func (v *visits) visitTree(m *machine, at *place) {
	if v.visit(m, at); !at.value.IsContainer() {
		return
	}
	m.checkStack()
	for i, item := range at.value.Items() {
		v.visitTree(m, m.push(at, step{index: i}, item))
		m.top--
	}
	for key, member := range at.value.Members() {
		v.visitTree(m, m.push(at, keyStep(key), member))
		m.top--
	}
}

// union is :a||b.
func (c *compiler) union(union *syntax.Union, next visitor) visitor {
	var alternatives []visitor
	for _, alternative := range union.Alternatives {
		alternatives = append(alternatives, c.modifiers(alternative, next))
	}
	return func(m *machine, at *place, s state) (state, outcome) {
		v := visits{state: s}
		for _, v.next = range alternatives {
			v.visit(m, at)
		}
		return v.state, v.outcome
	}
}

// switchDocument is ->%v and ->$function(...).
func (c *compiler) switchDocument(e syntax.Expr) route {
	if b, ok := e.(*syntax.Builtin); ok && (b.Name == "file" || b.Name == "csv") {
		name, load := c.detached(b.Args[0]), fileLoader(b)
		return func(m *machine, at *place) *place {
			name := m.text(name(m, at))
			return m.pushDocument(at, load(m, name), name)
		}
	}
	evaluate := c.detached(e)
	return func(m *machine, at *place) *place {
		return m.pushDocument(at, evaluate(m, at), at.doc.name)
	}
}

// route compiles the path of a modifier.
func (c *compiler) route(path syntax.Expr) route {
	switch path := path.(type) {
	case nil:
		c.resultKeyUses++
		return func(m *machine, at *place) *place { return m.enter(at, keyStep(m.resultKey)) }
	case *syntax.Lookup:
		text := c.detached(path.Path)
		return func(m *machine, at *place) *place { return m.enterPath(at, text(m, at), true) }
	}
	steps := constantSteps(path)
	return func(m *machine, at *place) *place {
		for _, s := range steps {
			at = m.enter(at, s)
		}
		return at
	}
}

// enter pushes the place that one step leads to, whether or not anything is there.
func (m *machine) enter(at *place, s step) *place {
	if s.index == byKey {
		return m.push(at, s, m.field(at.value, s.key, true))
	}
	m.spend(1)
	return m.push(at, s, at.value.Index(s.index))
}

func constantSteps(path syntax.Expr) []step {
	switch path := path.(type) {
	case *syntax.Field:
		return append(constantSteps(path.X), keyStep(path.Name))
	case *syntax.Index:
		return append(constantSteps(path.X), step{index: int(path.Index.(*syntax.Int).Value)})
	}
	return nil
}
