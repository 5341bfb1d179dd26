// Package code finds the chunks of a source file, as its language's config
// describes them.
//
// The lexer first overwrites comments and the contents of strings with spaces, so
// that no pattern matches inside them. The brackets of what is left are paired,
// which tells the lines that continue another. The parser then tries the config's
// patterns on each line with its continuations, and keeps a stack of open blocks.
package code

import (
	"context"
	"strings"

	"github.com/triglot/triglot/avapchunk/internal/config"
	"github.com/triglot/triglot/avapchunk/internal/pattern"
	"github.com/triglot/triglot/avapchunk/internal/source"
	"github.com/triglot/triglot/avapchunk/internal/split"
)

const (
	codeType      = "code"
	commentType   = "comment"
	signatureType = "function_signature"
)

// A Chunk is a construct, before the size limit has been applied to it.
type Chunk struct {
	split.Passage
	DocType, BlockType string
	// IsSignature marks a chunk whose content is Signature, not its lines.
	IsSignature    bool
	Signature      string
	LeadingComment string
	Warnings       source.Warnings // of the whole file
}

// A File is the structure of a source file.
type File struct {
	parser *parser
}

// Parse finds the blocks and statements of a text.
func Parse(ctx context.Context, text *source.Text, language *config.Language, matcher *pattern.Matcher, maxDepth int) (File, error) {
	p := &parser{
		language: language, matcher: matcher, maxDepth: maxDepth, text: text,
		lastCode: noLine, decorator: noLine, seams: make([]split.Seam, text.Lines()),
	}
	clean, longStrings := blank(&language.Lexer, text, &p.warnings)
	p.clean, p.brackets = clean, matchBrackets(clean, longStrings)
	return File{p}, p.file(ctx)
}

// MostChunks returns a close upper bound on the number of chunks.
func (f File) MostChunks() int {
	count := len(f.parser.constructs) + 1
	for _, c := range f.parser.constructs {
		if c.isFunction() {
			count++
		}
	}
	return count
}

// JoinScraps makes one chunk of each run of statements and blocks for whose text isScrap holds.
func (f File) JoinScraps(isScrap func(text string) bool) { f.parser.joinScraps(isScrap) }

// Chunks hands the chunks to emit, in order. Each is valid until the next. With
// withComments, its lines begin at its leading comment.
func (f File) Chunks(withComments bool, emit func(*Chunk) error) error {
	a := assembler{parser: f.parser, withComments: withComments, emit: emit}
	for i := range a.constructs {
		if err := a.construct(&a.constructs[i]); err != nil {
			return err
		}
	}
	return a.finalComments()
}

// An assembler turns constructs into chunks, with their headers and comments.
type assembler struct {
	*parser
	withComments bool
	emit         func(*Chunk) error

	context   string // the header from the latest top-level function
	outer     lines  // the opener that outerText is the header for
	outerText string
	next      int   // the first line after the top-level constructs so far
	chunk     Chunk // reused
	frame     [1]split.Frame
}

func (a *assembler) construct(c *construct) error {
	docType, blockType := c.types()
	chunk := a.begin(docType, blockType, c.first, c.last)
	firstComment, comment := a.commentsAbove(c.first)
	if chunk.LeadingComment = comment; a.withComments {
		chunk.First = firstComment
	}
	a.next = max(a.next, c.last+1)
	if c.block == nil {
		return a.emit(chunk)
	}
	a.frame[0] = split.Frame{Span: a.text.Span(chunk.First, c.last), Body: a.text.Start(c.headLast + 1), Open: a.header(a.openerText(c.opener))}
	chunk.Frames = a.frame[:]
	if !c.isFunction() {
		return a.emit(chunk)
	}
	chunk.Header = ""
	if c.isNested && a.language.ContextIsEnclosing {
		chunk.Header = a.outerHeader(c)
	}
	if err := a.emit(chunk); err != nil {
		return err
	}
	chunk = a.begin(signatureType, signatureType, c.opener.first, c.opener.last)
	chunk.IsSignature, chunk.Signature = true, a.signature(c)
	if !c.isNested && !a.language.ContextIsEnclosing {
		a.context = a.header(chunk.Signature)
	}
	return a.emit(chunk)
}

func (a *assembler) finalComments() error {
	first, last := a.text.Trim(a.next, a.text.Lines()-1)
	if first > last {
		return nil
	}
	return a.emit(a.begin(codeType, commentType, first, last))
}

func (a *assembler) begin(docType, blockType string, first, last int) *Chunk {
	a.chunk = Chunk{
		Passage: split.Passage{Text: a.text, First: first, Last: last, Header: a.context, Seams: a.seams},
		DocType: docType, BlockType: blockType, Warnings: a.warnings,
	}
	return &a.chunk
}

// commentsAbove returns the first of the comment lines between a line and the code
// before it, and their text. If there are none, it returns the line itself.
func (a *assembler) commentsAbove(line int) (first int, text string) {
	first = line
	for first > 0 && source.IsBlank(a.joined(first-1, first-1)) {
		first--
	}
	first, _ = a.text.Trim(first, line)
	var comments []string
	for i := first; i < line; i++ {
		if !a.text.IsBlank(i) {
			comments = append(comments, a.text.Line(i))
		}
	}
	return first, strings.Join(comments, "\n")
}
