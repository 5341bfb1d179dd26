package code

import (
	"strings"
	"unicode"

	"github.com/triglot/triglot/avapchunk/internal/config"
	"github.com/triglot/triglot/avapchunk/internal/source"
)

// header returns the comment line that tells a chunk's reader what it belongs to.
func (a *assembler) header(owner string) string {
	if a.language.ContextHeader == "" {
		return ""
	}
	text := strings.Replace(a.language.ContextHeader, config.ContextPlaceholder, source.Label(owner), 1)
	switch lexer := &a.language.Lexer; {
	case len(lexer.LineComments) > 0:
		return lexer.LineComments[len(lexer.LineComments)-1] + " " + text + "\n"
	case lexer.CommentOpen != "":
		return lexer.CommentOpen + " " + text + " " + lexer.CommentClose + "\n"
	}
	return text + "\n"
}

// outerHeader returns the header for a nested function. It is kept for the next,
// since a block with a huge opener may hold many.
func (a *assembler) outerHeader(c *construct) string {
	if a.outerText == "" || a.outer != c.outer {
		a.outer, a.outerText = c.outer, a.header(a.openerText(c.outer))
	}
	return a.outerText
}

// openerText returns a block's opener on one line, without the comments around it.
func (a *assembler) openerText(opener lines) string {
	start, end := a.text.Start(opener.first), a.text.End(opener.last)
	code := strings.TrimLeftFunc(a.clean[start:end], unicode.IsSpace)
	start = end - len(code)
	return source.OneLine(a.text.Content[start : start+len(strings.TrimSpace(code))])
}

// signature fills in the template, or falls back on the opener itself.
func (a *assembler) signature(c *construct) string {
	if c.block.Signature == nil {
		return a.openerText(c.opener)
	}
	groups := a.matcher.Groups(c.block.Opener, a.joined(c.opener.first, c.opener.last))
	opener := a.text.Range(c.opener.first, c.opener.last)
	signature := c.block.Signature.Expand(func(group int) string {
		if groups == nil || groups[2*group] < 0 {
			return ""
		}
		// A group can end inside a character that was blanked byte by byte.
		return source.OneLine(strings.ToValidUTF8(opener[groups[2*group]:groups[2*group+1]], ""))
	})
	if source.IsBlank(signature) {
		return a.openerText(c.opener)
	}
	return signature
}
