package eval

import (
	"slices"
	"strings"

	"github.com/triglot/triglot/unquery/internal/store"
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// storeModifier compiles an arrow that works on the store.
func (c *compiler) storeModifier(modifier syntax.Modifier, next visitor) visitor {
	c.program.callsHost = true
	switch modifier := modifier.(type) {
	case *syntax.Nodes:
		return c.nodes(modifier, next)
	case *syntax.Each:
		return c.eachNode(modifier, next)
	case *syntax.AsOf:
		return c.changeView(modifier, modifier.Date, setDate, next)
	default:
		return c.changeView(modifier, modifier.(*syntax.OnBranch).Branch, setBranch, next)
	}
}

// nodes is an arrow with an identifier expression. Outside any node, a
// relative one starts at the store's root.
func (c *compiler) nodes(arrow *syntax.Nodes, next visitor) visitor {
	steps := c.identifierSteps(arrow.Steps)
	return func(m *machine, at *place, s state) (state, outcome) {
		here, from := m.storeAt(arrow, at), store.Root
		if !arrow.Absolute && here.Node != nil && here.Node.ID != "" {
			from = here.Node.ID
		}
		v := visits{next: next, state: s}
		m.check(arrow, m.storeReader(arrow, here).Walk(from, steps(m, at), v.nodeVisitor(m, at, here)))
		return v.state, v.outcome
	}
}

func (c *compiler) identifierSteps(written []*syntax.Step) func(*machine, *place) []store.Step {
	steps, segments := make([]store.Step, len(written)), make([]expr, len(written))
	for i, step := range written {
		if steps[i].Kind = step.Kind; step.Kind == syntax.StepSegment {
			segments[i] = c.detached(step.Segment)
		}
	}
	return func(m *machine, at *place) []store.Step {
		m.spend(len(steps))
		filled := slices.Clone(steps)
		for i, segment := range segments {
			if segment != nil {
				filled[i].Segment = m.text(segment(m, at))
			}
			// Only a first segment that the template spells out can start at the root.
			if _, isSpelt := written[i].Segment.(*syntax.String); i > 0 || !isSpelt {
				filled[i].Segment = strings.TrimLeft(filled[i].Segment, "/")
			}
		}
		return filled
	}
}

// eachNode is ->$each(e) and the legacy ->field.
func (c *compiler) eachNode(arrow *syntax.Each, next visitor) visitor {
	identifiers := c.detached(arrow.Identifiers)
	return func(m *machine, at *place, s state) (state, outcome) {
		here, v := m.storeAt(arrow, at), visits{next: next, state: s}
		reader, visit := m.storeReader(arrow, here), v.nodeVisitor(m, at, here)
		list := identifiers(m, at)
		if list.Kind() != value.Array {
			list = value.NewArray([]value.Value{list})
		}
		for _, id := range list.Items() {
			if text := m.text(id); id.Kind() == value.String {
				m.check(arrow, reader.Walk(store.Root, []store.Step{{Kind: syntax.StepSegment, Segment: text}}, visit))
			}
		}
		return v.state, v.outcome
	}
}

// nodeVisitor visits each node that it is given as a document with an empty path.
func (v *visits) nodeVisitor(m *machine, at *place, here StorePlace) func(*store.Node) error {
	return func(node *store.Node) error {
		m.checkStack()
		there := &StorePlace{Source: here.Source, View: here.View, Node: node, Stored: true}
		v.visit(m, m.pushRoot(node.Data, document{outer: at, name: at.doc.name, store: there}))
		m.top--
		return nil
	}
}
