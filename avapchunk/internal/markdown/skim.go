package markdown

import (
	"strings"

	"github.com/yuin/goldmark/text"

	"github.com/triglot/triglot/avapchunk/internal/split"
)

// A skimmer is a reader that takes goldmark past the two blocks that make up
// most documents and can be read in only one way: ordinary paragraphs and
// unindented fences at the top level. It halves the time of chunking. The tests
// hold its outline against that of goldmark alone.
type skimmer struct {
	text.Reader
	*outliner
}

// SkipBlankLines is what goldmark calls whenever no block is open.
func (s skimmer) SkipBlankLines() (text.Segment, int, bool) {
	start := s.lineOf(s.Reader)
	line := start
	for line < s.text.Lines() && !s.hasStopped() {
		next := s.skim(line)
		if next == line {
			break
		}
		line = next
	}
	if line > start {
		offset := min(s.text.Start(line), len(s.text.Content)) - s.text.Start(s.skipped)
		s.SetPosition(line-1-s.skipped, text.NewSegment(offset, offset))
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
	default:
		next = o.skimFence(first)
	}
	if next > first {
		o.seams[first] = split.Between(0)
	}
	return next
}

// isOrdinary reports whether a line can be nothing but a paragraph's text.
func isOrdinary(line string) bool {
	switch c := line[0]; c {
	case '#', '>', '<', '-', '+', '*', '_', '=', '|', ':', '~':
		return false
	case '`':
		return !strings.HasPrefix(line, "```")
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
	return next
}

func (o *outliner) skimFence(first int) (next int) {
	opener := o.text.Line(first)
	marks := fenceMarks(opener)
	if len(marks) < 3 || marks[0] == '`' && strings.Contains(opener[len(marks):], "`") {
		return first
	}
	for last := first + 1; last < o.text.Lines(); last++ {
		switch line := o.text.Line(last); {
		case len(line) < len(marks) || line[len(line)-1] > ' ' && line[len(line)-1] != marks[0]:
		case line == marks:
			o.addFence(split.Frame{First: first, Last: last})
			return last + 1
		case strings.Contains(line, marks):
			return first // whether this closes it is for goldmark to say
		}
	}
	return first
}

// fenceMarks returns the backticks or tildes that text begins with.
func fenceMarks(text string) string {
	length := 0
	for length < len(text) && text[length] == text[0] && (text[0] == '`' || text[0] == '~') {
		length++
	}
	return text[:length]
}
