package xmldoc

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/triglot/triglot/internal/textenc"
)

const defaultDepth = 1000

// NodeCost is the steps that building a node counts as, so that a meter bounds
// the memory of the tree too.
const NodeCost = 64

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
	r := &reader{
		source: source, at: declarationEnd(source), line: 1, tree: NewBuilder(),
		maxDepth: cmp.Or(options.MaxDepth, defaultDepth), budget: Budget{Meter: options.Meter},
		namespaces: map[string][]string{"xml": {"http://www.w3.org/XML/1998/namespace"}},
	}
	r.document()
	if r.err == nil {
		r.err = r.budget.Settle()
	}
	if r.err != nil {
		return nil, r.err
	}
	return r.tree.Close(source), nil
}

// A reader has one method for each production of XML's grammar. It keeps only
// the first error, and every loop ends once there is one.
type reader struct {
	source   string
	at       int // the offset of what is still to be read
	tree     *Builder
	maxDepth int
	budget   Budget
	err      error

	hasRoot    bool
	entities   map[string]string   // nil until the DOCTYPE is read
	namespaces map[string][]string // for each prefix, its URIs, the innermost last
	declared   [][]string          // for each open element, the prefixes that it declares
	attributes []Part              // reused from tag to tag

	line, lineAt int // line is that of the offset lineAt
}

// declarationEnd returns the offset after the XML declaration, if there is one.
// decode has already taken from it all that matters.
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

// document = { text | startTag | endTag | comment | instruction | doctype } .
func (r *reader) document() {
	for r.at < len(r.source) && r.err == nil {
		switch {
		case r.seesText():
			r.text()
		case r.sees("</"):
			r.endTag()
		case r.sees("<!--"):
			r.comment()
		case r.sees("<!"):
			r.doctype()
		case r.sees("<?"):
			r.instruction()
		default:
			r.startTag()
		}
	}
	if unclosed := r.tree.Current(); unclosed.kind == Element {
		r.failAt(unclosed.offset, "<%.40s> is never closed", unclosed.name)
	} else if !r.hasRoot {
		r.failAt(len(r.source), "no root element")
	}
}

// comment = "<!--" characters "-->" .
func (r *reader) comment() {
	start := r.at
	r.accept("<!--")
	value := r.through("--")
	if !r.accept(">") {
		r.unexpected(`invalid sequence "--" not allowed in comments`)
	}
	r.add(Part{Kind: Comment, Value: value, Markup: r.source[start:r.at], Offset: start})
}

// instruction = "<?" name characters "?>" .
func (r *reader) instruction() {
	start := r.at
	r.accept("<?")
	target := r.name("expected target name after <?")
	r.skipSpace()
	value := r.through("?>")
	if strings.EqualFold(target, "xml") {
		r.failAt(start, "the XML declaration must come first")
	}
	r.add(Part{Kind: Instruction, Name: target, Value: value, Markup: r.source[start:r.at], Offset: start})
}

// add must be called in document order, since it counts lines as it goes.
func (r *reader) add(part Part) {
	r.line += strings.Count(r.source[r.lineAt:part.Offset], "\n")
	r.lineAt, part.Line = part.Offset, r.line
	r.tree.Add(part)
	if part.Kind != Attribute { // which is paid for as soon as it is read
		r.spend(NodeCost)
	}
}

func (r *reader) spend(steps int) {
	if r.err == nil {
		r.err = r.budget.Spend(steps)
	}
}

func (r *reader) sees(prefix string) bool { return strings.HasPrefix(r.source[r.at:], prefix) }

func (r *reader) accept(prefix string) bool {
	if !r.sees(prefix) {
		return false
	}
	r.at += len(prefix)
	return true
}

func (r *reader) skipSpace() {
	for r.at < len(r.source) && strings.IndexByte(Spaces, r.source[r.at]) >= 0 {
		r.at++
	}
}

// through reads up to and including end, and returns what came before it.
func (r *reader) through(end string) string {
	before, after, found := strings.Cut(r.source[r.at:], end)
	if r.at = len(r.source) - len(after); !found {
		r.unexpected("")
	}
	return before
}

// name reads a name with any colons in it, or fails with a reason.
func (r *reader) name(reason string) string {
	start := r.at
	if r.at += nameLength(r.source[start:], true); r.at == start {
		r.unexpected(reason)
	}
	return r.source[start:r.at]
}

// unexpected fails at what is to be read next.
func (r *reader) unexpected(reason string) {
	if r.at == len(r.source) {
		r.failAt(r.at-1, "unexpected end of input")
	}
	r.failAt(r.at, "%s", reason)
}

func (r *reader) failAt(offset int, format string, args ...any) {
	if r.err == nil {
		r.err = r.errorAt(offset, fmt.Sprintf(format, args...))
	}
}

func (r *reader) errorAt(offset int, reason string) *SyntaxError {
	line, column := textenc.Position([]byte(r.source), offset)
	return &SyntaxError{Line: line, Column: column, Reason: reason}
}
