package plurnk

import (
	"errors"
	"fmt"

	"github.com/triglot/triglot/internal/xmldoc"
	"github.com/triglot/triglot/internal/xpath"
	"github.com/triglot/triglot/plurnk/internal/htmldoc"
	"github.com/triglot/triglot/plurnk/internal/jsonpath"
	"github.com/triglot/triglot/plurnk/internal/lines"
)

func xpathSearch(x *xpath.Expr) search {
	return func(content string, found *matches) error {
		meter := func(int) error { return found.checkClock() }
		document, err := readMarkup([]byte(content), found, meter)
		if err != nil {
			return err
		}
		nodes, err := x.Select(xmldoc.View{Node: document}, meter)
		for i := 0; i < len(nodes) && err == nil; i++ {
			err = found.add(nodes[i].Value(), nodes[i].Line())
		}
		return err
	}
}

// readMarkup reads XML, or failing that an HTML page.
func readMarkup(content []byte, found *matches, meter xmldoc.Meter) (*xmldoc.Node, error) {
	maxDepth := found.limits.MaxDataDepth
	document, err := xmldoc.Parse(content, xmldoc.Options{MaxDepth: maxDepth, Meter: meter})
	fault, isNotXML := errors.AsType[*xmldoc.SyntaxError](err)
	switch {
	case !isNotXML:
		return document, err
	case htmldoc.IsPage(content): // even if it is too deep as XML, in which each <br> is left open
		document, err = htmldoc.Parse(content, maxDepth, meter)
	case !errors.Is(err, xmldoc.ErrTooDeep):
		return nil, contentError("XML", fault.Line, fault.Column, fault.Reason)
	}
	switch {
	case errors.Is(err, htmldoc.ErrParserDepth), errors.Is(err, htmldoc.ErrTooLarge):
		return nil, fmt.Errorf("%w: %w", ErrLimit, err)
	case errors.Is(err, xmldoc.ErrTooDeep):
		return nil, found.tooDeep()
	}
	return document, err
}

func jsonpathSearch(path *jsonpath.Path) search {
	return func(content string, found *matches) error {
		content = forMatching(content)
		document, err := jsonpath.Read(content, found.limits.MaxDataDepth)
		if fault, ok := errors.AsType[*jsonpath.SyntaxError](err); ok {
			return contentError("JSON", fault.Line, fault.Column, fault.Reason)
		} else if err != nil {
			return found.tooDeep()
		}
		values, err := path.Select(document, found.limits.MaxMatches, found.deadline)
		lineAt := lines.Of(content).Numberer()
		for i := 0; i < len(values) && err == nil; i++ {
			err = found.add(values[i].Text, lineAt(values[i].Offset))
		}
		return err
	}
}
