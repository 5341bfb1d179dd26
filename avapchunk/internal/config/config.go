// Package config reads and checks the description of a language.
package config

import (
	"cmp"
	"slices"
	"strings"

	"github.com/triglot/triglot/avapchunk/internal/pattern"
)

// Complexity is the key in a chunk's metadata that no tag may take.
const Complexity = "complexity"

// A Language is a checked and compiled config.
type Language struct {
	Name       string
	Extensions []string // in lower case, with the dot
	Lexer      Lexer
	Blocks     []Block
	Statements []Statement
	Tags       []string
	TagSet     *pattern.Set // the patterns of Tags, in the same order
}

// A Lexer says what comments and strings look like.
type Lexer struct {
	Quotes       []string // longest first
	Escape       string
	LineComments []string // longest first
	CommentOpen  string
	CommentClose string
}

// A Block is a construct with an opening and a closing line.
type Block struct {
	Name, DocType  string
	Opener, Closer *pattern.Pattern
	IsBraced       bool // its closer matches the line "}"
	IsFunction     bool // it has a signature
	Signature      Template
}

// A Statement names the lines that a pattern matches.
type Statement struct {
	Name    string
	Pattern *pattern.Pattern
}

// A Fault is what is wrong at one place in a config.
type Fault struct {
	Line, Column int
	Field        string // such as blocks[0].name; empty for the text as a whole
	Reason       string
}

// Parse reads a config: JSON, with comments and trailing commas allowed.
func Parse(data []byte) (*Language, *Fault) {
	r := newReader(data)
	root := r.document()
	if r.err != nil {
		return nil, r.err
	}
	language := r.language(root)
	if r.err != nil {
		return nil, r.err
	}
	return language, nil
}

func (r *reader) language(v *value) *Language {
	r.checkKeys(v, "language", "version", "file_extensions", "lexer", "blocks", "statements", "semantic_tags")
	language := &Language{Name: r.required(v.member("language"))}
	r.text(v.member("version"))
	language.Extensions = r.extensions(v.member("file_extensions"))
	language.Lexer = r.lexer(v.member("lexer"))
	for _, block := range r.list(v.member("blocks")) {
		language.Blocks = append(language.Blocks, r.block(block))
	}
	for _, statement := range r.list(v.member("statements")) {
		r.checkKeys(statement, "name", "pattern")
		name := r.required(statement.member("name"))
		language.Statements = append(language.Statements, Statement{name, r.pattern(statement.member("pattern"))})
	}
	language.Tags, language.TagSet = r.tags(v.member("semantic_tags"))
	return language
}

func (r *reader) extensions(v *value) (extensions []string) {
	for _, item := range r.list(v) {
		extension := r.required(item)
		if len(extension) < 2 || extension[0] != '.' || strings.ContainsAny(extension, `/\*`) {
			r.fail(item, `%q is no extension: write it like ".avap"`, extension)
		}
		extensions = append(extensions, strings.ToLower(extension))
	}
	if len(extensions) == 0 {
		r.fail(v, "at least one extension is required")
	}
	return extensions
}

func (r *reader) lexer(v *value) Lexer {
	r.checkKeys(v, "string_delimiters", "escape_char", "comment_line", "comment_block", "line_oriented")
	lexer := Lexer{
		Quotes:       r.tokens(v.member("string_delimiters")),
		Escape:       r.text(v.member("escape_char")),
		LineComments: r.tokens(v.member("comment_line")),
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

func (r *reader) block(v *value) Block {
	r.checkKeys(v, "name", "doc_type", "opener_pattern", "closer_pattern", "extract_signature", "signature_template")
	block := Block{
		Name:       r.required(v.member("name")),
		DocType:    r.required(v.member("doc_type")),
		Opener:     r.pattern(v.member("opener_pattern")),
		Closer:     r.pattern(v.member("closer_pattern")),
		IsFunction: r.flag(v.member("extract_signature")),
	}
	template := v.member("signature_template")
	if r.text(template); r.err != nil {
		return block
	}
	if !block.Opener.IsAnchored() {
		r.fail(v.member("opener_pattern"), "must be anchored with ^, in each alternative")
	}
	var err error
	if block.Signature, err = parseTemplate(template.text, block.Opener.Groups()); err != nil {
		r.fail(template, "%v", err)
	}
	block.IsBraced = r.matcher.Match(block.Closer, "}")
	return block
}

func (r *reader) tags(v *value) (tags []string, set *pattern.Set) {
	var patterns []*pattern.Pattern
	for _, item := range r.list(v) {
		r.checkKeys(item, "tag", "pattern")
		field := item.member("tag")
		switch tag := r.required(field); {
		case slices.Contains(tags, tag):
			r.fail(field, "duplicate tag %q", tag)
		case tag == Complexity:
			r.fail(field, "%q is taken by the count of tags", tag)
		case strings.Contains(tag, "."):
			r.fail(field, "%q holds a dot, which a search index reads as a nested field", tag)
		}
		tags, patterns = append(tags, field.text), append(patterns, r.pattern(item.member("pattern")))
	}
	if r.err != nil {
		return nil, nil
	}
	return tags, pattern.NewSet(patterns)
}

func (r *reader) pattern(v *value) *pattern.Pattern {
	source := r.required(v)
	if r.err != nil {
		return nil
	}
	if strings.Contains(source, "\b") {
		r.fail(v, `holds a backspace: in JSON, a word boundary is written \\b`)
	}
	compiled, err := pattern.Compile(source)
	if err != nil {
		r.fail(v, "the pattern does not compile: %v", err)
	}
	return compiled
}
