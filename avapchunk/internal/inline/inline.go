// Package inline finds the links, tags and code spans in Markdown prose.
//
// It does not follow CommonMark's inline rules to the letter. It needs only to
// tell where a cut would break such an element, and which of its characters a
// reader never sees. It takes linear time on any text.
package inline

import (
	"slices"
	"strings"

	"github.com/triglot/triglot/avapchunk/internal/source"
)

// A Kind is a sort of inline element.
type Kind uint8

// The kinds of element.
const (
	Link      Kind = iota // [text](target), [text][label], or an image
	Tag                   // <a href="…">, </a> or <!-- … -->
	Autolink              // <https://…>
	Code                  // `code` or $$math$$
	Shortcode             // {{< ref "…" >}} or {% link … %}
)

// An Element is one link, tag or code span.
type Element struct {
	Kind Kind
	source.Span
	Text source.Span // what a reader sees of it
}

// Elements returns the elements of text in the order in which they begin. Those
// in a link's text follow that link. No element goes on past a blank line.
func Elements(text string) (elements []Element) {
	for offset := 0; offset < len(text); {
		end := paragraphEnd(text, offset)
		s := scanner{text: text[:end], elements: elements}
		s.scan(offset)
		elements, offset = s.elements, end
	}
	slices.SortFunc(elements, func(a, b Element) int { return a.Start - b.Start })
	return elements
}

// Spans returns the places in text that a cut would break: the elements that
// are inside no other.
func Spans(text string) (spans []source.Span) {
	for _, e := range Elements(text) {
		if len(spans) == 0 || e.Start >= spans[len(spans)-1].End {
			spans = append(spans, e.Span)
		}
	}
	return spans
}

func paragraphEnd(text string, offset int) int {
	for line := range strings.Lines(text[offset:]) {
		if offset += len(line); source.IsBlank(line) {
			break
		}
	}
	return offset
}

// A scanner reads one paragraph, at the end of which its text ends.
type scanner struct {
	text     string
	elements []Element
	brackets []int    // the "[" that are still open
	missing  []string // closers that the rest of the paragraph lacks
}

func (s *scanner) scan(i int) {
	for i < len(s.text) {
		next := i + 1
		switch rest := s.text[i:]; rest[0] {
		case '\\':
			next++
		case '`':
			next = s.code(i, rest[:len(rest)-len(strings.TrimLeft(rest, "`"))])
		case '$':
			if strings.HasPrefix(rest, "$$") {
				next = s.code(i, "$$")
			}
		case '[':
			s.brackets = append(s.brackets, i)
		case ']':
			next = s.link(i)
		case '<':
			next = s.tag(i)
		case '{':
			next = s.shortcode(i)
		}
		i = next
	}
}

// find returns the offset after the next closer, or -1.
func (s *scanner) find(closer string, from int) int {
	if slices.Contains(s.missing, closer) {
		return -1
	}
	length := strings.Index(s.text[from:], closer)
	if length < 0 {
		s.missing = append(s.missing, closer)
		return -1
	}
	return from + length + len(closer)
}

func (s *scanner) add(kind Kind, start, end int, text source.Span) int {
	s.elements = append(s.elements, Element{kind, source.Span{Start: start, End: end}, text})
	return end
}

func (s *scanner) code(start int, marks string) int {
	const mostMarks = 8 // each length may cost a search of the whole paragraph
	body := start + len(marks)
	if len(marks) > mostMarks {
		return body
	}
	if end := s.find(marks, body); end >= 0 {
		return s.add(Code, start, end, source.Span{Start: body, End: end - len(marks)})
	}
	return body
}

func (s *scanner) shortcode(start int) int {
	for _, marks := range [...][2]string{{"{{", "}}"}, {"{%", "%}"}} {
		if strings.HasPrefix(s.text[start:], marks[0]) {
			if end := s.find(marks[1], start+len(marks[0])); end >= 0 {
				return s.add(Shortcode, start, end, source.Span{Start: end, End: end})
			}
		}
	}
	return start + 1
}

// link reads what follows a "]".
func (s *scanner) link(bracket int) int {
	if len(s.brackets) == 0 {
		return bracket + 1
	}
	start := s.brackets[len(s.brackets)-1]
	s.brackets = s.brackets[:len(s.brackets)-1]
	length := targetLength(s.text[bracket+1:])
	if length == 0 {
		return bracket + 1
	}
	text := source.Span{Start: start + 1, End: bracket}
	if start > 0 && s.text[start-1] == '!' {
		start--
	}
	return s.add(Link, start, bracket+1+length, text)
}

// targetLength returns the length of the (target) or [label] that text begins with, or 0.
func targetLength(text string) int {
	const maxDepth = 4 // of parentheses; it ends the search early in "[](" repeated
	if strings.HasPrefix(text, "[") {
		if i := 1 + strings.IndexAny(text[1:], "[]"); text[i] == ']' {
			return i + 1
		}
	}
	if !strings.HasPrefix(text, "(") {
		return 0
	}
	for i, depth := 0, 0; i < len(text) && depth <= maxDepth; i++ {
		switch text[i] {
		case '\\':
			i++
		case '(':
			depth++
		case ')':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}

func (s *scanner) tag(start int) int {
	rest := s.text[start:]
	if strings.HasPrefix(rest, "<!--") {
		if end := s.find("-->", start+len("<!--")); end >= 0 {
			return s.add(Tag, start, end, source.Span{Start: end, End: end})
		}
	}
	name, length := ReadTag(rest)
	end := start + length
	switch {
	case length == 0:
		return start + 1
	case strings.ContainsAny(name, ":@"):
		return s.add(Autolink, start, end, source.Span{Start: start + 1, End: end - 1})
	}
	return s.add(Tag, start, end, source.Span{Start: end, End: end})
}
