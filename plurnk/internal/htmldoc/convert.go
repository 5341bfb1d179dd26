package htmldoc

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/triglot/triglot/internal/xmldoc"
)

// A converter builds an xmldoc tree from the parser's, and writes its markup.
type converter struct {
	tree              *xmldoc.Builder
	out               strings.Builder
	origins           []token // of the nodes still to come
	maxDepth, maxSize int
	budget            *xmldoc.Budget
}

func (c *converter) children(parent *html.Node) error {
	for n := range parent.ChildNodes() {
		origin := c.origins[0]
		c.origins = c.origins[1:]
		var err error
		switch n.Type {
		case html.ElementNode:
			err = c.element(n, origin)
		case html.TextNode:
			c.leaf(xmldoc.Part{Kind: xmldoc.Text, Value: n.Data, Line: origin.line}, textMarkup(n))
		case html.CommentNode:
			c.leaf(xmldoc.Part{Kind: xmldoc.Comment, Value: n.Data, Line: origin.line}, "<!--"+n.Data+"-->")
		case html.DoctypeNode:
			c.out.WriteString("<!DOCTYPE " + n.Data + ">")
		}
		if err == nil && c.out.Len() > c.maxSize {
			err = ErrTooLarge
		}
		if err = cmp.Or(err, c.budget.Spend(xmldoc.NodeCost*(1+len(n.Attr)))); err != nil {
			return err
		}
	}
	return nil
}

func (c *converter) leaf(part xmldoc.Part, markup string) {
	part.Markup, part.Offset = markup, c.out.Len()
	c.tree.Add(part)
	c.out.WriteString(markup)
}

func (c *converter) element(n *html.Node, origin token) error {
	if c.tree.Depth() >= c.maxDepth {
		return xmldoc.ErrTooDeep
	}
	c.tree.Add(xmldoc.Part{
		Kind: xmldoc.Element, Name: n.Data, Namespace: namespaceOf(n), AnyCase: true,
		Offset: c.out.Len(), Line: max(origin.line, 1),
	})
	c.out.WriteString("<" + n.Data)
	c.attributes(n, origin)
	c.out.WriteString(">")
	if err := c.children(n); err != nil {
		return err
	}
	if !isVoid(n) {
		c.out.WriteString("</" + n.Data + ">")
	}
	c.tree.Close(c.out.String())
	return nil
}

func (c *converter) attributes(n *html.Node, origin token) {
	var places map[string]place
	if len(n.Attr) > 1 || strings.Contains(origin.raw, "\n") {
		places = attributePlaces(origin.raw)
	}
	placeOf := func(a html.Attribute) place { return places[strings.ToLower(nameOf(a))] }
	// The parser sorts the attributes of <a>, <b> and the like by name.
	slices.SortStableFunc(n.Attr, func(a, b html.Attribute) int { return placeOf(a).index - placeOf(b).index })
	for _, a := range n.Attr {
		c.out.WriteString(" ")
		part := xmldoc.Part{Kind: xmldoc.Attribute, Name: nameOf(a), AnyCase: true, Value: a.Val, Line: origin.line + placeOf(a).linesDown}
		c.leaf(part, part.Name+`="`+escape(a.Val, "&", "&amp;", `"`, "&quot;")+`"`)
	}
}

func nameOf(a html.Attribute) string {
	if a.Namespace != "" {
		return a.Namespace + ":" + a.Key
	}
	return a.Key
}

func namespaceOf(element *html.Node) string {
	switch element.Namespace {
	case "svg":
		return "http://www.w3.org/2000/svg"
	case "math":
		return "http://www.w3.org/1998/Math/MathML"
	}
	return "http://www.w3.org/1999/xhtml"
}

// isVoid reports whether an element never has content or an end tag.
func isVoid(element *html.Node) bool {
	switch element.DataAtom {
	case atom.Area, atom.Base, atom.Basefont, atom.Bgsound, atom.Br, atom.Col, atom.Embed, atom.Frame, atom.Hr,
		atom.Img, atom.Input, atom.Keygen, atom.Link, atom.Meta, atom.Param, atom.Source, atom.Track, atom.Wbr:
		return element.Namespace == ""
	}
	return false
}

func textMarkup(text *html.Node) string {
	switch text.Parent.DataAtom {
	case atom.Script, atom.Style, atom.Noscript, atom.Iframe, atom.Noembed, atom.Noframes, atom.Plaintext, atom.Xmp:
		if text.Parent.Namespace == "" { // their content is not markup
			return text.Data
		}
	}
	return escape(text.Data, "&", "&amp;", "<", "&lt;", ">", "&gt;")
}

// escape replaces each character of a list of pairs, and a no-break space, by its reference.
func escape(text string, pairs ...string) string {
	for pair := range slices.Chunk(pairs, 2) {
		text = strings.ReplaceAll(text, pair[0], pair[1])
	}
	return strings.ReplaceAll(text, "\u00A0", "&nbsp;")
}
