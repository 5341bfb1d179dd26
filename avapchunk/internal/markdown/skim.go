package markdown

import (
	"strings"

	"github.com/yuin/goldmark/text"

	"github.com/triglot/triglot/avapchunk/internal/split"
)

// A skimmer is a reader that takes goldmark past the top-level blocks that make
// up most documents and can be read in only one way: ordinary paragraphs, lists of
// those, and unindented headings and fences. That halves the time of chunking.
//
// It acts when goldmark skips the blank lines between top-level blocks. The
// result does not depend on when or whether goldmark does so, since the skimmer
// itself checks that no block is open and that a line is about to begin. Tests
// compare its outline with that of goldmark alone, and fail if it is never used.
type skimmer struct {
	text.Reader
	*outliner
}

func (s skimmer) SkipBlankLines() (text.Segment, int, bool) {
	start := s.lineOf(s.Reader)
	_, position := s.Position()
	if len(s.OpenedBlocks()) > 0 || start >= s.text.Lines() || s.offsetOf(position.Start) != s.text.Start(start) {
		return s.Reader.SkipBlankLines()
	}
	line := start
	for line < s.text.Lines() && !s.hasStopped() {
		next := s.skim(line)
		if next == line {
			break
		}
		line = next
	}
	if line > start {
		offset := min(s.text.Start(line), len(s.text.Content)) - s.text.Start(s.frontMatter)
		s.SetPosition(line-1-s.frontMatter, text.NewSegment(offset, offset))
		s.AdvanceLine()
	}
	return s.Reader.SkipBlankLines()
}

// skim reads the block that begins on a line, if it can, and returns the next line.
func (o *outliner) skim(first int) (next int) {
	switch line := o.text.Line(first); {
	case line == "":
		return first + 1
	case isOrdinary(line):
		next = o.skimParagraph(first)
	case isHeading(line):
		next = o.skimHeading(first)
	case line[0] == '`' || line[0] == '~':
		next = o.skimFence(first)
	default:
		next = o.skimList(first)
	}
	if next > first {
		o.seams[first] = split.Between(0)
	}
	return next
}

// isOrdinary reports whether a line can be nothing but a paragraph's text.
func isOrdinary(line string) bool {
	switch c := line[0]; c {
	case '*', '_':
		word := strings.TrimLeft(line, "*_")
		return word != "" && word[0] >= 'A' // emphasis, not a bullet or a rule
	case '#', '>', '<', '-', '+', '=', '|', ':', '~', '$', '{', '!', '?', '/', '\\':
		return false
	case '`':
		return !strings.HasPrefix(line, "```")
	case exportKeyword[0]:
		return !strings.HasPrefix(line, exportKeyword)
	default:
		return c > ' ' && (c < '0' || c > '9')
	}
}

func (o *outliner) skimParagraph(first int) (next int) {
	for next = first + 1; next < o.text.Lines() && o.text.Line(next) != ""; next++ {
		if !isOrdinary(o.text.Line(next)) {
			return first
		}
	}
	for line := first; line < next; line++ {
		o.proseLine(line, strings.TrimSpace(o.text.Line(line)), line > first, 0)
	}
	return next
}

func (o *outliner) skimHeading(first int) (next int) {
	line := o.text.Line(first)
	level := strings.IndexByte(line, ' ')
	title := strings.TrimSpace(line[level:])
	if strings.HasSuffix(title, "#") {
		return first // whether that is part of the title is for goldmark to say
	}
	o.addHeading(heading{first: first, last: first, level: level, title: title}, true)
	return first + 1
}

func (o *outliner) skimFence(first int) (next int) {
	opener := o.text.Line(first)
	marks := openingMarks(opener)
	if marks == "" {
		return first
	}
	for last := first + 1; last < o.text.Lines(); last++ {
		switch line := o.text.Line(last); {
		case len(line) < len(marks) || line[len(line)-1] > ' ' && line[len(line)-1] != marks[0]:
		case line == marks:
			o.addFence(fence{first: first, last: last, isClosed: true})
			o.introducible = append(o.introducible, first)
			return last + 1
		case strings.Contains(line, marks):
			return first // whether this closes it is for goldmark to say
		}
	}
	return first
}
