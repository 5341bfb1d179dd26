package unquery

import (
	"context"
	"io"

	"github.com/triglot/triglot/internal/panics"
	"github.com/triglot/triglot/internal/xmldoc"
	"github.com/triglot/triglot/unquery/internal/store"
)

// LoadXML adds a node for each element that has an identifier attribute, with
// any prefix. An identifier with no leading slash is below that of the
// enclosing node. A document with no such element becomes one node, whose
// identifier is name without its extension. On an error nothing is added.
//
// Empty segments are dropped from an identifier, and one that repeats gets a
// number: the second "/a" is "/a~2". Each is reported to the [WithWarnings] of
// [NewMemoryStore]. The markup stays as it is.
func (s *MemoryStore) LoadXML(ctx context.Context, at View, name string, r io.Reader) error {
	return s.load(ctx, at, func(l *loader) error { return l.xmlFile(name, r) })
}

// ReplaceXML is [MemoryStore.LoadXML] for a new version of a document. It also
// deletes, from the date of at on, each node that an earlier version had and
// this one lacks.
//
// The versions are matched by their identifiers, so their names may differ.
// Only where the root element has no identifier does the name count too: give
// each version the same one, so that outermost nodes can be removed as well.
func (s *MemoryStore) ReplaceXML(ctx context.Context, at View, name string, r io.Reader) (err error) {
	defer panics.Catch(&err)
	l := s.newLoader(ctx, at)
	if err := l.xmlFile(name, r); err != nil {
		return err
	}
	s.memory.Replace(l.at, name, l.revisions)
	return nil
}

// xmlLoader gathers the nodes of one XML file.
type xmlLoader struct {
	*loader
	name     string
	warnings int
}

func (l *loader) xmlFile(name string, r io.Reader) error {
	root, err := l.settings.readXML(l.ctx, name, r)
	if err != nil {
		return err
	}
	l.namer.Reserve(root)
	file, before := &xmlLoader{loader: l, name: name}, len(l.revisions)
	container := store.FileContainer(name)
	if _, isNode := store.IdentifierOf(root); isNode {
		container = "" // two such documents may share a name, such as "upload.xml"
	}
	if err := file.nodesIn(root, store.Root, container); err != nil || len(l.revisions) > before {
		return err
	}
	id, err := fileIdentifier(name)
	if err == nil {
		_, err = file.add(root, store.Root, id, container)
	}
	return err
}

// nodesIn adds the nodes among element and its descendants.
func (l *xmlLoader) nodesIn(element *xmldoc.Node, enclosing, container string) (err error) {
	if written, isNode := store.IdentifierOf(element); isNode {
		if enclosing, err = l.add(element, enclosing, written, container); err != nil {
			return err
		}
		container = enclosing
	}
	for child := range element.Elements() {
		if err := l.nodesIn(child, enclosing, container); err != nil {
			return err
		}
	}
	return nil
}

// add makes a node of element, and returns the identifier that it got.
func (l *xmlLoader) add(element *xmldoc.Node, enclosing, written, container string) (string, error) {
	id, warning, err := l.namer.Name(enclosing, written)
	if err != nil {
		return "", elementError(l.name, element, err)
	}
	if warning != "" {
		l.warn(element, warning)
	}
	l.revisions = append(l.revisions, store.Revision{ID: id, At: l.at, Element: element, Container: container})
	return id, nil
}

// maxIdentifierWarnings is for one file. Finding a column can take a pass over the file.
const maxIdentifierWarnings = 100

func (l *xmlLoader) warn(element *xmldoc.Node, message string) {
	report := l.settings.warner(l.name)
	if report == nil || l.warnings > maxIdentifierWarnings {
		return
	}
	if l.warnings++; l.warnings > maxIdentifierWarnings {
		message = "more identifiers repeat or have an empty segment from here on, and are mended in the same way"
	}
	report(element.Line(), element.Column(), message)
}
