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
	// longStrings are the strings that span lines, from the first quote to the last.
	longStrings []bracket

	// These keep the searches ahead from being repeated, and so quadratic.
	lineEnd     int   // of the line last asked about
	lonelyUntil []int // for each quote, the offset up to which it has no partner
	commentEnd  int   // where the next block comment would close, as last looked up
}

// blank returns the text without comments and string contents, and the strings that span lines.
func blank(rules *config.Lexer, text *source.Text, warnings *source.Warnings) (clean string, longStrings []bracket) {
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
	return string(l.out), l.longStrings
}

func (l *lexer) tokenStarts() (starts [256]bool) {
	for _, token := range append([]string{l.CommentOpen, l.Escape, ":"}, l.LineComments...) {
		if token != "" {
			starts[token[0]] = true
		}
	}
	for _, quote := range l.Quotes {
		starts[quote.Mark[0]] = true
	}
	return starts
}

// token reads whatever begins at i, and returns the offset after it.
func (l *lexer) token(i int) int {
	rest := l.src[i:]
	if l.HasUnquotedText && strings.HasPrefix(rest, "://") && l.followsWord(i) {
		return l.url(i)
	}
	lineComment := prefixLength(rest, l.LineComments)
	if l.CommentOpen != "" && len(l.CommentOpen) >= lineComment && strings.HasPrefix(rest, l.CommentOpen) {
		return l.blockComment(i)
	}
	if lineComment > 0 {
		return l.erase(i, l.endOfLine(i))
	}
	if kind := l.quoteAt(i); kind >= 0 {
		return l.quoted(i, kind)
	}
	if l.HasUnquotedText && l.Escape != "" && strings.HasPrefix(rest, l.Escape) {
		return l.escaped(i + len(l.Escape))
	}
	return i + 1
}

// quoteAt returns the index of the quote that begins at i, or -1.
func (l *lexer) quoteAt(i int) int {
	for kind := range l.Quotes {
		if strings.HasPrefix(l.src[i:], l.Quotes[kind].Mark) {
			return kind
		}
	}
	return -1
}

// escaped reads what follows an escape character outside a string. A bracket
// there, as in replace(s, \(, x, t), opens and closes nothing.
func (l *lexer) escaped(i int) int {
	switch {
	case strings.HasPrefix(l.src[i:], l.Escape):
		return i + len(l.Escape)
	case i < len(l.src) && strings.IndexByte("()[]{}", l.src[i]) >= 0:
		return l.erase(i, i+1)
	}
	return i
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
	for i < len(l.src) && strings.IndexByte(" \t\n,()[]{}", l.src[i]) < 0 && l.quoteAt(i) < 0 {
		if l.Escape != "" && strings.HasPrefix(l.src[i:], l.Escape) {
			i = l.escaped(i + len(l.Escape))
		} else {
			i++
		}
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
	if l.HasUnquotedText && l.commentEnd >= l.endOfLine(start) && l.isWildcard(start, body) {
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
