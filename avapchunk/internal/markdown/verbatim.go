package markdown

import (
	"strings"

	"github.com/yuin/goldmark/util"

	"github.com/triglot/triglot/avapchunk/internal/source"
	"github.com/triglot/triglot/avapchunk/internal/split"
)

// A verbatim is a block whose lines are not Markdown, like those of a fence.
// Unlike a plain fence, it counts only if it closes.
type verbatim struct {
	first, last int
	openerLast  int    // the last line of its opener, which is first unless a tag or shortcode is wrapped
	column      int    // the bytes before the opener on its line
	quotes      int    // the quote marks among those
	tag         marker // the tags before a fence on the same line, if any
	// The marks that open and close a part of it. If empty, those are its first and last line.
	opener, closer string
}

// A verdict is what a line means for the block that is open.
type verdict uint8

const (
	goesOn verdict = iota
	closes
	neverCloses
)

// A judge looks at the lines of a block in turn. It gets each without the quote
// marks and indentation before it, but with the width of those.
type judge func(text string, indent int) verdict

var environment = compileOnce(`^\\begin\{([A-Za-z]+\*?)\}`)

// findVerbatim returns the block that a line opens, if it closes. The line ends in rest.
func (o *outliner) findVerbatim(line int, rest string) (v verbatim, found bool) {
	prefix := o.text.Line(line)[:len(o.text.Line(line))-len(rest)]
	v = verbatim{first: line, openerLast: line, column: len(prefix), quotes: strings.Count(prefix, ">")}
	var judge judge
	switch {
	case opensFence(rest):
		judge = fenceJudge(rest, widthOf(prefix), widthOf(prefix))
	case strings.HasPrefix(rest, "$$") && strings.Count(rest, "$$") == 1 && !o.closesMath(line):
		v.opener, v.closer, judge = "$$", "$$", o.mathJudge(line)
	case strings.TrimSpace(rest) == `\[`:
		v.opener, v.closer, judge = `\[`, `\]`, pairJudge(`\[`, `\]`)
	case strings.HasPrefix(rest, "{/*") && !strings.Contains(rest, "*/"):
		v.opener, v.closer, judge = "{/*", "*/}", pairJudge("{/*", "*/}")
	case strings.HasPrefix(rest, "{`") && strings.Count(rest, "`") == 1: // code in a string of JSX
		v.opener, v.closer, judge = "{`", "`}", pairJudge("{`", "`}")
	case strings.HasPrefix(rest, `\begin{`):
		name := submatch(environment(), rest)
		if v.opener, v.closer = `\begin{`+name+"}", `\end{`+name+"}"; name == "" || strings.Contains(rest, v.closer) {
			return v, false
		}
		judge = pairJudge(v.opener, v.closer)
	case strings.HasPrefix(rest, "<") || startsShortcode(rest):
		judge = o.judgeAfterTag(&v, rest, widthOf(prefix))
	case prefix == "" && strings.HasPrefix(rest, exportKeyword):
		v.opener, v.closer, judge = "`", "`", exportJudge(rest)
		if start := strings.LastIndexByte(rest, '`'); start >= 0 {
			v.opener = rest[:start+1]
		}
	}
	if judge == nil {
		return v, false
	}
	v.last = o.findCloser(v.openerLast, v.quotes, judge)
	return v, v.last >= 0
}

// findCloser returns the line after first that closes a block, or -1.
func (o *outliner) findCloser(first, quotes int, judge judge) int {
	for line := first + 1; line < o.text.Lines() && o.mayLookAhead(len(o.text.Line(line))+1); line++ {
		text := strings.TrimLeft(o.text.Line(line), " \t")
		for range quotes {
			if !strings.HasPrefix(text, ">") {
				return -1
			}
			text = strings.TrimLeft(text[1:], " \t")
		}
		indent := widthOf(strings.TrimSuffix(o.text.Line(line), text))
		switch judge(strings.TrimSpace(text), indent) {
		case closes:
			return line
		case neverCloses:
			return -1
		}
	}
	return -1
}

// mayLookAhead counts bytes against an allowance that no real document uses up.
// Without it, a file of blocks that never close would take quadratic time.
func (o *outliner) mayLookAhead(bytes int) bool {
	const timesTheText = 32
	o.lookedAhead += bytes
	return o.lookedAhead/timesTheText <= len(o.text.Content)
}

func widthOf(prefix string) (width int) {
	for i := range len(prefix) {
		if prefix[i] == '\t' {
			width += util.TabWidth(width)
		} else {
			width++
		}
	}
	return width
}

func opensFence(text string) bool { return openingMarks(text) != "" }

// openingMarks returns the marks of the fence that text opens, if any.
func openingMarks(text string) string {
	marks := fenceMarks(text)
	if len(marks) < 3 || marks[0] == '`' && strings.Contains(text[len(marks):], "`") {
		return ""
	}
	return marks
}

// fenceMarks returns the backticks or tildes that text begins with.
func fenceMarks(text string) string {
	if text == "" || text[0] != '`' && text[0] != '~' {
		return ""
	}
	length := 1
	for length < len(text) && text[length] == text[0] {
		length++
	}
	return text[:length]
}

// fenceJudge wants the next marks that are not indented further to close the
// fence. If they open one, or stand well to the left, they belong to another.
// The opening line's text begins at the width left, and its marks at right.
func fenceJudge(opener string, left, right int) judge {
	marks := fenceMarks(opener)
	hasInfo := !source.IsBlank(opener[len(marks):])
	return func(text string, indent int) verdict {
		isOutside := indent <= left-indentWidth
		switch isMarks := strings.HasPrefix(text, marks) && indent < right+indentWidth; {
		case isMarks && closesFence(text) && !isOutside:
			return closes
		case isMarks && opensFence(text), isOutside && text != "" && !hasInfo:
			return neverCloses
		}
		return goesOn
	}
}

func closesFence(text string) bool {
	after := text[len(fenceMarks(text)):]
	_, onlyTags := readClosingTags(after)
	return after == "" || onlyTags
}

func pairJudge(opener, closer string) judge {
	return func(text string, _ int) verdict {
		switch {
		case strings.HasPrefix(text, opener):
			return neverCloses
		case strings.Contains(text, closer):
			return closes
		}
		return goesOn
	}
}

func (o *outliner) addVerbatim(v verbatim) {
	opener, closer := o.text.Line(v.first), o.text.Line(v.last)
	f := o.frameOf(v.first, v.last, opener[:v.column])
	if v.openerLast > v.first {
		f.Body = o.text.Start(v.openerLast + 1)
		f.Open = o.text.Content[f.Start:f.Body]
		o.glueUpTo(v.first+1, v.openerLast+1, v.last)
	}
	if v.tag.name != "" {
		o.addMarker(v.first, marker{name: v.tag.name, opens: v.tag.opens})
	}
	if marks := fenceMarks(trimQuotes(closer)); len(marks) >= 3 {
		before, after, _ := strings.Cut(closer, marks)
		if m, found := readClosingTags(after); found && m.closes {
			o.addMarker(v.last, m)
			closer, f.Close = marks, "\n"+before+marks
		}
	}
	if v.opener != "" {
		f.Open, f.Close = opener[:v.column]+v.opener+"\n", "\n"+f.Indent+v.closer
	} else if start := strings.LastIndexAny(closer, "{"); start > 0 && !strings.HasPrefix(trimQuotes(closer), "{") {
		// The closer of a shortcode may follow the last line of its code.
		f.Close = "\n" + f.Indent + closer[len(strings.TrimRight(closer[:start], "{")):]
	}
	o.addFrame(f)
}

// frameOf returns the frame of a fence or verbatim block, whose first line begins with markers.
func (o *outliner) frameOf(first, last int, markers string) split.Frame {
	f := split.Frame{Span: o.text.Span(first, last), Body: o.text.Start(first + 1), Indent: continuation(markers)}
	if f.Body > len(o.text.Content) {
		f.Open = o.text.Line(first) + "\n"
	} else {
		f.Open = o.text.Content[f.Start:f.Body]
	}
	if last > first {
		f.Close = o.text.Content[o.text.End(last-1):f.End]
		o.seams[last] = split.Poor
		o.glueUpTo(first+1, first+1, last)
	}
	return f
}

// continuation turns the markers that begin a line into those that keep a later
// line inside the same quotes and list items.
func continuation(markers string) string {
	return strings.Map(func(r rune) rune {
		if r == '>' || r == '\t' {
			return r
		}
		return ' '
	}, markers)
}
