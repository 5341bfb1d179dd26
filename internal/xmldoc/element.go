package xmldoc

import (
	"encoding/xml"
	"strings"
)

func (r *reader) startElement(tag xml.StartElement) error {
	if len(r.open) == 1 && r.hasRoot {
		return r.errorAt(r.start, "a second root element")
	}
	if len(r.open) > r.maxDepth {
		err := r.errorAt(r.start, "elements nest more than %d deep", r.maxDepth)
		err.limit = ErrTooDeep
		return err
	}
	r.hasRoot = true
	element := r.add(Element, r.start, r.end)
	r.open = append(r.open, openNode{node: element, declared: r.declare(tag.Attr)})
	element.name = element.markup[1 : 1+strings.IndexAny(element.markup[1:], Spaces+"/>")]
	element.namespace = r.namespace(tag.Name.Space)
	return r.attributes(element, tag.Attr)
}

func (r *reader) endElement(name string) error {
	if len(r.open) == 1 {
		return r.errorAt(r.start, "</%.40s> closes nothing", name)
	}
	closed := r.open[len(r.open)-1]
	if closed.node.name != name {
		return r.errorAt(r.start, "</%.40s> does not close <%.40s> of line %d", name, closed.node.name, closed.node.line)
	}
	for _, prefix := range closed.declared {
		r.namespaces[prefix] = r.namespaces[prefix][:len(r.namespaces[prefix])-1]
	}
	closed.node.markup = r.source[closed.node.offset:r.end]
	r.open = r.open[:len(r.open)-1]
	return nil
}

func (r *reader) attributes(element *Node, attributes []xml.Attr) error {
	seen := map[xml.Name]bool{}
	link := &element.firstAttribute
	end := r.start + len("<") + len(element.name)
	for _, attribute := range attributes {
		var start int
		start, end = r.attributeSpan(end)
		if seen[attribute.Name] {
			return r.errorAt(start, "attribute %.40s is repeated", qualified(attribute.Name))
		}
		seen[attribute.Name] = true
		if _, declares := declaredPrefix(attribute.Name); declares {
			continue
		}
		node := r.newNode(Attribute, element, start, end)
		node.name, node.value = qualified(attribute.Name), attribute.Value
		// Line ends and tabs read as spaces, unless character references spell them.
		if strings.ContainsAny(node.markup, "\n\t") && !strings.Contains(node.markup, "&#") {
			node.value = strings.ReplaceAll(strings.ReplaceAll(node.value, "\n", " "), "\t", " ")
		}
		if attribute.Name.Space != "" {
			node.namespace = r.namespace(attribute.Name.Space)
		}
		*link, link = node, &node.next
	}
	return nil
}

// attributeSpan locates the next attribute of a tag that is known to be sound.
func (r *reader) attributeSpan(from int) (start, end int) {
	start = len(r.source) - len(strings.TrimLeft(r.source[from:], Spaces))
	quote := start + strings.IndexAny(r.source[start:], `"'`)
	return start, quote + 1 + strings.IndexByte(r.source[quote+1:], r.source[quote]) + 1
}

// declare binds the namespaces among attributes and returns their prefixes.
func (r *reader) declare(attributes []xml.Attr) (prefixes []string) {
	for _, attribute := range attributes {
		if prefix, declares := declaredPrefix(attribute.Name); declares {
			r.namespaces[prefix] = append(r.namespaces[prefix], attribute.Value)
			prefixes = append(prefixes, prefix)
		}
	}
	return prefixes
}

func (r *reader) namespace(prefix string) string {
	bindings := r.namespaces[prefix]
	if len(bindings) == 0 {
		return ""
	}
	return bindings[len(bindings)-1]
}

func declaredPrefix(name xml.Name) (prefix string, declares bool) {
	if name.Space == "xmlns" {
		return name.Local, true
	}
	return "", name == xml.Name{Local: "xmlns"}
}

func qualified(name xml.Name) string {
	if name.Space == "" {
		return name.Local
	}
	return name.Space + ":" + name.Local
}
