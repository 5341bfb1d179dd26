package store

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/triglot/triglot/internal/xmldoc"
)

// IdentifierOf returns the identifier attribute, with any prefix, that makes
// an element a node.
func IdentifierOf(element *xmldoc.Node) (id string, isNode bool) {
	for attribute := range element.Attributes() {
		if attribute.LocalName() == "identifier" {
			return xmldoc.View{Node: attribute}.Text(), true
		}
	}
	return "", false
}

// A Namer gives each element of one load an identifier of its own. Published
// XML, such as US legislation, often repeats an identifier or leaves a segment
// empty. The zero Namer is ready.
type Namer struct {
	given    map[string]bool
	reserved map[string]bool // written correctly by some element, so never given as a stand-in
	repeats  map[string]int  // the last n of id~n that was tried
}

// Reserve notes the identifiers that are written in full in element and below
// it. Without it, a faulty "/a//b" could take "/a/b" from an element that follows.
func (n *Namer) Reserve(element *xmldoc.Node) {
	n.prepare()
	if written, _ := IdentifierOf(element); strings.HasPrefix(written, "/") {
		if id, err := Join(Root, written); err == nil {
			n.reserved[id] = true
		}
	}
	for child := range element.Elements() {
		n.Reserve(child)
	}
}

func (n *Namer) prepare() {
	if n.given == nil {
		n.given, n.reserved, n.repeats = map[string]bool{}, map[string]bool{}, map[string]int{}
	}
}

// Name returns the identifier of an element that has written as its attribute
// and lies in the node enclosing. Empty segments are dropped, and the second
// "/a" becomes "/a~2". The warning is empty unless one of those happened.
func (n *Namer) Name(enclosing, written string) (id, warning string, err error) {
	n.prepare()
	id, err = Join(enclosing, written)
	faulty := err != nil
	if faulty {
		if id, err = joinSkippingEmpty(enclosing, written); err != nil {
			return "", "", err
		}
	}
	wanted := id
	for n.given[id] || n.reserved[id] && (faulty || id != wanted) {
		n.repeats[wanted] = max(n.repeats[wanted], 1) + 1
		id = wanted + "~" + strconv.Itoa(n.repeats[wanted])
	}
	if len(id) > MaxIDLength {
		return "", "", ErrIDTooLong
	}
	n.given[id] = true
	switch {
	case faulty:
		warning = fmt.Sprintf("the identifier %.200q has an empty segment, so this element is the node %.200q", written, id)
	case id != wanted:
		warning = fmt.Sprintf("an earlier element has the identifier %.200q, so this one is the node %.200q", wanted, id)
	}
	return id, warning, nil
}

// joinSkippingEmpty is Join, but passes over segments that are "" or ".".
func joinSkippingEmpty(base, path string) (string, error) {
	if strings.HasPrefix(path, "/") {
		base = Root
	}
	var segments []string
	for segment := range strings.SplitSeq(path, "/") {
		if segment != "" && segment != "." {
			segments = append(segments, segment)
		}
	}
	if len(segments) == 0 {
		return base, nil
	}
	return Join(base, strings.Join(segments, "/"))
}
