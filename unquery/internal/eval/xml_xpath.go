package eval

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/triglot/triglot/internal/xmldoc"
	"github.com/triglot/triglot/internal/xpath"
	"github.com/triglot/triglot/unquery/internal/store"
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// selector runs an XPath from an element. The XPath can see all of the view.
type selector func(m *machine, from *xmldoc.Node, view xmldoc.View) []xpath.Match

func (c *compiler) selector(b *syntax.Builtin) selector {
	path, err := xpath.Compile(literalArgument(b), xpath.Limits{})
	if err != nil {
		c.refuse(b, fmt.Errorf("$%s: %w", b.Name, err))
	}
	return func(m *machine, from *xmldoc.Node, view xmldoc.View) []xpath.Match {
		matches, err := path.SelectFrom(from, view, m.meter)
		if errors.Is(err, xpath.ErrTooLong) {
			err = fmt.Errorf("%w: %w", syntax.ErrLimit, err)
		}
		m.check(b, err)
		return matches
	}
}

// surroundings returns what an XPath can see from a node's element.
func surroundings(node *store.Node, element *xmldoc.Node) xmldoc.View {
	return xmldoc.View{Node: cmp.Or(node.Within, element)}
}

// firstMatch is $xpath, and $lxpath if local.
func (c *compiler) firstMatch(b *syntax.Builtin, local bool) xmlPicker {
	selectAll := c.selector(b)
	return func(m *machine, node *store.Node, element *xmldoc.Node) xpath.Match {
		view := surroundings(node, element)
		if local {
			view = xmldoc.View{Node: element, Hide: isNode}
		}
		if matches := selectAll(m, element, view); len(matches) > 0 {
			return matches[0]
		}
		return xpath.Match{}
	}
}

// allMatches is $xpath_all in an expression. It gives each match as read does.
func (c *compiler) allMatches(b *syntax.Builtin, read func(xpath.Match) string) expr {
	selectAll := c.selector(b)
	return elementFunction(b, func(m *machine, node *store.Node, element *xmldoc.Node) value.Value {
		var all value.List
		for _, match := range selectAll(m, element, surroundings(node, element)) {
			m.reserve(itemSize)
			all.Append(m.readMatch(match, read))
			m.checked(all.Array())
		}
		return all.Array()
	})
}

// eachMatch is ->$xpath_all(...). Each match is visited as a document that holds
// its markup or text, in a copy of the node whose XML is that match alone.
func (c *compiler) eachMatch(b *syntax.Builtin, next visitor) visitor {
	selectAll := c.selector(b)
	return func(m *machine, at *place, s state) (state, outcome) {
		here := m.storeAt(b, at)
		element := m.element(b, here)
		if element == nil {
			return s, skipped
		}
		view, top := surroundings(here.Node, element), m.top
		v := visits{next: next, state: s}
		for i, match := range selectAll(m, element, view) {
			node, there := *here.Node, here
			node.XML, node.Within, there.Node = nil, view.Node, &node
			if match.Node.Kind() == xmldoc.Element {
				node.XML = store.Parsed(match.Node)
			}
			text := m.readMatch(match, xpath.Match.Value)
			root := m.pushRoot(text, document{outer: at, name: at.doc.name, store: &there})
			root.up = m.push(at, step{index: i}, text) // for $index and $path
			v.visit(m, root)
			m.top = top
		}
		return v.state, v.outcome
	}
}
