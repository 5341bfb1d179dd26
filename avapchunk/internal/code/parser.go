package code

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/triglot/triglot/avapchunk/internal/config"
	"github.com/triglot/triglot/avapchunk/internal/pattern"
	"github.com/triglot/triglot/avapchunk/internal/source"
	"github.com/triglot/triglot/avapchunk/internal/split"
)

const noLine = -1

type openBlock struct {
	*config.Block
	opener    lines
	indent    int
	construct int // its index, or -1 if it gives no chunk
}

// A parser finds the constructs of a file, in the order in which they begin.
type parser struct {
	language *config.Language
	matcher  *pattern.Matcher
	maxDepth int
	text     *source.Text
	clean    string // the text without comments and string contents
	brackets []bracket
	bracket  int // the first that is not behind the current line

	stack      []openBlock
	lastCode   int  // the last line read that holds code
	afterOpen  bool // that line opened a block or a branch, or is a decorator
	decorator  int  // the first of the decorators that wait for their block, or noLine
	constructs []construct
	seams      []split.Seam
	warnings   source.Warnings
}

// file = { decorator | opener | branch | closer | statement }
func (p *parser) file(ctx context.Context) error {
	for line := p.nextCode(0); line < p.text.Lines(); line = p.nextCode(p.lastCode + 1) {
		p.logicalLine(line)
		if len(p.stack) > p.maxDepth {
			return &source.LineError{Line: line, Err: source.Exceeded("blocks nest too deeply", "MaxBlockDepth", p.maxDepth)}
		}
		if err := cmp.Or(p.matcher.Err(), ctx.Err()); err != nil {
			return &source.LineError{Line: line, Err: err}
		}
	}
	if p.decorator != noLine {
		p.addStatement(fallbackStatement, p.takeDecorators(p.lastCode), p.lastCode)
	}
	p.abandon(0, p.text.Lines(), "the end of the file")
	p.warnings.Sort()
	return nil
}

// logicalLine reads a line and those that continue it.
func (p *parser) logicalLine(line int) {
	head := p.extend(line, true)
	text := p.joined(line, head.last)
	if isBranch := p.endIndented(line, text); isBranch {
		p.markSeam(line, 2*len(p.stack)-1)
		p.consume(line, head, false)
		p.afterOpen = true
		return
	}
	if depth := p.closedBy(text); depth >= 0 {
		p.closer(line, head, depth)
		return
	}
	p.markSeam(line, 2*len(p.stack))
	if decorator := p.language.Decorator; decorator != nil && p.matcher.Match(decorator, text) {
		p.decorator = p.takeDecorators(line)
		p.consume(line, head, false)
		p.afterOpen = true
		return
	}
	for i := range p.language.Blocks {
		if block := &p.language.Blocks[i]; p.matcher.Match(block.Opener, text) {
			p.opener(line, head, block)
			return
		}
	}
	p.statement(line, head, text)
}

// takeDecorators returns where the construct at a line begins: at the decorators above it, if any.
func (p *parser) takeDecorators(line int) int {
	if p.decorator != noLine {
		line, p.decorator = p.decorator, noLine
	}
	return line
}

// closedBy returns the depth of the innermost open block that text closes, or -1.
func (p *parser) closedBy(text string) int {
	for depth := len(p.stack) - 1; depth >= 0; depth-- {
		if closer := p.stack[depth].Closer; closer != nil && !p.isShadowed(depth) && p.matcher.Match(closer, text) {
			return depth
		}
	}
	return -1
}

// isShadowed reports whether the next block in is of the same kind, so that
// their closer has been tried already.
func (p *parser) isShadowed(depth int) bool {
	return depth+1 < len(p.stack) && p.stack[depth+1].Block == p.stack[depth].Block
}

func (p *parser) opener(line int, head extent, block *config.Block) {
	head = p.consume(line, head, block.IsBraced)
	openerLast := head.last
	if next := p.nextCode(head.last + 1); block.IsBraced && !head.hasBody && p.startsWith(next, "{") {
		p.seams[next] = split.Glued
		head = p.consume(next, p.extend(next, true), true)
	}
	open := openBlock{block, lines{line, openerLast}, indentOf(p.text.Line(line)), -1}
	c := construct{block: block, lines: lines{p.takeDecorators(line), head.last}, opener: open.opener, headLast: head.last}
	if len(p.stack) > 0 {
		c.isNested, c.outer = true, p.stack[0].opener
	}
	if !c.isNested || block.IsFunction {
		open.construct = len(p.constructs)
		p.constructs = append(p.constructs, c)
	}
	if hasNoBody := block.Body == config.NoBody || block.Body == config.Optional && !head.hasBody; !hasNoBody && !head.bodyEnds {
		p.stack, p.afterOpen = append(p.stack, open), true
	}
}

func (p *parser) closer(line int, head extent, depth int) {
	// A closer is best kept with the last child, but not at the price of cutting that.
	p.markSeam(line, 2*(depth+1)+1)
	if depth+1 < len(p.stack) {
		p.abandon(depth+1, line, fmt.Sprintf("line %d, where the %s block around it closes", line+1, p.stack[depth].Name))
	}
	head = p.consume(line, head, p.stack[depth].IsBraced)
	// In "} else {", the second brace carries the block on.
	if !head.hasBody || head.bodyEnds {
		p.pop(head.last)
	}
}

// abandon ends the blocks from the given depth inwards before a line. That is a
// fault in one that should have had a closer.
func (p *parser) abandon(depth, before int, place string) {
	for len(p.stack) > depth {
		open := p.stack[len(p.stack)-1]
		if open.Body == config.Indented {
			p.pop(p.lastCode)
			continue
		}
		p.warn(open.opener.first, fmt.Sprintf("the %s block is still open at %s", open.Name, place))
		_, last := p.text.Trim(open.opener.first, before-1)
		p.pop(last)
	}
}

func (p *parser) pop(last int) {
	if i := p.stack[len(p.stack)-1].construct; i >= 0 {
		p.constructs[i].last = last
	}
	p.stack, p.afterOpen, p.decorator = p.stack[:len(p.stack)-1], false, noLine
}

// consume moves past a logical line, now that it is known whether a brace in
// its head opens a body or is a bracket like any other.
func (p *parser) consume(line int, head extent, isBraced bool) extent {
	if head.hasBody && !isBraced {
		head = p.extend(line, false)
	}
	if head.unclosed != neverCloses {
		p.warn(p.text.LineAt(head.unclosed), unclosedMessage(p.clean[head.unclosed]))
	}
	p.lastCode, p.afterOpen = head.last, false
	return head
}

// markSeam rates the cut before a logical line, and before the comments above it.
func (p *parser) markSeam(line, depth int) {
	first, _ := p.text.Trim(p.lastCode+1, line)
	p.seams[first] = split.Between(depth)
	if p.afterOpen {
		p.seams[first] = split.Glued
	}
}

func (p *parser) warn(line int, message string) {
	p.warnings = append(p.warnings, source.Warning{Line: line, Message: message})
}

// nextCode returns the first line from the given one that holds code.
func (p *parser) nextCode(line int) int {
	for line < p.text.Lines() && source.IsBlank(p.joined(line, line)) {
		line++
	}
	return line
}

func (p *parser) startsWith(line int, prefix string) bool {
	return line < p.text.Lines() && strings.HasPrefix(strings.TrimSpace(p.joined(line, line)), prefix)
}

// joined returns blanked lines as the one line that patterns see.
func (p *parser) joined(first, last int) string {
	text := p.clean[p.text.Start(first):p.text.End(last)]
	if first == last {
		return text
	}
	return strings.ReplaceAll(text, "\n", " ")
}
