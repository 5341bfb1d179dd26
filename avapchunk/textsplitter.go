package avapchunk

// SplitText returns the Content of each chunk of a text, which it reads as
// Markdown, so plain prose is cut between paragraphs and sentences. With this
// method a Chunker is a TextSplitter for langchaingo.
//
// For code, or to keep the lines, section and tags, use [Chunker.Chunk].
func (c *Chunker) SplitText(text string) ([]string, error) {
	segments, err := c.Chunk("text.md", []byte(text))
	if err != nil {
		return nil, err
	}
	texts := make([]string, len(segments))
	for i := range segments {
		texts[i] = segments[i].Content
	}
	return texts, nil
}
