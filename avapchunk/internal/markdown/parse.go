package markdown

import (
	"context"
	"sync"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"github.com/triglot/triglot/avapchunk/internal/source"
)

// Parse reads the block structure of t, whose bytes are src.
func Parse(ctx context.Context, t *source.Text, src []byte, limits Limits) (*Document, error) {
	return parse(ctx, t, src, limits, func(r text.Reader, o *outliner) text.Reader { return skimmer{r, o} })
}

func parse(ctx context.Context, t *source.Text, src []byte, limits Limits, wrap func(text.Reader, *outliner) text.Reader) (*Document, error) {
	o := &outliner{
		Context: parser.NewContext(), Document: newDocument(t), ctx: ctx, limits: limits,
		verbatimLast: -1, endedEarly: -1, closed: map[string]bool{},
	}
	if o.frontMatter = frontMatterLines(t); o.frontMatter < t.Lines() {
		blockParser().Parse(wrap(text.NewReader(src[t.Start(o.frontMatter):]), o), parser.WithContext(o))
	}
	if o.err != nil {
		return nil, o.err
	}
	o.addHTMLTables()
	o.glue()
	return o.Document, nil
}

// blockParser is goldmark with nothing but its block parsers and ours, each watched.
var blockParser = sync.OnceValue(func() parser.Parser {
	// A lower number goes first, and goldmark's own begin at 100.
	parsers := []util.PrioritizedValue{
		util.Prioritized(watcher{verbatimParser{}}, 10),
		util.Prioritized(watcher{markerParser{}}, 20),
		util.Prioritized(watcher{definitionParser{}}, 30),
		util.Prioritized(watcher{indentedParser{}}, 40),
	}
	for _, p := range parser.DefaultBlockParsers() {
		if inner, ok := p.Value.(parser.BlockParser); ok {
			parsers = append(parsers, util.Prioritized(watcher{inner}, p.Priority))
		}
	}
	return parser.NewParser(parser.WithBlockParsers(parsers...))
})

// A watcher tells the outliner what one of goldmark's block parsers finds. The
// finished tree would not do: it does not say whether a fence closed, and a
// limit must stop it from being built.
type watcher struct {
	parser.BlockParser
}

func outlinerOf(pc parser.Context) *outliner {
	o, _ := pc.(*outliner) // Parse passes no other context
	return o
}

func (w watcher) Open(parent ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	o := outlinerOf(pc)
	if o.hasStopped() {
		return nil, parser.NoChildren // which makes goldmark stop
	}
	node, state := w.BlockParser.Open(parent, reader, pc)
	if node != nil {
		o.open(node, parent, o.lineOf(reader))
		forgetFinished(parent)
	}
	return node, state
}

func (w watcher) Continue(node ast.Node, reader text.Reader, pc parser.Context) parser.State {
	o := outlinerOf(pc)
	if o.hasStopped() {
		return parser.Close
	}
	line := o.lineOf(reader)
	if o.endsEarly(node, reader) {
		o.endedEarly = line
		return parser.Close
	}
	state := w.BlockParser.Continue(node, reader, pc)
	if node == o.fence.node {
		o.fence.last, o.fence.isClosed = line, state&parser.Continue == 0
		node.Lines().SetSliced(0, 0) // we have no use for them
	} else if state&parser.HasChildren != 0 {
		o.countContainer(line)
	}
	return state
}

func (w watcher) Close(node ast.Node, reader text.Reader, pc parser.Context) {
	w.BlockParser.Close(node, reader, pc)
	outlinerOf(pc).close(node)
}

// forgetFinished drops the top-level blocks that goldmark is done with. That
// frees them, and leaves its pass over inline text next to nothing to read.
func forgetFinished(parent ast.Node) {
	for parent.Parent() == nil && parent.ChildCount() > 1 {
		parent.RemoveChild(parent, parent.FirstChild())
	}
}
