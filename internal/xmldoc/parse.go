package xmldoc

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/triglot/triglot/internal/textenc"
)

const (
	defaultDepth = 1000
	// nodeCost is the steps that building a node counts as, so that a budget
	// bounds the memory of the tree too.
	nodeCost = 63
)

// Options say how to read a document.
type Options struct {
	MaxDepth int              // how deeply elements may nest; 0 means 1000
	CodePage textenc.CodePage // for text that is not Unicode and declares nothing
	Meter    Meter            // may be nil
}

// Parse reads one document and returns its document node. The error is a
// *[SyntaxError], or the meter's. Nothing outside src is ever read. A prefix
// that is not declared is allowed, so that a part of a document can be read.
func Parse(src []byte, options Options) (*Node, error) {
	source, err := decode(src, options.CodePage)
	if err != nil {
		return nil, err
	}
	if options.MaxDepth == 0 {
		options.MaxDepth = defaultDepth
	}
	document := &Node{kind: Document, markup: source, line: 1}
	r := &reader{
		source: source, maxDepth: options.MaxDepth, budget: Budget{Meter: options.Meter},
		open: []openNode{{node: document}}, line: 1,
		namespaces: map[string][]string{"xml": {"http://www.w3.org/XML/1998/namespace"}},
	}
	if err := r.read(); err != nil {
		return nil, err
	}
	return document, r.budget.Settle()
}

// A reader builds the tree from the tokens of encoding/xml, and makes the
// checks that the tokenizer leaves out.
type reader struct {
	source     string
	decoder    *xml.Decoder
	maxDepth   int
	budget     Budget
	open       []openNode          // the document, then each element not yet closed
	namespaces map[string][]string // for each prefix, its bindings, the innermost last
	nodes      int32
	hasRoot    bool
	hasDoctype bool

	start, end int // of the current token
	line       int // the line at offset counted
	counted    int

	text      []byte // character data that has no node yet
	textStart int
}

type openNode struct {
	node, lastChild *Node
	declared        []string // the prefixes that it binds
}

func (r *reader) read() error {
	base := declarationEnd(r.source)
	r.decoder = xml.NewDecoder(strings.NewReader(r.source[base:]))
	r.end = base
	for {
		if err := r.budget.Spend(nodeCost * attributesAhead(r.source[r.end:])); err != nil {
			return err
		}
		token, err := r.decoder.RawToken()
		r.start, r.end = r.end, base+int(r.decoder.InputOffset())
		switch {
		case err == io.EOF: //nolint:errorlint // a wrapped EOF is a failure
			return r.finish()
		case err != nil:
			return r.tokenError(err)
		}
		if err := r.token(token); err != nil {
			return err
		}
		if err := r.budget.Spend(1); err != nil {
			return err
		}
	}
}

// attributesAhead counts the attributes of a very long start tag, so that they
// can be paid for before encoding/xml gathers them all. Otherwise it returns 0.
func attributesAhead(text string) (count int) {
	const long = 64 << 10
	if len(text) < long || text[0] != '<' || text[1] == '!' || text[1] == '?' || strings.IndexByte(text[1:long], '<') >= 0 {
		return 0
	}
	for ; ; count++ {
		i := strings.IndexAny(text, `"'>`)
		if i < 0 || text[i] == '>' {
			return count
		}
		_, text, _ = strings.Cut(text[i+1:], text[i:i+1])
	}
}

// declarationEnd returns the offset after the XML declaration, which decode
// has dealt with and which encoding/xml refuses for most versions and encodings.
func declarationEnd(source string) int {
	rest, found := strings.CutPrefix(strings.TrimLeft(source, Spaces), "<?xml")
	if !found || strings.IndexAny(rest, Spaces) != 0 {
		return 0
	}
	if _, rest, found = strings.Cut(rest, "?>"); !found {
		return 0
	}
	return len(source) - len(rest)
}

func (r *reader) token(token xml.Token) error {
	if data, isText := token.(xml.CharData); isText {
		return r.characters(data)
	}
	r.flushText()
	switch token := token.(type) {
	case xml.StartElement:
		return r.startElement(token)
	case xml.EndElement:
		return r.endElement(qualified(token.Name))
	case xml.Comment:
		r.add(Comment, r.start, r.end).value = string(token)
	case xml.ProcInst:
		if strings.EqualFold(token.Target, "xml") {
			return r.errorAt(r.start, "the XML declaration must come first")
		}
		node := r.add(Instruction, r.start, r.end)
		node.name, node.value = token.Target, string(token.Inst)
	case xml.Directive:
		return r.doctype(string(token))
	}
	return nil
}

// characters gathers adjacent text and CDATA sections, which are one node.
func (r *reader) characters(data []byte) error {
	if len(r.open) == 1 {
		return r.checkBlank()
	}
	if len(r.text) == 0 {
		r.textStart = r.start
	}
	r.text = append(r.text, data...)
	return nil
}

func (r *reader) checkBlank() error {
	if stray := strings.TrimLeft(r.source[r.start:r.end], Spaces); stray != "" {
		return r.errorAt(r.end-len(stray), "text outside the root element")
	}
	return nil
}

func (r *reader) flushText() {
	if len(r.text) == 0 {
		return
	}
	node := r.add(Text, r.textStart, r.start)
	if node.value = node.markup; node.value != string(r.text) {
		node.value = string(r.text)
	}
	r.text = r.text[:0]
}

func (r *reader) doctype(directive string) error {
	if r.hasRoot || r.hasDoctype || !strings.HasPrefix(strings.ToUpper(directive), "DOCTYPE") {
		return r.errorAt(r.start, "unexpected <! declaration")
	}
	r.hasDoctype = true
	r.decoder.Entity = plainEntities(directive)
	if expandsTooFar(r.source, r.decoder.Entity) {
		return r.errorAt(r.start, "the entities expand to many times the size of the document")
	}
	return nil
}

func (r *reader) finish() error {
	if len(r.open) > 1 {
		unclosed := r.open[len(r.open)-1].node
		return r.errorAt(unclosed.offset, "<%.40s> is never closed", unclosed.name)
	}
	if !r.hasRoot {
		return r.errorAt(len(r.source), "no root element")
	}
	return nil
}

// add appends a child to the innermost open node.
func (r *reader) add(kind Kind, start, end int) *Node {
	parent := &r.open[len(r.open)-1]
	node := r.newNode(kind, parent.node, start, end)
	if node.previous = parent.lastChild; node.previous == nil {
		parent.node.firstChild = node
	} else {
		node.previous.next = node
	}
	parent.lastChild = node
	return node
}

// newNode must be called in document order, since it counts lines as it goes.
func (r *reader) newNode(kind Kind, parent *Node, start, end int) *Node {
	r.line += strings.Count(r.source[r.counted:start], "\n")
	r.counted = start
	r.budget.unpaid += nodeCost
	r.nodes++
	return &Node{order: r.nodes, kind: kind, parent: parent, markup: r.source[start:end], offset: start, line: int32(r.line)}
}

func (r *reader) tokenError(err error) error {
	if len(r.open) == 1 && r.source[r.start] != '<' {
		if stray := r.checkBlank(); stray != nil {
			return stray
		}
	}
	reason := strings.TrimPrefix(err.Error(), "xml: ")
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		reason = strings.Replace(syntax.Msg, "EOF", "end of input", 1)
	}
	if entity, ok := strings.CutPrefix(reason, "invalid character entity "); ok {
		at := max(strings.LastIndexByte(r.source[:r.end], '&'), r.start)
		if !strings.HasSuffix(entity, ";") {
			return r.errorAt(at, "a bare & must be written &amp;")
		}
		return r.errorAt(at, "unknown entity %.40s (only entities declared in the document as plain text are read)", entity)
	}
	return r.errorAt(max(r.end-1, r.start), "%.120s", reason)
}

func (r *reader) errorAt(offset int, format string, args ...any) *SyntaxError {
	line, column := textenc.Position([]byte(r.source), offset)
	return &SyntaxError{Line: line, Column: column, Reason: fmt.Sprintf(format, args...)}
}
