package code

import (
	"fmt"

	"github.com/triglot/triglot/avapchunk/internal/config"
)

// endIndented ends the blocks with an indented body that a line lies outside. It
// reports whether the line instead begins a branch of one, as "else:" does.
func (p *parser) endIndented(line int, text string) (isBranch bool) {
	if len(p.stack) == 0 || !p.language.HasIndentedBlocks {
		return false
	}
	indent := indentOf(p.text.Line(line))
	for depth, open := range p.stack {
		if open.Body != config.Indented || open.indent < indent {
			continue
		}
		if isBranch = open.indent == indent && open.Branch != nil && p.matcher.Match(open.Branch, text); isBranch {
			depth++
		}
		if depth < len(p.stack) {
			p.abandon(depth, line, fmt.Sprintf("line %d, where the indentation ends", line+1))
		}
		break
	}
	return isBranch
}

// indentOf returns the column at which a line's text begins. As in Python, a tab
// goes to the next multiple of 8, and a form feed back to 0.
func indentOf(line string) (column int) {
	for i := range len(line) {
		switch line[i] {
		case ' ':
			column++
		case '\t':
			column += 8 - column%8
		case '\f':
			column = 0
		default:
			return column
		}
	}
	return column
}
