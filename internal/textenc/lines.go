package textenc

import (
	"bytes"
	"unicode/utf8"
)

// NormalizeNewlines turns CRLF and CR into LF. It never changes text itself,
// and copies it only if it holds a CR.
func NormalizeNewlines(text []byte) []byte {
	if bytes.IndexByte(text, '\r') < 0 {
		return text
	}
	return AppendNormalized(make([]byte, 0, len(text)), text)
}

// AppendNormalized appends text to out with CRLF and CR turned into LF. With
// text[:0] as out it works in place.
func AppendNormalized(out, text []byte) []byte {
	for {
		line, rest, found := bytes.Cut(text, []byte("\r"))
		out = append(out, line...)
		if !found {
			return out
		}
		out = append(out, '\n')
		text = bytes.TrimPrefix(rest, []byte("\n"))
	}
}

// Position returns the line and column of a byte offset, both from 1. Columns
// count code points, and LF, CRLF and CR each end a line.
func Position(text []byte, offset int) (line, column int) {
	before := text[:min(offset, len(text))]
	if bytes.HasPrefix(text[len(before):], []byte("\n")) {
		before = bytes.TrimSuffix(before, []byte("\r"))
	}
	lineEnds := bytes.Count(before, []byte("\n")) + bytes.Count(before, []byte("\r")) - bytes.Count(before, []byte("\r\n"))
	lineStart := bytes.LastIndexAny(before, "\r\n") + 1
	return lineEnds + 1, utf8.RuneCount(before[lineStart:]) + 1
}
