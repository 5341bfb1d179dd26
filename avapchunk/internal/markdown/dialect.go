package markdown

import (
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// The nodes borrow the kinds of goldmark's own, since to make a new kind changes
// a table that all users of goldmark share.
type (
	// A verbatimNode is a block of the sort that [outliner.findVerbatim] finds.
	verbatimNode struct {
		ast.CodeBlock
		verbatim
	}
	// A markerNode is a line that opens or closes a construct, such as ":::note".
	markerNode struct{ ast.CodeBlock }
	// An indentedNode holds the blocks that are indented below a label or a definition.
	indentedNode struct {
		ast.Blockquote
		width int
	}
)

// eager gives a block parser the traits of one that may open on any line.
type eager struct{}

func (eager) Close(ast.Node, text.Reader, parser.Context) {}
func (eager) CanInterruptParagraph() bool                 { return true }
func (eager) CanAcceptIndentedLine() bool                 { return true }

// restOfLine returns what the containers have left of the current line, without indentation.
func (o *outliner) restOfLine(reader text.Reader) string {
	_, position := reader.Position()
	start, end := o.offsetOf(position.Start), o.text.End(o.lineOf(reader))
	return strings.TrimLeft(o.text.Content[min(start, end):end], " \t")
}

// verbatimParser reads math, the code of shortcodes and exports, and the fences that CommonMark does not see.
type verbatimParser struct{ eager }

func (verbatimParser) Trigger() []byte { return []byte("`~${\\<e") }

func (verbatimParser) Open(parent ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	o := outlinerOf(pc)
	line, rest := o.lineOf(reader), o.restOfLine(reader)
	isFence, isInDialect := opensFence(rest), hasIndentedAncestor(parent)
	if isFence && !isInDialect && pc.BlockIndent() < 4 && line != o.endedEarly {
		return nil, parser.NoChildren // a plain fence, which is for goldmark
	}
	if v, found := o.findVerbatim(line, rest); found && !o.belongsToIndented(line, parent, pc) {
		o.verbatimLast = v.last
		reader.AdvanceToEOL()
		return &verbatimNode{verbatim: v}, parser.NoChildren
	} else if !found && isFence && isInDialect {
		reader.AdvanceToEOL()
		return &markerNode{}, parser.NoChildren // keeps goldmark from opening a fence that never closes
	}
	return nil, parser.NoChildren
}

func (verbatimParser) Continue(node ast.Node, reader text.Reader, pc parser.Context) parser.State {
	o := outlinerOf(pc)
	v, ok := node.(*verbatimNode)
	if !ok {
		return parser.Close
	}
	if reader.AdvanceToEOL(); o.lineOf(reader) == v.last {
		o.addVerbatim(v.verbatim)
		return parser.Close
	}
	return parser.Continue | parser.NoChildren
}

func hasIndentedAncestor(node ast.Node) bool {
	for ; node != nil; node = node.Parent() {
		if _, ok := node.(*indentedNode); ok {
			return true
		}
	}
	return false
}

// markerParser reads the lines that [readMarker] knows.
type markerParser struct{ eager }

func (markerParser) Trigger() []byte             { return []byte("!?=:{/") }
func (markerParser) CanAcceptIndentedLine() bool { return false }

func (markerParser) Open(_ ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	o := outlinerOf(pc)
	m, found := readMarker(o.restOfLine(reader))
	if !found {
		return nil, parser.NoChildren
	}
	o.addMarker(o.lineOf(reader), m)
	reader.AdvanceToEOL()
	return &markerNode{}, parser.NoChildren
}

func (markerParser) Continue(ast.Node, text.Reader, parser.Context) parser.State { return parser.Close }

// indentedParser reads as Markdown what CommonMark takes for indented code,
// where it stands below a label or a tag, or inside a component such as <Tab>.
type indentedParser struct{ eager }

const (
	indentWidth = 4
	// maxIndentedDepth keeps deeply indented HTML from costing a container for each level.
	maxIndentedDepth = 12
)

func (indentedParser) Trigger() []byte { return nil }

func (indentedParser) Open(parent ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	if o := outlinerOf(pc); !o.belongsToIndented(o.lineOf(reader), parent, pc) {
		return nil, parser.NoChildren
	}
	skipIndent(reader, indentWidth)
	return &indentedNode{width: indentWidth}, parser.HasChildren
}

// belongsToIndented reports whether a line begins an indentedNode.
func (o *outliner) belongsToIndented(line int, parent ast.Node, pc parser.Context) bool {
	if pc.BlockIndent() < indentWidth {
		return false
	}
	above := o.textBefore(line)
	if depth, _ := depthOf(parent); depth >= maxIndentedDepth || above < o.frontMatter {
		return false
	}
	if o.openComponents > 0 && (above < line-1 || above == o.verbatimLast) {
		return true // MDX has no indented code
	}
	text := strings.TrimLeft(o.text.Line(above), "> \t-+*0123456789.)") // the label may begin a list item
	m, found := readMarker(text)
	if !found {
		m, found = readTags(text)
	}
	return found && (m.opens || m.closes) && above > o.verbatimLast
}

func (indentedParser) Continue(node ast.Node, reader text.Reader, pc parser.Context) parser.State {
	o := outlinerOf(pc)
	line, _ := reader.PeekLine()
	if n, ok := node.(*indentedNode); ok && (util.IsBlank(line) || skipIndent(reader, n.width) || o.lineOf(reader) <= o.verbatimLast) {
		return parser.Continue | parser.HasChildren
	}
	return parser.Close
}

// skipIndent moves the reader past an indentation of the given width, if there is one.
func skipIndent(reader text.Reader, width int) bool {
	line, _ := reader.PeekLine()
	if indent, _ := util.IndentWidth(line, reader.LineOffset()); indent < width {
		return false
	}
	reader.AdvanceAndSetPadding(util.IndentPosition(line, reader.LineOffset(), width))
	return true
}

// definitionParser reads the ":   meaning" of a definition list.
type definitionParser struct{ indentedParser }

func (definitionParser) Trigger() []byte             { return []byte(":") }
func (definitionParser) CanAcceptIndentedLine() bool { return false }

func (definitionParser) Open(parent ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	o := outlinerOf(pc)
	rest := o.restOfLine(reader)
	meaning := strings.TrimLeft(strings.TrimPrefix(rest, ":"), " \t")
	markerWidth := len(rest) - len(meaning)
	if depth, _ := depthOf(parent); markerWidth < 2 || meaning == "" || depth >= maxIndentedDepth || o.textBefore(o.lineOf(reader)) < o.frontMatter {
		return nil, parser.NoChildren
	}
	o.definitions = append(o.definitions, o.lineOf(reader))
	reader.Advance(pc.BlockOffset() + markerWidth)
	return &indentedNode{width: min(pc.BlockIndent()+markerWidth, indentWidth)}, parser.HasChildren
}

// endsEarly reports whether a line of HTML or indented code begins a block that a
// person sees there, although CommonMark would read on.
func (o *outliner) endsEarly(node ast.Node, reader text.Reader) bool {
	html, isHTML := node.(*ast.HTMLBlock)
	if _, isCode := node.(*ast.CodeBlock); !isCode && (!isHTML || !holdsMarkdown(html)) {
		return false
	}
	switch line, rest := o.lineOf(reader), o.restOfLine(reader); {
	case rest == "" || !isHTML && !opensFence(rest):
		return false
	case rest[0] == '|':
		return line+1 < o.text.Lines() && isDelimiterRow(trimQuotes(o.text.Line(line+1)))
	case isHeading(rest):
		// HTML hides a heading, but a component does not.
		m, found := readTags(trimQuotes(o.text.Line(line - 1)))
		return found && m.isComponent()
	default:
		_, found := o.findVerbatim(line, rest)
		return found
	}
}

// holdsMarkdown tells a block that begins with an ordinary tag from a comment, a script and the like.
func holdsMarkdown(block *ast.HTMLBlock) bool {
	return block.HTMLBlockType == ast.HTMLBlockType6 || block.HTMLBlockType == ast.HTMLBlockType7
}

func isHeading(line string) bool {
	title := strings.TrimLeft(line, "#")
	return len(title) < len(line) && len(line)-len(title) <= 6 && strings.HasPrefix(title, " ")
}

// trimQuotes drops the indentation and quote marks that begin a line.
func trimQuotes(line string) string {
	for line != "" && (line[0] == '>' || line[0] == ' ' || line[0] == '\t') {
		line = line[1:]
	}
	return line
}
