package reference

import (
	"regexp"

	"github.com/triglot/triglot/unquery/syntax"
)

// endTests records the visits to conditions that hold an aggregate.
type endTests map[syntax.Cond][]scope

func (t endTests) record(cond syntax.Cond, s scope) { t[cond] = append(t[cond], s.detached()) }

// modified is the accumulator of a member's template, behind the member's modifiers.
type modified struct {
	*run
	member *syntax.Member
	inner  accumulator
	tests  endTests

	visited bool
}

func (r *run) modified(member *syntax.Member, keepNulls bool) *modified {
	template := member.Value
	if constraintOf(member) != nil { // the object tests it
		value := *template.(*syntax.Value)
		value.Constraint, template = nil, &value
	}
	return &modified{run: r, member: member, inner: r.accumulator(template, keepNulls), tests: endTests{}}
}

func (m *modified) visit(s scope) {
	m.visited = true
	m.follow(m.member.Modifiers, s, m.tests, m.inner.visit)
}

func (m *modified) holds() bool { return m.inner.holds() || len(m.tests) > 0 }

func (m *modified) read() result {
	failed := false
	for _, modifier := range m.member.Modifiers {
		syntax.Walk(modifier, func(node syntax.Node) bool {
			if where, ok := node.(*syntax.Where); ok && hasAggregate(where.Cond) {
				failed = failed || !m.atEnd(m.tests[where.Cond]).test(where.Cond)
			}
			return true
		})
	}
	return m.inner.read().unless(m.visited && failed)
}

// follow calls visit for each visit that a chain of modifiers makes of s.
func (r *run) follow(chain []syntax.Modifier, s scope, tests endTests, visit func(scope)) {
	if len(chain) == 0 {
		visit(s)
		return
	}
	switch m := chain[0].(type) {
	case *syntax.Union:
		for _, alternative := range m.Alternatives {
			r.follow(alternative, s, tests, visit)
		}
	case *syntax.Where:
		if hasAggregate(m.Cond) {
			tests.record(m.Cond, s)
		} else if !r.afresh(s).test(m.Cond) {
			return
		}
		r.follow(chain[1:], s, tests, visit)
	default:
		for _, p := range r.places(m, s) {
			r.follow(chain[1:], s.at(p), tests, visit)
		}
	}
}

func (r *run) places(modifier syntax.Modifier, s scope) (places []place) {
	switch m := modifier.(type) {
	case *syntax.Enter:
		if m.Path == nil {
			return []place{s.down(step{key: s.resultKey, isKey: true})}
		}
		return []place{r.enter(m.Path, s)}
	case *syntax.Elements:
		p := r.enter(m.Path, s)
		if is[[]data](p.context()) {
			return p.children()
		} else if m.Path != nil && p.context() != nil {
			return []place{p}
		}
	case *syntax.Members:
		for _, key := range matchingKeys(s.context(), m.Pattern) {
			places = append(places, s.down(step{key: key, isKey: true}))
		}
	case *syntax.Descend:
		places = []place{s.place}
		for _, child := range s.children() {
			places = append(places, r.places(m, s.at(child))...)
		}
	case *syntax.Switch:
		return []place{{document: r.afresh(s).value(m.Document), outside: &s.place}}
	default:
		unsupported(syntax.Format(m))
	}
	return places
}

func (r *run) enter(path syntax.Expr, s scope) place {
	p := s.place
	switch path := path.(type) {
	case *syntax.Field:
		p = r.enter(path.X, s).down(step{key: path.Name, isKey: true})
	case *syntax.Index:
		p = r.enter(path.X, s).down(step{index: int(path.Index.(*syntax.Int).Value)})
	case *syntax.Lookup:
		for _, key := range keysIn(r.afresh(s).value(path.Path)) {
			p = p.down(step{key: key, isKey: true})
		}
	}
	return p
}

func matchingKeys(v data, pattern string) (keys []string) {
	fields, _ := v.(record)
	for _, f := range fields {
		if pattern == "" || matches(f.name, pattern) {
			keys = append(keys, f.name)
		}
	}
	return keys
}

func matches(text, pattern string) bool {
	matched, err := regexp.MatchString("^(?:"+pattern+")$", text)
	if err != nil {
		unsupported(err)
	}
	return matched
}
