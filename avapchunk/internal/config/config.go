// Package config reads and checks the description of a language.
package config

import (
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

	HasIndentedBlocks bool
	Decorator         *pattern.Pattern // matches a line that belongs to the block below it; may be nil
	ContextHeader     string           // holds ContextPlaceholder; empty for no header
	// ContextIsEnclosing gives a nested function the block around it as its context.
	// Otherwise a top-level function is the context of the code that follows it.
	ContextIsEnclosing bool
}

// ContextPlaceholder stands in a context header for an opener or a signature.
const ContextPlaceholder = "{context}"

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
	r.checkKeys(v, "language", "version", "file_extensions", "lexer", "blocks", "statements", "semantic_tags",
		"decorator_pattern", "context_header", "context_from")
	language := &Language{Name: r.required(v.member("language"))}
	r.text(v.member("version"))
	language.Extensions = r.extensions(v.member("file_extensions"))
	language.Lexer = r.lexer(v.member("lexer"))
	for _, item := range r.list(v.member("blocks")) {
		block := r.block(item)
		language.Blocks = append(language.Blocks, block)
		language.HasIndentedBlocks = language.HasIndentedBlocks || block.Body == Indented
	}
	language.Decorator = r.optionalPattern(v.member("decorator_pattern"))
	language.ContextHeader = r.contextHeader(v.member("context_header"))
	language.ContextIsEnclosing = r.choice(v.member("context_from"), "latest_function", "enclosing_block") == "enclosing_block"
	for _, statement := range r.list(v.member("statements")) {
		r.checkKeys(statement, "name", "pattern")
		name := r.required(statement.member("name"))
		language.Statements = append(language.Statements, Statement{name, r.pattern(statement.member("pattern"))})
	}
	language.Tags, language.TagSet = r.tags(v.member("semantic_tags"))
	return language
}

func (r *reader) contextHeader(v *value) string {
	if v.kind == absent {
		return "contexto: " + ContextPlaceholder
	}
	if r.text(v) != "" && strings.Count(r.token(v), ContextPlaceholder) != 1 {
		r.fail(v, `must hold %s once, or be "" for no header`, ContextPlaceholder)
	}
	return v.text
}

// IsExtension reports whether text is a file extension with its dot.
func IsExtension(text string) bool {
	return len(text) >= 2 && text[0] == '.' && !strings.ContainsAny(text, `/\*`)
}

func (r *reader) extensions(v *value) (extensions []string) {
	for _, item := range r.list(v) {
		extension := r.required(item)
		if !IsExtension(extension) {
			r.fail(item, `%q is no extension: write it like ".avap"`, extension)
		}
		extensions = append(extensions, strings.ToLower(extension))
	}
	if len(extensions) == 0 {
		r.fail(v, "at least one extension is required")
	}
	return extensions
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

func (r *reader) optionalPattern(v *value) *pattern.Pattern {
	if v.kind == absent {
		return nil
	}
	return r.pattern(v)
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
