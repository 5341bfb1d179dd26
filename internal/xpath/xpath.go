// Package xpath runs XPath 1.0 on the trees of package xmldoc. It is safe on
// untrusted expressions.
//
// Take //book[price < 10]/title. The scanner (scan.go) cuts it into tokens, and
// the parser (parse.go, parse_path.go) builds a tree (tree.go): a path of two
// steps, the first with one predicate. XPath has four types of value, and the
// parser knows the type of every expression, so a tree cannot fail on types
// when it runs. antchfx/xpath then validates the same text, and plays no other
// part: its evaluator cannot be interrupted, miscounts positions such as that
// of //a[@x][1], and loses document order.
//
// The evaluator (eval.go) takes the steps in turn (path.go). A step walks an
// axis, which is a direction such as child or ancestor (axis.go), from each
// node that the step before it selected. It keeps the nodes that have the right
// name and satisfy the predicates, here the books for which price < 10 is true.
//
// The functions (functions.go) are those of XPath 1.0 less id and lang, with
// ends-with, lower-case and matches added. There are no variables and no
// namespace axis. A name matches as the document spells it, prefix included, so
// a name with no prefix matches in the default namespace.
package xpath

import (
	"errors"
	"strings"

	antchfx "github.com/antchfx/xpath"

	"github.com/triglot/triglot/internal/xmldoc"
)

// The limits that an XPath can exceed.
var (
	ErrTooDeep = errors.New("nested too deeply")
	ErrTooLong = errors.New("too long")
)

// An Error says why an XPath was refused, or why it failed as it ran.
type Error struct {
	Offset int // in bytes from the start of the XPath
	Reason string
	limit  error
}

func (e *Error) Error() string { return e.Reason }

// Unwrap returns [ErrTooDeep] or [ErrTooLong] if a limit was exceeded.
func (e *Error) Unwrap() error { return e.limit }

// Limits bound the text of an XPath.
type Limits struct {
	Length int // in bytes; 0 means 4096
	Depth  int // of brackets and parentheses; 0 means 32
}

// An Expr is a compiled XPath. It is safe for concurrent use.
type Expr struct {
	root            expr
	concatArguments int // of all its calls of concat together
}

// Check returns the error that [Compile] would, and is far cheaper.
func Check(source string, limits Limits) error {
	// What the parser accepts, antchfx/xpath refuses only for its size: a number
	// of 309 digits, or hundreds of steps. FuzzXPath holds the two together.
	const short = 120
	if len(source) > short {
		_, err := Compile(source, limits)
		return err
	}
	p := parser{scanner: scanner{source: source}, checkOnly: true}
	_, err := p.parse(limits)
	return err
}

// Compile parses and validates an XPath. The error is an *[Error].
func Compile(source string, limits Limits) (*Expr, error) {
	p := parser{scanner: scanner{source: source}}
	root, err := p.parse(limits)
	if err == nil && !p.beyondLibrary {
		err = validate(source)
	}
	if err != nil {
		return nil, err
	}
	return &Expr{root: root, concatArguments: p.concatArguments}, nil
}

func validate(source string) error {
	switch _, err := antchfx.Compile(source); {
	case err == nil:
		return nil
	case strings.Contains(err.Error(), "is too complex"):
		return &Error{Reason: tooManyTokens, limit: ErrTooLong}
	}
	return &Error{Reason: "holds a name or number that is not supported"}
}

// A Match is a node that an XPath selected. An XPath that computes a number,
// string or boolean has one match: a text node on line 0.
type Match struct{ xmldoc.View }

// Value returns an element's markup, or the text of anything else.
func (m Match) Value() string {
	if kind := m.Node.Kind(); kind == xmldoc.Element || kind == xmldoc.Document {
		return m.Markup()
	}
	return m.Text()
}

// Line returns the line on which the match starts, from 1.
func (m Match) Line() int { return m.Node.Line() }

// Select returns all the matches in document order, each once. Relative paths
// start at the view's node, and nothing outside the view can be reached: an
// element is read as if it were the root element of a document.
//
// The error is the meter's or an *[Error]. An XPath can take polynomial time, so
// only one that is trusted should have a nil meter.
func (x *Expr) Select(view xmldoc.View, meter xmldoc.Meter) ([]Match, error) {
	return x.SelectFrom(view.Node, view, meter)
}

// SelectFrom is Select with relative paths starting at a node inside the view,
// such as an earlier match. They can reach its parent and its siblings.
func (x *Expr) SelectFrom(start *xmldoc.Node, view xmldoc.View, meter xmldoc.Meter) ([]Match, error) {
	r := &run{view: view, root: view.Node, budget: xmldoc.Budget{Meter: meter}, concatArguments: x.concatArguments}
	if view.Node.Kind() != xmldoc.Document {
		r.root = new(xmldoc.Node)
	}
	result := r.eval(x.root, focus{node: start, position: 1, size: 1})
	if result.kind != nodeSet {
		result.nodes = []*xmldoc.Node{xmldoc.NewText(r.toText(result))}
	}
	if r.err == nil {
		r.err = r.budget.Settle()
	}
	if r.err != nil {
		return nil, r.err
	}
	matches := make([]Match, len(result.nodes))
	for i, node := range result.nodes {
		matches[i] = Match{r.viewOf(node)}
	}
	return matches, nil
}
