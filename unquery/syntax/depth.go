package syntax

import "fmt"

// depthGauge bounds the height of the tree while it is being built. Counting
// the parser's recursion is not enough: a+b+c is parsed in a loop, yet each
// operator pushes all that came before it one level down.
type depthGauge struct {
	limit int
	depthMark
}

type depthMark struct {
	above int // levels from the root to here, the operators so far included
	below int // height of the tallest part that is finished at this level
}

// enter starts a nested part, which leave ends.
func (g *depthGauge) enter() (outer depthMark) {
	outer = g.depthMark
	g.depthMark = depthMark{above: g.above + 1}
	return outer
}

func (g *depthGauge) leave(outer depthMark) {
	height := g.above + g.below - outer.above
	g.depthMark = depthMark{above: outer.above, below: max(outer.below, height)}
}

// link counts one more operator or path step at this level.
func (g *depthGauge) link() { g.above++ }

func (g *depthGauge) exceeded() bool { return g.above+g.below > g.limit }

func (g *depthGauge) complaint() string {
	return fmt.Sprintf("the template nests or chains deeper than Limits.MaxTemplateDepth (%d)", g.limit)
}
