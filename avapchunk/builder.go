package avapchunk

import (
	"cmp"
	"context"
	"slices"

	"github.com/triglot/triglot/avapchunk/internal/code"
	"github.com/triglot/triglot/avapchunk/internal/config"
	"github.com/triglot/triglot/avapchunk/internal/markdown"
	"github.com/triglot/triglot/avapchunk/internal/pattern"
	"github.com/triglot/triglot/avapchunk/internal/source"
	"github.com/triglot/triglot/avapchunk/internal/split"
	"github.com/triglot/triglot/internal/textenc"
)

// A builder makes the segments of one file.
type builder struct {
	*settings
	ctx      context.Context
	name     string
	matcher  *pattern.Matcher
	splitter split.Splitter
	ids      idMaker
	found    []int // scratch space for tags

	segments   []Segment
	sources    []string // each segment's text without headers, if near duplicates are sought
	outputSize int
}

func newBuilder(ctx context.Context, s *settings, name string) *builder {
	return &builder{
		settings: s, ctx: ctx, name: name,
		matcher:  pattern.NewMatcher(s.limits.MaxRegexTime),
		splitter: split.Splitter{Limit: s.maxSize, Overlap: s.overlap, Count: s.count},
	}
}

func (b *builder) file(src []byte) error {
	decoded, guess, err := b.decode(src)
	if err != nil {
		return err
	}
	text := source.NewText(string(decoded))
	if isMarkdown(b.name) {
		err = b.markdown(text, decoded)
	} else {
		err = b.code(text, cmp.Or(b.languageOf(b.name), b.languages[0]))
	}
	if slow := b.matcher.Err(); slow != nil {
		return &source.LineError{Line: source.LineOf(err), Err: source.Exceeded(slow.Error(), "MaxRegexTime", b.limits.MaxRegexTime)}
	}
	if guess != nil {
		b.warnOfGuess(guess)
	}
	return err
}

func (b *builder) markdown(text *source.Text, src []byte) error {
	document, err := markdown.Parse(b.ctx, text, src, markdown.Limits{MaxDepth: b.limits.MaxMarkdownDepth, MaxLines: b.limits.MaxLines})
	if err != nil {
		return err
	}
	b.splitter.Limit = b.markdownSize()
	b.reserve(document.MostSections() + len(src)/defaultMarkdownSize)
	for section := range document.Sections() {
		section.Header = ""
		if trail := section.Trail(section.Last); b.trailInContent && trail != "" {
			section.Header = trail + "\n"
		}
		err := b.splitter.Split(section.Passage, func(part split.Part) error {
			return b.add(part, Segment{
				DocType: "documentation", BlockType: "section", Section: section.Trail(part.Last),
				Tags: b.tags(part.Source, b.languages...), Warnings: document.Warnings.Within(part.First, part.Last),
			})
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) code(text *source.Text, language *config.Language) error {
	file, err := code.Parse(b.ctx, text, language, b.matcher, b.limits.MaxBlockDepth)
	if err != nil {
		return err
	}
	b.reserve(file.MostChunks())
	return file.Chunks(func(chunk *code.Chunk) error {
		if chunk.IsSignature {
			return b.signature(chunk)
		}
		comment := chunk.LeadingComment
		return b.splitter.Split(chunk.Passage, func(part split.Part) error {
			segment := Segment{
				DocType: chunk.DocType, BlockType: chunk.BlockType, LeadingComment: comment,
				Tags: b.tags(part.Source, language), Warnings: chunk.Warnings.Within(part.First, part.Last),
			}
			comment = ""
			return b.add(part, segment)
		})
	})
}

func (b *builder) signature(chunk *code.Chunk) error {
	add := func(part split.Part) error {
		part.First, part.Last = chunk.First, chunk.Last
		return b.add(part, Segment{DocType: chunk.DocType, BlockType: chunk.BlockType})
	}
	if b.maxSize == 0 {
		return add(split.Part{Source: chunk.Signature, Content: chunk.Signature})
	}
	text := source.NewText(chunk.Signature)
	passage := split.Passage{Text: text, Seams: make([]split.Seam, text.Lines())}
	passage.First, passage.Last = text.Trim(0, text.Lines()-1)
	return b.splitter.Split(passage, add)
}

func (b *builder) tags(text string, languages ...*config.Language) (tags Tags) {
	for _, language := range languages {
		b.found = b.matcher.MatchAll(b.found[:0], language.TagSet, text)
		tags = slices.Grow(tags, len(b.found))
		for _, i := range b.found {
			if !tags.Has(language.Tags[i]) {
				tags = append(tags, language.Tags[i])
			}
		}
	}
	return tags
}

// reserve makes room for the number of segments that are expected.
func (b *builder) reserve(count int) {
	count = min(count, b.limits.MaxOutputSize/segmentOverhead)
	b.segments, b.ids.seen = make([]Segment, 0, count), make(map[digest]uint64, count)
}

// add completes a segment from its part, and keeps it.
func (b *builder) add(part split.Part, s Segment) error {
	s.SourceFile, s.StartLine, s.EndLine, s.Content = b.name, part.First+1, part.Last+1, part.Content
	b.outputSize += segmentOverhead + len(s.Content) + len(s.Section) + len(s.LeadingComment)
	for _, warning := range s.Warnings {
		b.outputSize += len(warning)
	}
	if b.outputSize > b.limits.MaxOutputSize {
		return &source.LineError{Line: part.First, Err: source.Exceeded("the chunks are too large in all", "MaxOutputSize", b.limits.MaxOutputSize)}
	}
	if err := b.matcher.Err(); err != nil {
		return &source.LineError{Line: part.First, Err: err}
	}
	s.ID = b.ids.next(&s)
	b.segments = append(b.segments, s)
	if b.tree.threshold > 0 {
		b.sources = append(b.sources, part.Source)
	}
	return b.ctx.Err()
}

// warnOfGuess puts the warning on the first segment that reaches the line at fault.
func (b *builder) warnOfGuess(guess *textenc.Guess) {
	for i := range b.segments {
		if s := &b.segments[i]; s.EndLine >= guess.Line || i == len(b.segments)-1 {
			warning := source.Warning{Line: guess.Line - 1, Message: guess.String()}
			s.Warnings = append(s.Warnings, warning.String())
			return
		}
	}
}
