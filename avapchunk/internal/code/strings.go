package code

import (
	"fmt"
	"strings"

	"github.com/triglot/triglot/avapchunk/internal/config"
	"github.com/triglot/triglot/avapchunk/internal/source"
)

// quoted reads a string. A quote with no partner starts none.
func (l *lexer) quoted(start, kind int) int {
	quote := &l.Quotes[kind]
	body := start + len(quote.Mark)
	if start < l.lonelyUntil[kind] {
		return body
	}
	end, found := l.partner(quote, body)
	if !found {
		if l.lonelyUntil[kind] = end; quote.IsMultiline {
			message := fmt.Sprintf("the string never closes: %s is missing", quote.Mark)
			*l.warnings = append(*l.warnings, source.Warning{Line: l.text.LineAt(start), Message: message})
		}
		return body
	}
	if l.HasUnquotedText && !quote.IsMultiline && l.followsWord(start) && l.followsWord(end) && l.precedesWord(end+len(quote.Mark)) {
		return body // two apostrophes, as in: it's fine) // don't
	}
	if end > l.endOfLine(start) {
		l.longStrings = append(l.longStrings, bracket{int32(start), int32(end)})
	}
	return l.erase(body, end) + len(quote.Mark)
}

// partner returns the offset of the quote that ends a string, or else that at which the search ended.
func (l *lexer) partner(quote *config.Quote, i int) (end int, found bool) {
	for ; i < len(l.src); i++ {
		switch c := l.src[i]; {
		case c == quote.Mark[0] && strings.HasPrefix(l.src[i:], quote.Mark):
			return i, true
		case c == '\n' && !quote.IsMultiline:
			return i, false
		case !quote.IsRaw && l.Escape != "" && c == l.Escape[0] && strings.HasPrefix(l.src[i:], l.Escape):
			// Only a language whose lines can go on lets a string escape a line break.
			if i += len(l.Escape); l.Continuation == nil && strings.HasPrefix(l.src[i:], "\n") {
				i--
			}
		}
	}
	return len(l.src), false
}
