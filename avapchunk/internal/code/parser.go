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

// fallbackStatement is the type of a line that no statement pattern matches.
const fallbackStatement = "statement"

// A construct is what gives a chunk: a block or a group of statements at the
// top level, or a function at any depth.
type construct struct {
	block       *config.Block // nil for statements
	statement   string
	first, last int
	openerLast  int // the last line of a block's opener
	headLast    int // the same, or the line of a "{" that stands by itself
	isNested    bool
}

type openBlock struct {
	*config.Block
	line      int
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
	afterOpen  bool // that line opened a block
	constructs []construct
	seams      []split.Seam
	warnings   source.Warnings
}

// file = { opener | closer | statement }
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
	p.abandon(0, p.text.Lines(), "the end of the file")
	p.warnings.Sort()
	return nil
}

// logicalLine reads a line and those that its brackets draw in.
func (p *parser) logicalLine(line int) {
	head := p.extend(line, true)
	text := p.joined(line, head.last)
	if depth := p.closedBy(text); depth >= 0 {
		p.closer(line, head, depth)
		return
	}
	p.markSeam(line, 2*len(p.stack))
	for i := range p.language.Blocks {
		if block := &p.language.Blocks[i]; p.matcher.Match(block.Opener, text) {
			p.opener(line, head, block)
			return
		}
	}
	p.statement(line, head, text)
}

// closedBy returns the depth of the innermost open block that text closes, or -1.
func (p *parser) closedBy(text string) int {
	for depth := len(p.stack) - 1; depth >= 0; depth-- {
		if !p.isShadowed(depth) && p.matcher.Match(p.stack[depth].Closer, text) {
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
	open := openBlock{block, line, -1}
	if len(p.stack) == 0 || block.IsFunction {
		open.construct = len(p.constructs)
		p.constructs = append(p.constructs, construct{
			block: block, first: line, last: head.last, openerLast: openerLast, headLast: head.last, isNested: len(p.stack) > 0,
		})
	}
	if !head.bodyEnds {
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

// abandon ends the blocks from the given depth inwards before a line.
func (p *parser) abandon(depth, before int, place string) {
	for len(p.stack) > depth {
		open := p.stack[len(p.stack)-1]
		p.warn(open.line, fmt.Sprintf("the %s block is still open at %s", open.Name, place))
		_, last := p.text.Trim(open.line, before-1)
		p.pop(last)
	}
}

func (p *parser) pop(last int) {
	if i := p.stack[len(p.stack)-1].construct; i >= 0 {
		p.constructs[i].last = last
	}
	p.stack = p.stack[:len(p.stack)-1]
}

func (p *parser) statement(line int, head extent, text string) {
	// The "{" of a "} else {" that the closer does not match draws in no lines either.
	reopens := len(p.stack) > 0 && p.stack[len(p.stack)-1].IsBraced && p.startsWith(line, "}")
	last := p.consume(line, head, reopens).last
	name := fallbackStatement
	if p.isCloser(text) {
		p.warn(line, "this closes no open block")
	} else if len(p.stack) == 0 {
		name = p.classify(text)
	}
	if len(p.stack) > 0 {
		return
	}
	if n := len(p.constructs); n > 0 && p.constructs[n-1].statement == name {
		p.constructs[n-1].last = last
		return
	}
	p.constructs = append(p.constructs, construct{statement: name, first: line, last: last})
}

func (p *parser) isCloser(text string) bool {
	for i := range p.language.Blocks {
		if p.matcher.Match(p.language.Blocks[i].Closer, text) {
			return true
		}
	}
	return false
}

func (p *parser) classify(text string) string {
	for _, statement := range p.language.Statements {
		if p.matcher.Match(statement.Pattern, text) {
			return statement.Name
		}
	}
	return fallbackStatement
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
