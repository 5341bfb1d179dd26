package avapchunk

import (
	"context"
	"slices"

	"github.com/triglot/triglot/avapchunk/internal/config"
	"github.com/triglot/triglot/avapchunk/internal/markdown"
	"github.com/triglot/triglot/avapchunk/internal/pattern"
	"github.com/triglot/triglot/avapchunk/internal/source"
	"github.com/triglot/triglot/avapchunk/internal/split"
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
		splitter: split.Splitter{Overlap: s.overlap, Even: s.evenParts, Count: s.count},
	}
}

func (b *builder) file(src []byte) error {
	decoded, guess, err := b.decode(src)
	if err != nil {
		return err
	}
	text := source.NewText(string(decoded))
	switch f := b.formatOf(b.name); {
	case f.language != nil:
		err = b.code(text, f.language)
	case f.name == markdownName:
		err = b.markdown(text, decoded)
	case f.name == plainTextName:
		err = b.document(markdown.PlainText(text), len(decoded))
	default:
		err = b.code(text, b.languages[0])
		b.warn(source.Warning{Message: unlistedWarning(b.name, b.languages[0])})
	}
	if slow := b.matcher.Err(); slow != nil {
		return &source.LineError{Line: source.LineOf(err), Err: source.Exceeded(slow.Error(), "MaxRegexTime", b.limits.MaxRegexTime)}
	}
	if guess != nil {
		b.warn(source.Warning{Line: guess.Line - 1, Message: guess.String()})
	}
	return err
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

// warn puts a warning about the whole file on the first segment that reaches its line.
func (b *builder) warn(warning source.Warning) {
	for i := range b.segments {
		if s := &b.segments[i]; s.EndLine > warning.Line || i == len(b.segments)-1 {
			s.Warnings = append(s.Warnings, warning.String())
			return
		}
	}
}
