// Package code finds the chunks of a source file, as its language's config
// describes them.
package code

import (
	"context"
	"strings"
	"unicode"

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
		lastCode: -1, seams: make([]split.Seam, text.Lines()),
	}
	p.clean = blank(&language.Lexer, text, &p.warnings)
	p.brackets = matchBrackets(p.clean)
	return File{p}, p.file(ctx)
}

// MostChunks returns a close upper bound on the number of chunks.
func (f File) MostChunks() int {
	count := len(f.parser.constructs) + 1
	for _, c := range f.parser.constructs {
		if c.block != nil && c.block.IsFunction {
			count++
		}
	}
	return count
}

// Chunks hands the chunks to emit, in order. Each is valid until the next.
func (f File) Chunks(emit func(*Chunk) error) error {
	a := assembler{parser: f.parser, emit: emit}
	for i := range a.constructs {
		if err := a.construct(&a.constructs[i]); err != nil {
			return err
		}
	}
	return a.finalComments()
}

// An assembler dresses constructs as chunks.
type assembler struct {
	*parser
	emit    func(*Chunk) error
	context string // the header from the latest top-level function
	next    int    // the first line after the top-level constructs so far
	chunk   Chunk  // reused
	frame   [1]split.Frame
}

func (a *assembler) construct(c *construct) error {
	chunk := a.begin(codeType, c.statement, c.first, c.last)
	chunk.LeadingComment = a.commentsAbove(c.first)
	a.next = max(a.next, c.last+1)
	if c.block == nil {
		return a.emit(chunk)
	}
	a.frame[0] = split.Frame{First: c.first, Last: c.last, Body: c.headLast + 1, Open: a.header(a.openerText(c))}
	chunk.DocType, chunk.BlockType, chunk.Frames = c.block.DocType, c.block.Name, a.frame[:]
	if !c.block.IsFunction {
		return a.emit(chunk)
	}
	chunk.Header = ""
	if err := a.emit(chunk); err != nil {
		return err
	}
	chunk = a.begin(signatureType, signatureType, c.first, c.openerLast)
	chunk.IsSignature, chunk.Signature = true, a.signature(c)
	if !c.isNested {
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

// commentsAbove joins the comment lines between a line and the code before it.
func (a *assembler) commentsAbove(line int) string {
	first := line
	for first > 0 && source.IsBlank(a.joined(first-1, first-1)) {
		first--
	}
	var comments []string
	for ; first < line; first++ {
		if !a.text.IsBlank(first) {
			comments = append(comments, a.text.Line(first))
		}
	}
	return strings.Join(comments, "\n")
}

// header returns the line that tells a chunk's reader what it belongs to.
func (a *assembler) header(owner string) string {
	const label = "contexto: "
	lexer := &a.language.Lexer
	owner = source.Label(owner)
	switch {
	case len(lexer.LineComments) > 0:
		return lexer.LineComments[len(lexer.LineComments)-1] + " " + label + owner + "\n"
	case lexer.CommentOpen != "":
		return lexer.CommentOpen + " " + label + owner + " " + lexer.CommentClose + "\n"
	}
	return label + owner + "\n"
}

// openerText returns a block's opener on one line, without the comments around it.
func (a *assembler) openerText(c *construct) string {
	start, end := a.text.Start(c.first), a.text.End(c.openerLast)
	code := strings.TrimLeftFunc(a.clean[start:end], unicode.IsSpace)
	start = end - len(code)
	return source.OneLine(a.text.Content[start : start+len(strings.TrimSpace(code))])
}

// signature fills in the template, or falls back on the opener itself.
func (a *assembler) signature(c *construct) string {
	if c.block.Signature == nil {
		return a.openerText(c)
	}
	groups := a.matcher.Groups(c.block.Opener, a.joined(c.first, c.openerLast))
	opener := a.text.Range(c.first, c.openerLast)
	signature := c.block.Signature.Expand(func(group int) string {
		if groups == nil || groups[2*group] < 0 {
			return ""
		}
		// A group can end inside a character that was blanked byte by byte.
		return source.OneLine(strings.ToValidUTF8(opener[groups[2*group]:groups[2*group+1]], ""))
	})
	if source.IsBlank(signature) {
		return a.openerText(c)
	}
	return signature
}
