package code

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/triglot/triglot/avapchunk/internal/config"
	"github.com/triglot/triglot/avapchunk/internal/source"
)

// A lexer overwrites comments and the contents of strings with spaces. Every
// byte keeps its offset, so what is found in the result can be copied from the
// source.
type lexer struct {
	*config.Lexer
	text     *source.Text
	src      string
	out      []byte
	warnings *source.Warnings

	// These keep the searches ahead from being repeated, and so quadratic.
	lineEnd     int   // of the line last asked about
	lonelyUntil []int // for each quote, the offset up to which it has no partner
	commentEnd  int   // where the next block comment would close, as last looked up
}

func blank(rules *config.Lexer, text *source.Text, warnings *source.Warnings) string {
	l := lexer{
		Lexer: rules, text: text, src: text.Content, out: []byte(text.Content), warnings: warnings,
		lonelyUntil: make([]int, len(rules.Quotes)),
	}
	starts := l.tokenStarts()
	for i := 0; i < len(l.src); {
		if starts[l.src[i]] {
			i = l.token(i)
		} else {
			i++
		}
	}
	return string(l.out)
}

func (l *lexer) tokenStarts() (starts [256]bool) {
	for _, tokens := range [...][]string{l.Quotes, l.LineComments, {l.CommentOpen, ":"}} {
		for _, token := range tokens {
			if token != "" {
				starts[token[0]] = true
			}
		}
	}
	return starts
}

// token reads whatever begins at i, and returns the offset after it.
func (l *lexer) token(i int) int {
	rest := l.src[i:]
	if strings.HasPrefix(rest, "://") && l.followsWord(i) {
		return l.url(i)
	}
	lineComment := prefixLength(rest, l.LineComments)
	if l.CommentOpen != "" && len(l.CommentOpen) >= lineComment && strings.HasPrefix(rest, l.CommentOpen) {
		return l.blockComment(i)
	}
	if lineComment > 0 {
		return l.erase(i, l.endOfLine(i))
	}
	for kind, quote := range l.Quotes {
		if strings.HasPrefix(rest, quote) {
			return l.quoted(i, kind)
		}
	}
	return i + 1
}

func prefixLength(text string, prefixes []string) int {
	for _, prefix := range prefixes {
		if strings.HasPrefix(text, prefix) {
			return len(prefix)
		}
	}
	return 0
}

// url passes over the rest of an unquoted URL, in which nothing starts a comment.
func (l *lexer) url(i int) int {
	for i < len(l.src) && strings.IndexByte(" \t\n,()[]{}", l.src[i]) < 0 && prefixLength(l.src[i:], l.Quotes) == 0 {
		i++
	}
	return i
}

func (l *lexer) blockComment(start int) int {
	body := start + len(l.CommentOpen)
	if l.commentEnd < body {
		l.commentEnd = len(l.src)
		if length := strings.Index(l.src[body:], l.CommentClose); length >= 0 {
			l.commentEnd = body + length
		}
	}
	if l.commentEnd >= l.endOfLine(start) && l.isWildcard(start, body) {
		return body
	}
	if l.commentEnd < len(l.src) {
		return l.erase(start, l.commentEnd+len(l.CommentClose))
	}
	*l.warnings = append(*l.warnings, source.Warning{
		Line:    l.text.LineAt(start),
		Message: fmt.Sprintf("the comment never closes: %s is missing", l.CommentClose),
	})
	return l.erase(start, len(l.src))
}

// isWildcard reports whether what would open a comment is part of an unquoted
// path, as in serve(/api/*), serve(GET, /*) or include lib/*.avap.
func (l *lexer) isWildcard(start, end int) bool {
	if end == len(l.src) {
		return false
	}
	switch l.src[end] {
	case ')', ',':
		before := strings.TrimRight(l.src[:start], " \t")
		return before != "" && !strings.HasSuffix(before, "\n")
	case '.', '/':
		return start > 0 && strings.IndexByte(" \t\n);", l.src[start-1]) < 0
	}
	return false
}

// quoted reads a string. A quote with no partner on its line starts none.
func (l *lexer) quoted(start, kind int) int {
	quote := l.Quotes[kind]
	body := start + len(quote)
	if start < l.lonelyUntil[kind] {
		return body
	}
	lineEnd := l.endOfLine(start)
	end := l.partner(quote, body, lineEnd)
	if end < 0 {
		l.lonelyUntil[kind] = lineEnd
		return body
	}
	if l.followsWord(start) && l.followsWord(end) && l.precedesWord(end+len(quote)) {
		return body // two apostrophes, as in: it's fine) // don't
	}
	return l.erase(body, end) + len(quote)
}

func (l *lexer) partner(quote string, i, lineEnd int) int {
	for ; i < lineEnd; i++ {
		if l.src[i] == quote[0] && strings.HasPrefix(l.src[i:], quote) {
			return i
		}
		if l.Escape != "" && l.src[i] == l.Escape[0] && strings.HasPrefix(l.src[i:], l.Escape) {
			i += len(l.Escape)
		}
	}
	return -1
}

func (l *lexer) endOfLine(i int) int {
	if i >= l.lineEnd {
		l.lineEnd = len(l.src)
		if length := strings.IndexByte(l.src[i:], '\n'); length >= 0 {
			l.lineEnd = i + length
		}
	}
	return l.lineEnd
}

func (l *lexer) followsWord(i int) bool {
	r, _ := utf8.DecodeLastRuneInString(l.src[:i])
	return unicode.IsLetter(r) || unicode.IsDigit(r)
}

func (l *lexer) precedesWord(i int) bool {
	r, _ := utf8.DecodeRuneInString(l.src[i:])
	return unicode.IsLetter(r)
}

// erase blanks all but the newlines from start to end, and returns end.
func (l *lexer) erase(start, end int) int {
	for i := start; i < end; i++ {
		if l.out[i] != '\n' {
			l.out[i] = ' '
		}
	}
	return end
}
