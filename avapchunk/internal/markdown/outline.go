package markdown

import (
	"context"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"

	"github.com/triglot/triglot/avapchunk/internal/source"
	"github.com/triglot/triglot/avapchunk/internal/split"
)

// An outliner fills in a Document as goldmark opens and closes blocks.
type outliner struct {
	parser.Context
	*Document
	ctx    context.Context
	limits Limits

	fence          fence // the plain one being read
	openHeadings   []int // the last line of each heading that goldmark has yet to close
	verbatimLast   int   // the last line of the latest verbatim block
	endedEarly     int   // the line at which endsEarly last held
	openComponents int   // how many, such as <Tab>, are open

	// These wait for the end of the parse.
	headingEnds  []int // the last line of each heading, at any depth
	introducible []int // the first line of each fence, table, list and label
	definitions  []int // the first line of each ":   meaning"
	tableTags    []int // the offset of each <table>
	labels       []label
	closed       map[string]bool // the names of the markers that close somewhere

	containers  int
	lookedAhead int
	err         error
}

// A fence is one that CommonMark knows.
type fence struct {
	node        ast.Node
	first, last int
	isClosed    bool
}

// goldmark does not see the front matter, so its lines and offsets count from there.

func (o *outliner) lineOf(reader text.Reader) int {
	line, _ := reader.Position()
	return o.frontMatter + line
}

func (o *outliner) offsetOf(offset int) int { return o.text.Start(o.frontMatter) + offset }

func (o *outliner) lineAt(offset int) int { return o.text.LineAt(o.offsetOf(offset)) }

// textOf returns a line of a block, without the space around it.
func (o *outliner) textOf(line text.Segment) string {
	return strings.TrimSpace(o.text.Content[o.offsetOf(line.Start):o.offsetOf(line.Stop)])
}

func (o *outliner) open(node, parent ast.Node, line int) {
	o.finishFence() // goldmark opens the next block before it closes the last
	depth, nesting := depthOf(parent)
	switch node.(type) {
	case *ast.List, *ast.ListItem, *ast.Blockquote:
		o.countContainer(line)
		if nesting >= o.limits.MaxDepth && node.Kind() != ast.KindListItem {
			o.fail(line, source.Exceeded("lists and quotes nest too deeply", "MaxMarkdownDepth", o.limits.MaxDepth))
		}
	case *ast.ThematicBreak:
		o.roles[line] = split.Closer
	case *ast.Heading:
		o.openHeadings = append(o.openHeadings, line)
	case *ast.FencedCodeBlock:
		o.fence = fence{node: node, first: line, last: line}
	}
	switch node.(type) {
	case *ast.List, *ast.CodeBlock, *ast.FencedCodeBlock, *verbatimNode:
		o.introducible = append(o.introducible, line)
	}
	o.seams[line] = max(o.seams[line], split.Between(depth))
}

// depthOf counts the containers down to node, and the lists and quotes among them.
func depthOf(node ast.Node) (depth, nesting int) {
	for ; node.Parent() != nil; node = node.Parent() {
		depth++
		switch node.(type) {
		case *ast.List, *ast.Blockquote:
			nesting++
		}
	}
	return depth, nesting
}

// countContainer bounds what goldmark keeps for each container on each line.
func (o *outliner) countContainer(line int) {
	if o.containers++; o.containers > o.limits.MaxLines {
		what := "too many lines, counting each once for every list, item and quote around it"
		o.fail(line, source.Exceeded(what, "MaxLines", o.limits.MaxLines))
	}
}

func (o *outliner) fail(line int, err error) {
	if o.err == nil {
		o.err = &source.LineError{Line: line, Err: err}
	}
}

// hasStopped reports whether a limit or the context has ended the parse.
func (o *outliner) hasStopped() bool {
	if o.err == nil {
		o.err = o.ctx.Err()
	}
	return o.err != nil
}

func (o *outliner) close(node ast.Node) {
	switch node := node.(type) {
	case *ast.FencedCodeBlock:
		if node == o.fence.node {
			o.finishFence()
		}
	case *ast.Paragraph:
		o.paragraph(node)
	case *ast.HTMLBlock:
		o.html(node)
	case *ast.Heading:
		o.heading(node)
	}
}

func (o *outliner) finishFence() {
	if o.fence.node != nil {
		o.addFence(o.fence)
		o.fence.node = nil
	}
}

func (o *outliner) addFence(plain fence) {
	opener := o.text.Line(plain.first)
	start := strings.IndexAny(opener, "`~")
	if plain.isClosed {
		o.addFrame(o.frameOf(plain.first, plain.last, opener[:start]))
		return
	}
	_, last := o.text.Trim(plain.first, plain.last)
	f := o.frameOf(plain.first, last, opener[:start])
	f.Unclosed, f.Close = true, "\n"+f.Indent+fenceMarks(opener[start:])
	if o.seams[last] == split.Poor {
		o.seams[last] = split.Plain // it is a line of code like any other
	}
	o.Warnings = append(o.Warnings, source.Warning{Line: plain.first, Message: "the code fence never closes"})
	o.addFrame(f)
}

func (o *outliner) addFrame(f split.Frame) {
	if len(o.frames) == cap(o.frames) {
		// Room for the rest of the text at the rate so far, since append would copy them many times.
		expected := int(int64(len(o.frames)) * int64(len(o.text.Content)-f.End) / int64(f.End+1))
		o.frames = slices.Grow(o.frames, min(expected+expected/4, 16*len(o.frames))+4)
	}
	o.frames = append(o.frames, f)
}

func (o *outliner) paragraph(node *ast.Paragraph) {
	lines := node.Lines().Sliced(0, node.Lines().Len())
	if len(lines) == 0 || node.Parent() == nil {
		return
	}
	first := o.lineAt(lines[0].Start)
	depth, _ := depthOf(node.Parent())
	from, to := o.findTable(lines, first, depth+1)
	for i, line := range lines {
		if i < from || i >= to {
			o.proseLine(first+i, o.textOf(line), i > 0, depth)
		} else {
			o.roles[first+i] = split.Markup
		}
	}
}

// html reads a block of HTML as prose with tags in it.
func (o *outliner) html(node *ast.HTMLBlock) {
	if !holdsMarkdown(node) {
		return
	}
	lines := node.Lines().Sliced(0, node.Lines().Len())
	first := o.lineAt(lines[0].Start)
	depth, _ := depthOf(node.Parent())
	for i, line := range lines {
		text := o.textOf(line)
		o.proseLine(first+i, text, i > 0, depth)
		if !strings.HasPrefix(text, "<") {
			o.noteHTMLTables(first + i)
		}
	}
}

// proseLine rates a line of a paragraph, or of HTML, whose block lies depth containers down.
func (o *outliner) proseLine(line int, text string, isLater bool, depth int) {
	o.roles[line] = split.Prose
	startsWithTag := strings.HasPrefix(text, "<")
	switch {
	case !isLater:
	case o.roles[line-1] == split.Closer:
		o.seams[line] = split.Between(depth + 1)
	case !startsWithTag || !strings.HasSuffix(o.text.Line(line-1), ">"):
		o.seams[line] = split.Wrapped
	}
	if startsWithTag {
		o.noteHTMLTables(line)
	} else if !isLater && strings.HasPrefix(text, "[!") && alert().MatchString(text) {
		o.addMarker(line, marker{opens: true})
	}
	if !strings.HasSuffix(text, ">") {
		return
	}
	if m, found := readTags(text); found {
		o.roles[line] = split.Markup
		o.addMarker(line, m)
	} else if start := strings.LastIndex(text, "</"); start >= 0 {
		o.closed["<"+text[start+len("</"):len(text)-len(">")]] = true
	}
}
