package markdown

import (
	"bytes"

	"github.com/yuin/goldmark/ast"

	"github.com/triglot/triglot/avapchunk/internal/split"
)

// findTable records the GitHub-style table that a paragraph ends in, if any.
// goldmark's own extension would build a node for every cell.
func (o *outliner) findTable(paragraph *ast.Paragraph, src []byte) {
	lines := paragraph.Lines().Sliced(0, paragraph.Lines().Len())
	for i := 1; i < len(lines); i++ {
		header, delimiter := lines[i-1], lines[i]
		if !isDelimiterRow(delimiter.Value(src)) || countCells(header.Value(src)) != countCells(delimiter.Value(src)) {
			continue
		}
		first := o.lineAt(header.Start)
		markers := o.text.Content[o.text.Start(first) : o.text.Start(o.skipped)+header.Start]
		o.frames = append(o.frames, split.Frame{
			First: first, Body: first + 2, Last: first + len(lines) - i,
			Open: o.withNewline(first, first+1), Indent: continuation(markers),
		})
		depth, _ := depthOf(paragraph)
		o.seams[first] = max(o.seams[first], split.Between(depth))
		return
	}
}

func isDelimiterRow(row []byte) bool {
	if len(bytes.TrimLeft(row, "|-: \t\n")) > 0 {
		return false
	}
	for cell := range bytes.SplitSeq(trimOuterPipes(row), []byte("|")) {
		dashes := bytes.TrimSuffix(bytes.TrimPrefix(bytes.TrimSpace(cell), []byte(":")), []byte(":"))
		if len(dashes) == 0 || len(bytes.TrimLeft(dashes, "-")) > 0 {
			return false
		}
	}
	return true
}

func countCells(row []byte) int {
	row = trimOuterPipes(row)
	return bytes.Count(row, []byte("|")) - bytes.Count(row, []byte(`\|`)) + 1
}

func trimOuterPipes(row []byte) []byte {
	return bytes.TrimSuffix(bytes.TrimPrefix(bytes.TrimSpace(row), []byte("|")), []byte("|"))
}
