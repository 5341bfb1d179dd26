package code

import "github.com/triglot/triglot/avapchunk/internal/config"

// lines are those from first to last.
type lines struct{ first, last int }

// A construct is what gives a chunk: a block or a group of statements at the
// top level, or a function at any depth.
type construct struct {
	block     *config.Block // nil for statements
	statement string
	lines           // a block's decorators included
	opener    lines // of a block
	headLast  int   // the opener's last line, or that of a "{" that stands by itself
	isNested  bool
	outer     lines // if it is nested, the opener of the top-level block around it
}

func (c *construct) isFunction() bool { return c.block != nil && c.block.IsFunction }

func (c *construct) types() (docType, blockType string) {
	if c.block == nil {
		return codeType, c.statement
	}
	return c.block.DocType, c.block.Name
}

// joinScraps makes one construct of each run of neighbours for which isScrap
// holds. Functions are left alone, and so are the blocks that hold one and those
// with a doc_type of their own.
func (p *parser) joinScraps(isScrap func(text string) bool) {
	joined, followsScrap := p.constructs[:0], false
	for i, c := range p.constructs {
		docType, name := c.types()
		holdsFunction := i+1 < len(p.constructs) && p.constructs[i+1].isNested
		canJoin := !c.isFunction() && !holdsFunction && docType == codeType && isScrap(p.text.Range(c.first, c.last))
		if canJoin && followsScrap {
			run := &joined[len(joined)-1]
			if _, runName := run.types(); runName != name {
				name = fallbackStatement
			}
			*run = construct{statement: name, lines: lines{run.first, c.last}}
		} else {
			joined = append(joined, c)
		}
		followsScrap = canJoin
	}
	p.constructs = joined
}
