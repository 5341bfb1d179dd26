package avapchunk

import (
	"strings"

	"github.com/triglot/triglot/avapchunk/internal/markdown"
	"github.com/triglot/triglot/avapchunk/internal/source"
	"github.com/triglot/triglot/avapchunk/internal/split"
)

func (b *builder) markdown(text *source.Text, src []byte) error {
	document, err := markdown.Parse(b.ctx, text, src, markdown.Limits{MaxDepth: b.limits.MaxMarkdownDepth, MaxLines: b.limits.MaxLines})
	if err != nil {
		return err
	}
	if b.plainTitles {
		document.UsePlainTitles()
	}
	if b.omitLinkTargets {
		document.OmitLinkTargets()
	}
	return b.document(document, len(src))
}

func (b *builder) document(document *markdown.Document, size int) error {
	b.splitter.Limit = b.markdownSize()
	b.reserve(document.MostSections() + size/defaultMarkdownSize)
	for section := range document.Sections() {
		b.splitter.Overlap = b.overlapIn(section)
		if b.trailInContent {
			section.Title = b.trailLine(section)
		}
		err := b.splitter.Split(section.Passage, func(part split.Part) error {
			line := part.Last
			if b.trailInContent {
				line = section.Last // so that Section is what Content begins with
			}
			return b.add(part, Segment{
				DocType: "documentation", BlockType: "section", Section: section.Trail(line),
				Tags: b.tags(part.Source, b.languages...), Warnings: document.Warnings.Within(part.First, part.Last),
			})
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// trailLine returns the line that begins each chunk of a section: as many of the
// innermost titles as leave room for the whole section, or a third of the size limit.
func (b *builder) trailLine(section *markdown.Section) string {
	limit, text := b.splitter.Limit, section.Text.Range(section.First, section.Last)
	for trail := section.Trail(section.Last); trail != ""; {
		if b.splitter.Fits(trail+"\n", limit-limit/3) || b.splitter.Fits(trail+"\n"+text, limit) {
			return trail + "\n"
		}
		_, trail, _ = strings.Cut(trail, markdown.TrailSeparator)
	}
	return ""
}

// overlapIn returns the overlap for a section. ForRetrieval gives one to running
// text: a section with no heading, or so long that its heading says little about
// any one part. Elsewhere the trail is context enough, and repeats only crowd
// other chunks out of a search's results.
func (b *builder) overlapIn(section *markdown.Section) int {
	const (
		longSection = 20_000 // bytes
		share       = 6      // of the limit, which at the usual limits is a sentence or two
	)
	if b.forRetrieval && !b.hasOverlap && (section.Trail(section.Last) == "" || len(section.Text.Range(section.First, section.Last)) > longSection) {
		return b.markdownSize() / share
	}
	return b.overlap
}
