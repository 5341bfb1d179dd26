package avapchunk

import (
	"github.com/triglot/triglot/avapchunk/internal/code"
	"github.com/triglot/triglot/avapchunk/internal/config"
	"github.com/triglot/triglot/avapchunk/internal/source"
	"github.com/triglot/triglot/avapchunk/internal/split"
)

func (b *builder) code(text *source.Text, language *config.Language) error {
	file, err := code.Parse(b.ctx, text, language, b.matcher, b.limits.MaxBlockDepth)
	if err != nil {
		return err
	}
	b.splitter.Limit = b.codeSize()
	if b.joinScraps {
		file.JoinScraps(func(text string) bool { return b.splitter.Fits(text, b.markdownSize()/4) })
	}
	b.reserve(file.MostChunks())
	return file.Chunks(b.commentsInContent, func(chunk *code.Chunk) error {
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
	if b.splitter.Limit == 0 {
		return add(split.Part{Source: chunk.Signature, Content: chunk.Signature})
	}
	text := source.NewText(chunk.Signature)
	passage := split.Passage{Text: text, Seams: make([]split.Seam, text.Lines())}
	passage.First, passage.Last = text.Trim(0, text.Lines()-1)
	return b.splitter.Split(passage, add)
}
