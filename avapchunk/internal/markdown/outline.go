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
	ctx     context.Context
	limits  Limits
	skipped int // the lines of front matter, which goldmark does not see

	fence        split.Frame // the one being read
	fenceNode    ast.Node
	openHeadings []int // the last line of each heading that goldmark has yet to close
	headingEnds  []int // the last line of each heading, at any depth
	containers   int
	err          error
}

func (o *outliner) lineOf(reader text.Reader) int {
	line, _ := reader.Position()
	return o.skipped + line
}

// lineAt is for an offset in what goldmark reads.
func (o *outliner) lineAt(offset int) int {
	return o.text.LineAt(o.text.Start(o.skipped) + offset)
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
	case *ast.Heading:
		o.openHeadings = append(o.openHeadings, line)
	case *ast.FencedCodeBlock:
		o.fence, o.fenceNode = split.Frame{First: line, Last: line, Unclosed: true}, node
	}
	o.seams[line] = max(o.seams[line], split.Between(depth))
}

// depthOf counts the containers down to node, with and without list items.
func depthOf(node ast.Node) (depth, nesting int) {
	for ; node.Parent() != nil; node = node.Parent() {
		if depth++; node.Kind() != ast.KindListItem {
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

func (o *outliner) close(node ast.Node, src []byte) {
	switch node := node.(type) {
	case *ast.FencedCodeBlock:
		if node == o.fenceNode {
			o.finishFence()
		}
	case *ast.Paragraph:
		o.findTable(node, src)
	case *ast.Heading:
		o.heading(node, src)
	}
}

func (o *outliner) finishFence() {
	if o.fenceNode != nil {
		o.addFence(o.fence)
		o.fenceNode = nil
	}
}

// addFence completes a frame of which only the lines are known.
func (o *outliner) addFence(f split.Frame) {
	opener := o.text.Line(f.First)
	start := strings.IndexAny(opener, "`~")
	f.Body, f.Open, f.Indent = f.First+1, o.withNewline(f.First, f.First), continuation(opener[:start])
	if f.Unclosed {
		_, f.Last = o.text.Trim(f.First, f.Last)
		f.Close = "\n" + f.Indent + fenceMarks(opener[start:])
		o.Warnings = append(o.Warnings, source.Warning{Line: f.First, Message: "the code fence never closes"})
	} else {
		f.Close = o.text.Content[o.text.End(f.Last-1):o.text.End(f.Last)]
	}
	if len(o.frames) == cap(o.frames) {
		o.frames = slices.Grow(o.frames, 2*len(o.frames)) // append would copy them far more often
	}
	o.frames = append(o.frames, f)
}

func (o *outliner) withNewline(first, last int) string {
	if end := o.text.End(last); end < len(o.text.Content) {
		return o.text.Content[o.text.Start(first) : end+1]
	}
	return o.text.Range(first, last) + "\n"
}

// continuation turns the markers that begin a line into those that keep a later
// line inside the same quotes and list items.
func continuation(markers string) string {
	return strings.Map(func(r rune) rune {
		if r == '>' || r == '\t' {
			return r
		}
		return ' '
	}, markers)
}

func (o *outliner) heading(node *ast.Heading, src []byte) {
	lines := node.Lines().Sliced(0, node.Lines().Len())
	h := heading{first: o.openHeadings[0], last: o.openHeadings[0], level: node.Level}
	o.openHeadings = slices.Delete(o.openHeadings, 0, 1)
	if isSetext := len(lines) > 0 && o.lineAt(lines[0].Start) < h.last; isSetext {
		h.first -= len(lines)
		o.seams[h.last] = split.Glued
		// Without goldmark's transformers, these two pass for a heading when a rule follows them.
		for len(lines) > 0 && isLinkDefinition(lines[0].Value(src)) {
			lines, h.first = lines[1:], h.first+1
		}
		if len(lines) == 0 || len(o.frames) > 0 && o.frames[len(o.frames)-1].Last >= h.first {
			return
		}
	}
	o.headingEnds = append(o.headingEnds, h.last)
	if node.Parent().Parent() == nil {
		h.title = title(lines, src)
		o.headings = append(o.headings, h)
	}
}

func title(lines []text.Segment, src []byte) string {
	words := make([]string, len(lines))
	for i, line := range lines {
		words[i] = strings.TrimSpace(string(line.Value(src)))
	}
	return source.Label(strings.Join(words, " "))
}

// glue keeps each heading with its text, and the opening lines of each fence
// and table with its body.
func (o *outliner) glue() {
	for _, f := range o.frames {
		o.glueFrom(f.First+1, f.Body, f.Last)
		if f.Close != "" && !f.Unclosed {
			o.seams[f.Last] = min(o.seams[f.Last], split.Poor)
		}
	}
	for _, last := range o.headingEnds {
		o.glueFrom(last+1, last+1, o.text.Lines()-1)
	}
}

// glueFrom glues the lines from first up to the first with text at or after body.
func (o *outliner) glueFrom(first, body, last int) {
	for line := first; line <= last; line++ {
		o.seams[line] = split.Glued
		if line >= body && !source.IsBlank(strings.TrimLeft(o.text.Line(line), "> \t")) {
			return
		}
	}
}
