package split

import (
	"math"

	"github.com/triglot/triglot/avapchunk/internal/source"
)

// A Seam rates the place before a line for cutting: the higher, the better.
type Seam int16

const (
	// Glued is worse than a cut inside the line.
	Glued Seam = iota - 3
	// Poor is worse than any other line break, but better than a cut inside a line.
	Poor
	// Wrapped is a line break inside a paragraph, which is worse than the end of a sentence.
	Wrapped
	// Plain is an ordinary line break.
	Plain
	// InRow lies between the blocks inside one row of a table.
	InRow
	// row is the rating of the places in [Frame.Rows].
	row
)

// Between rates the seam between two constructs that lie depth levels down.
func Between(depth int) Seam { return Seam(max(math.MaxInt16-depth, int(row)+1)) }

// A Role says what a line holds.
type Role uint8

const (
	// Code is a line of code, or any other in which nothing is markup.
	Code Role = iota
	// Markup is a heading, a label or a row, which is not cut as sentences are.
	Markup
	// Prose is best cut between sentences.
	Prose
	// Closer only ends what is before it, as </details> or a rule does. It should be no part by itself.
	Closer
)

// A Passage is a run of lines to be cut. The first and last are not blank.
type Passage struct {
	Text        *source.Text
	First, Last int
	Title       string  // goes before each part, newline included
	Header      string  // goes before each part that no frame opens, newline included
	Seams       []Seam  // for each line of Text
	Roles       []Role  // for each line of Text; nil for code
	Frames      []Frame // in order, none inside another

	// Omit lists, in order, what the parts leave out of the text.
	Omit []source.Span
	// Unbroken finds what should not be cut in a piece of the text, such as links. It may be nil.
	Unbroken func(text string) []source.Span
}

// A Part is a passage, or a piece of one, that fits.
type Part struct {
	First, Last int    // its lines
	Source      string // the text taken from the passage
	Content     string // Source with all that was put around it
}

func (p *Passage) role(line int) Role {
	if p.Roles == nil {
		return Code
	}
	return p.Roles[line]
}

// resume returns where the text goes on after a cut, past any blank lines.
func (p *Passage) resume(cut int) int {
	if p.Text.Content[cut] != '\n' {
		return cut
	}
	line, _ := p.Text.Trim(p.Text.LineAt(cut)+1, p.Last)
	return p.Text.Start(line)
}

// endBefore returns the end of the last line before the given one that is not blank.
func (p *Passage) endBefore(line int) int {
	for line--; line > p.First && p.Text.IsBlank(line); {
		line--
	}
	return p.Text.End(line)
}

// cutBefore returns the cut after which the text resumes at an offset.
func (p *Passage) cutBefore(offset int) int {
	if line := p.Text.LineAt(offset); p.Text.Start(line) == offset {
		return p.endBefore(line)
	}
	return offset
}
