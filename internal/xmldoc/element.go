package xmldoc

import (
	"fmt"
	"strings"
)

// startTag = "<" name { attribute } ( ">" | "/>" ) .
func (r *reader) startTag() {
	start := r.at
	r.accept("<")
	name := r.qualifiedName("expected element name after <")
	r.attributes = r.attributes[:0]
	for r.skipSpace(); r.err == nil && !r.sees(">") && !r.sees("/"); r.skipSpace() {
		r.attributes = append(r.attributes, r.attribute())
	}
	isEmpty := r.accept("/")
	if !r.accept(">") {
		r.unexpected("expected /> in element")
	}
	switch {
	case r.err != nil:
	case r.tree.Depth() == 0 && r.hasRoot:
		r.failAt(start, "a second root element")
	case r.tree.Depth() >= r.maxDepth:
		err := r.errorAt(start, fmt.Sprintf("elements nest more than %d deep", r.maxDepth))
		err.limit, r.err = ErrTooDeep, err
	default:
		r.openElement(name, start)
		if isEmpty {
			r.closeElement()
		}
	}
}

// attribute = name "=" ( `"` characters `"` | "'" characters "'" ) .
func (r *reader) attribute() Part {
	r.spend(NodeCost)
	start := r.at
	name := r.qualifiedName("expected attribute name in element")
	if r.skipSpace(); !r.accept("=") {
		r.unexpected("attribute name without = in element")
	}
	if r.skipSpace(); !r.accept(`"`) && !r.accept("'") {
		r.unexpected("unquoted or missing attribute value in element")
	}
	valueStart := r.at
	raw := r.through(r.source[r.at-1 : r.at])
	if i := strings.IndexByte(raw, '<'); i >= 0 {
		r.failAt(valueStart+i, "unescaped < inside quoted string")
	}
	// Line ends and tabs are read as spaces, unless references such as &#10; spell them.
	raw = strings.ReplaceAll(strings.ReplaceAll(raw, "\n", " "), "\t", " ")
	return Part{Kind: Attribute, Name: name, Value: r.characters(raw, valueStart), Markup: r.source[start:r.at], Offset: start}
}

// endTag = "</" name ">" .
func (r *reader) endTag() {
	start := r.at
	r.accept("</")
	name := r.qualifiedName("expected element name after </")
	if r.skipSpace(); !r.accept(">") {
		r.unexpected(fmt.Sprintf("invalid characters between </%.40s and >", name))
	}
	switch open := r.tree.Current(); {
	case open.kind != Element:
		r.failAt(start, "</%.40s> closes nothing", name)
	case open.name != name:
		r.failAt(start, "</%.40s> does not close <%.40s> of line %d", name, open.name, open.line)
	default:
		r.closeElement()
	}
}

// qualifiedName reads a name that has at most one colon.
func (r *reader) qualifiedName(reason string) string {
	name := r.name(reason)
	if strings.Count(name, ":") > 1 {
		r.failAt(r.at-len(name), "%s", reason)
	}
	return name
}

func (r *reader) openElement(name string, start int) {
	r.hasRoot = true
	r.declareNamespaces()
	r.add(Part{Kind: Element, Name: name, Namespace: r.namespace(prefixOf(name)), Offset: start})
	seen := map[string]bool{}
	for _, attribute := range r.attributes {
		if seen[attribute.Name] {
			r.failAt(attribute.Offset, "attribute %.40s is repeated", attribute.Name)
		}
		seen[attribute.Name] = true
		if _, declares := declaredPrefix(attribute.Name); declares {
			continue
		}
		if prefix := prefixOf(attribute.Name); prefix != "" { // the default namespace is for elements only
			attribute.Namespace = r.namespace(prefix)
		}
		r.add(attribute)
	}
}

func (r *reader) closeElement() {
	r.tree.Close(r.source[:r.at])
	for _, prefix := range r.declared[r.tree.Depth()] {
		r.namespaces[prefix] = r.namespaces[prefix][:len(r.namespaces[prefix])-1]
	}
	r.declared = r.declared[:r.tree.Depth()]
}

func (r *reader) declareNamespaces() {
	var prefixes []string
	for _, attribute := range r.attributes {
		if prefix, declares := declaredPrefix(attribute.Name); declares {
			r.namespaces[prefix] = append(r.namespaces[prefix], attribute.Value)
			prefixes = append(prefixes, prefix)
		}
	}
	r.declared = append(r.declared, prefixes)
}

func (r *reader) namespace(prefix string) string {
	uris := r.namespaces[prefix]
	if len(uris) == 0 {
		return ""
	}
	return uris[len(uris)-1]
}

// declaredPrefix returns p for the attribute xmlns:p, and "" for xmlns.
func declaredPrefix(attribute string) (prefix string, declares bool) {
	if attribute == "xmlns" {
		return "", true
	}
	prefix, declares = strings.CutPrefix(attribute, "xmlns:")
	return prefix, declares && prefix != ""
}

func prefixOf(name string) string { return name[:max(strings.IndexByte(name, ':'), 0)] }
