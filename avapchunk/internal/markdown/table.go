package markdown

import (
	"strings"

	"github.com/yuin/goldmark/text"

	"github.com/triglot/triglot/avapchunk/internal/split"
)

// findTable records the GitHub-style table among the lines of a paragraph, which
// begins at the line first. It returns the range of those lines that the table
// takes, which is empty if there is none. goldmark's own extension would build a
// node for every cell.
func (o *outliner) findTable(lines []text.Segment, first, depth int) (from, to int) {
	for i := 1; i < len(lines); i++ {
		delimiter := o.textOf(lines[i])
		if !isDelimiterRow(delimiter) || !isHeaderRow(o.textOf(lines[i-1]), delimiter) {
			continue
		}
		from, to = i-1, len(lines)
		for from > 0 && strings.Contains(o.textOf(lines[from-1]), "|") && isHeaderRow(o.textOf(lines[from-1]), delimiter) {
			from--
		}
		for to > i+1 && isTags(o.textOf(lines[to-1])) { // such as the </Tab> around the table
			to--
		}
		f := split.Frame{Span: o.text.Span(first+from, first+to-1), IsTable: true}
		f.Body = min(o.text.Start(first+i+1), f.End)
		f.Indent = continuation(o.text.Content[f.Start:o.offsetOf(lines[from].Start)])
		o.addFrame(f)
		o.seams[first+from] = max(o.seams[first+from], split.Between(depth))
		o.glueUpTo(first+from+1, first+i+1, first+to-1)
		o.introducible = append(o.introducible, first+from)
		return from, to
	}
	return 0, 0
}

func isTags(line string) bool {
	_, found := readTags(line)
	return found
}

func isHeaderRow(row, delimiter string) bool {
	return strings.HasPrefix(row, "|") && strings.HasPrefix(delimiter, "|") || countCells(row) == countCells(delimiter)
}

func isDelimiterRow(row string) bool {
	if strings.TrimLeft(row, "|-: \t\n") != "" {
		return false
	}
	for cell := range strings.SplitSeq(trimOuterPipes(row), "|") {
		dashes := strings.TrimSuffix(strings.TrimPrefix(strings.TrimSpace(cell), ":"), ":")
		if dashes == "" || strings.TrimLeft(dashes, "-") != "" {
			return false
		}
	}
	return true
}

func countCells(row string) int {
	row = trimOuterPipes(row)
	return strings.Count(row, "|") - strings.Count(row, `\|`) + 1
}

func trimOuterPipes(row string) string {
	return strings.TrimSuffix(strings.TrimPrefix(strings.TrimSpace(row), "|"), "|")
}
