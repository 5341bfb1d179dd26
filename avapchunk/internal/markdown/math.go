package markdown

import (
	"strings"

	"github.com/yuin/goldmark/text"
)

// mathJudge must tell the $$ that closes a block from the one that opens the
// next, or a stray $$ would hide the headings between the two.
func (o *outliner) mathJudge(line int) judge {
	return func(text string, _ int) verdict {
		line++
		afterGap, beforeGap := o.text.IsBlank(line-1), line+1 == o.text.Lines() || o.text.IsBlank(line+1)
		switch count := strings.Count(text, "$$"); {
		case count == 0 && (opensFence(text) || isHeading(text) && afterGap && beforeGap):
			return neverCloses
		case count == 0:
			return goesOn
		case count > 1, afterGap && !beforeGap && strings.HasPrefix(text, "$$"):
			return neverCloses
		}
		// An equation's number or id may follow, as in "$$ {#eq-sum}".
		if _, after, _ := strings.Cut(text, "$$"); after == "" || strings.ContainsAny(strings.TrimSpace(after)[:1], "({.,") {
			return closes
		}
		return neverCloses
	}
}

// isInMath reports whether the lines leave a $$ open, as "We have $$" does, that closes
// before the next blank line. A "=" below them is then part of the formula.
func (o *outliner) isInMath(lines []text.Segment) bool {
	if title := o.join(lines, " "); strings.Count(title, "$$")%2 == 0 || strings.Contains(title, "`") {
		return false
	}
	for line := o.lineAt(lines[len(lines)-1].Start) + 1; line < o.text.Lines() && !o.text.IsBlank(line); line++ {
		if text := o.text.Line(line); strings.Contains(text, "$$") || !o.mayLookAhead(len(text)) {
			return strings.Count(text, "$$") == 1
		}
	}
	return false
}

// closesMath reports whether the $$ on a line closes one that ends an earlier line
// of the same paragraph, as in "We have $$".
func (o *outliner) closesMath(line int) bool {
	for line--; line > max(o.verbatimLast, o.frontMatter-1) && !o.text.IsBlank(line); line-- {
		if text := o.text.Line(line); strings.Contains(text, "$$") || !o.mayLookAhead(len(text)) {
			return strings.Count(text, "$$") == 1 && strings.HasSuffix(text, " $$") && trimQuotes(text) != "$$"
		}
	}
	return false
}
