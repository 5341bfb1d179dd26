package config

import (
	"cmp"
	"slices"
	"strings"

	"github.com/triglot/triglot/avapchunk/internal/pattern"
)

// A Lexer says what comments and strings look like.
type Lexer struct {
	Quotes       []Quote // longest first
	Escape       string
	LineComments []string // longest first
	CommentOpen  string
	CommentClose string
	// HasUnquotedText is true where arguments need no quotes, as in AVAP. What looks
	// like a comment, a string or a bracket may then be part of a URL, a word or a pattern.
	HasUnquotedText bool
	Continuation    *pattern.Pattern // matches a line that goes on in the next; may be nil
}

// A Quote begins and ends a string.
type Quote struct {
	Mark        string
	IsMultiline bool
	IsRaw       bool // the escape character means nothing inside it
}

func (r *reader) lexer(v *value) Lexer {
	r.checkKeys(v, "string_delimiters", "multiline_strings", "escape_char", "comment_line", "comment_block",
		"unquoted_text", "line_continuation", "line_oriented")
	unquoted := v.member("unquoted_text")
	lexer := Lexer{
		Quotes:          r.quotes(v),
		Escape:          r.text(v.member("escape_char")),
		LineComments:    r.tokens(v.member("comment_line")),
		HasUnquotedText: unquoted.kind == absent || r.flag(unquoted),
		Continuation:    r.optionalPattern(v.member("line_continuation")),
	}
	if block := v.member("comment_block"); block.kind != absent {
		r.checkKeys(block, "open", "close")
		lexer.CommentOpen, lexer.CommentClose = r.token(block.member("open")), r.token(block.member("close"))
	}
	if oriented := v.member("line_oriented"); oriented.kind != absent && !r.flag(oriented) {
		r.fail(oriented, "only true is supported")
	}
	return lexer
}

// quotes puts a mark that is listed as both kinds first as one that may span lines.
func (r *reader) quotes(lexer *value) (quotes []Quote) {
	for _, item := range r.list(lexer.member("multiline_strings")) {
		r.checkKeys(item, "delimiter", "raw")
		quotes = append(quotes, Quote{Mark: r.token(item.member("delimiter")), IsMultiline: true, IsRaw: r.flag(item.member("raw"))})
	}
	for _, mark := range r.tokens(lexer.member("string_delimiters")) {
		quotes = append(quotes, Quote{Mark: mark})
	}
	slices.SortStableFunc(quotes, func(a, b Quote) int { return cmp.Compare(len(b.Mark), len(a.Mark)) })
	return quotes
}

func (r *reader) tokens(v *value) (tokens []string) {
	for _, item := range r.list(v) {
		tokens = append(tokens, r.token(item))
	}
	slices.SortStableFunc(tokens, func(a, b string) int { return cmp.Compare(len(b), len(a)) })
	return tokens
}

func (r *reader) token(v *value) string {
	token := r.required(v)
	if strings.ContainsAny(token, "\r\n") {
		r.fail(v, "must not hold a line break")
	}
	return token
}
