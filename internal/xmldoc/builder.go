package xmldoc

// A Builder makes a tree from nodes that are given in document order.
type Builder struct {
	open  []openNode // the document, then each element that is not yet closed
	count int32
}

type openNode struct{ node, lastChild, lastAttribute *Node }

// A Part describes a node to a [Builder].
type Part struct {
	Kind      Kind
	Name      string
	Namespace string
	AnyCase   bool   // the name is the same in any letter case, as in HTML
	Value     string // of anything but an element
	Markup    string // of anything but an element, which gets its own from Close
	Offset    int    // of the markup in the document's
	Line      int
}

// NewBuilder starts a document.
func NewBuilder() *Builder {
	return &Builder{open: []openNode{{node: &Node{kind: Document, line: 1}}}}
}

// Current returns the innermost open element, or else the document.
func (b *Builder) Current() *Node { return b.open[len(b.open)-1].node }

// Depth returns how many elements are open.
func (b *Builder) Depth() int { return len(b.open) - 1 }

// Add gives the current node a child or an attribute. A child that is an
// element becomes the current node, until Close.
func (b *Builder) Add(part Part) {
	parent := &b.open[len(b.open)-1]
	b.count++
	node := &Node{
		parent: parent.node, kind: part.Kind, name: part.Name, namespace: part.Namespace, anyCase: part.AnyCase,
		value: part.Value, markup: part.Markup, offset: part.Offset, line: int32(part.Line), order: b.count,
	}
	first, last := &parent.node.firstChild, &parent.lastChild
	if part.Kind == Attribute {
		first, last = &parent.node.firstAttribute, &parent.lastAttribute
	}
	if node.previous = *last; node.previous == nil {
		*first = node
	} else {
		node.previous.next = node
	}
	*last = node
	if part.Kind == Element {
		b.open = append(b.open, openNode{node: node})
	}
}

// Close ends the current node and returns it. The text is the document's markup
// from its beginning to the end of that node.
func (b *Builder) Close(text string) *Node {
	node := b.Current()
	node.markup = text[node.offset:]
	b.open = b.open[:len(b.open)-1]
	return node
}
