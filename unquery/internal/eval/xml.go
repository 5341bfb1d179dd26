package eval

import (
	"errors"
	"iter"
	"strings"

	"github.com/triglot/triglot/internal/xmldoc"
	"github.com/triglot/triglot/internal/xpath"
	"github.com/triglot/triglot/unquery/internal/store"
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// xmlPicker finds a part of a node's element. A match with no Node is none.
type xmlPicker func(m *machine, node *store.Node, element *xmldoc.Node) xpath.Match

// xmlFunction compiles a function of the current node's XML, or returns nil.
func (c *compiler) xmlFunction(b *syntax.Builtin) expr {
	switch b.Name {
	case "node":
		return elementFunction(b, func(_ *machine, _ *store.Node, element *xmldoc.Node) value.Value {
			return value.BorrowString(element.Name())
		})
	case "in_filter":
		return inFilter(b)
	case "text":
		return c.xmlText(b)
	}
	return c.xmlPart(b, xpath.Match.Value)
}

// element returns the current node's element, or nil.
func (m *machine) element(use syntax.Node, here StorePlace) *xmldoc.Node {
	if m.spend(1); here.Node == nil || here.Node.XML == nil {
		return nil
	}
	element, err := here.Node.XML(m.meter)
	m.check(use, err)
	return element
}

func elementFunction(b *syntax.Builtin, f func(*machine, *store.Node, *xmldoc.Node) value.Value) expr {
	return func(m *machine, at *place) value.Value {
		here := m.storeAt(b, at)
		if element := m.element(b, here); element != nil {
			return f(m, here.Node, element)
		}
		return value.Value{}
	}
}

func inFilter(b *syntax.Builtin) expr {
	return func(m *machine, at *place) value.Value {
		here := m.storeAt(b, at)
		element := m.element(b, here)
		if element == nil {
			return value.NewBool(false)
		}
		holds, err := m.storeReader(b, here).InFilter(literalArgument(b), element.Name())
		m.check(b, err)
		return value.NewBool(holds)
	}
}

func literalArgument(b *syntax.Builtin) string { return b.Args[0].(*syntax.String).Value }

// xmlPart compiles a function that picks a part of the element and gives it as
// read does. It returns nil for any other function.
func (c *compiler) xmlPart(b *syntax.Builtin, read func(xpath.Match) string) expr {
	if b.Name == "xpath_all" {
		return c.allMatches(b, read)
	}
	pick := c.xmlPicker(b)
	if pick == nil {
		return nil
	}
	return elementFunction(b, func(m *machine, node *store.Node, element *xmldoc.Node) value.Value {
		match := pick(m, node, element)
		if match.Node == nil {
			return value.Value{}
		}
		return m.readMatch(match, read)
	})
}

func (m *machine) readMatch(match xpath.Match, read func(xpath.Match) string) value.Value {
	text := read(match)
	m.spend(match.Node.Size() / bytesReadPerStep)
	m.reserve(len(text))
	return value.BorrowString(text) // so that a result never holds on to a document
}

func (c *compiler) xmlPicker(b *syntax.Builtin) xmlPicker {
	switch b.Name {
	case "xml":
		return whole(nil)
	case "xml_no_children":
		return whole(isNode)
	case "xpath":
		return c.firstMatch(b, false)
	case "lxpath":
		return c.firstMatch(b, true)
	case "attr":
		return func(m *machine, _ *store.Node, element *xmldoc.Node) xpath.Match {
			return m.firstNamed(literalArgument(b), element.Attributes())
		}
	case "child":
		return func(m *machine, _ *store.Node, element *xmldoc.Node) xpath.Match {
			return m.firstNamed(literalArgument(b), element.Elements())
		}
	}
	return nil
}

func isNode(element *xmldoc.Node) bool {
	_, found := store.IdentifierOf(element)
	return found
}

func whole(hide func(*xmldoc.Node) bool) xmlPicker {
	return func(_ *machine, _ *store.Node, element *xmldoc.Node) xpath.Match {
		return xpath.Match{View: xmldoc.View{Node: element, Hide: hide}}
	}
}

// firstNamed prefers the name as it is written. Failing that, a name with no
// prefix stands for that name with any prefix.
func (m *machine) firstNamed(name string, nodes iter.Seq[*xmldoc.Node]) (match xpath.Match) {
	for node := range nodes {
		m.spend(1 + len(node.Name())/bytesReadPerStep)
		if node.Name() == name {
			match.Node = node
			break
		}
		if match.Node == nil && node.LocalName() == name {
			match.Node = node
		}
	}
	return match
}

// xmlText is $text. Markup that has been through a variable or a field is
// parsed again, and text that is not markup is its own text.
func (c *compiler) xmlText(b *syntax.Builtin) expr {
	if inner, ok := b.Args[0].(*syntax.Builtin); ok {
		if direct := c.xmlPart(inner, xpath.Match.Text); direct != nil {
			return direct
		}
	}
	markup := c.expr(b.Args[0])
	return func(m *machine, at *place) value.Value {
		v := markup(m, at)
		if v.IsNull() || v.IsContainer() {
			return value.Value{}
		}
		return value.BorrowString(m.textInside(b, m.text(v)))
	}
}

func (m *machine) textInside(use syntax.Node, markup string) string {
	if !strings.HasPrefix(strings.TrimSpace(markup), "<") {
		return markup
	}
	m.reserve(len(markup))
	parsed, err := xmldoc.Parse([]byte(markup), xmldoc.Options{MaxDepth: m.Limits.MaxDataDepth, Meter: m.meter})
	if errors.Is(err, xmldoc.ErrTooDeep) {
		err = LimitError("XML is nested too deeply", "MaxDataDepth", m.Limits.MaxDataDepth)
	}
	if _, isNotXML := errors.AsType[*xmldoc.SyntaxError](err); isNotXML {
		return markup
	}
	m.check(use, err)
	return xmldoc.View{Node: parsed}.Text()
}
