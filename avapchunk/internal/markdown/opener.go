package markdown

import (
	"regexp"
	"strings"
)

var codeShortcode = compileOnce(`^\{(?:\{[<%]|%-?)\s*(highlight|code|code-toggle|mermaid|math|katex)\b(?:\s.*[^/])?\s*(?:[>%]\}|%)\}\s*$`)

func submatch(pattern *regexp.Regexp, text string) string {
	if groups := pattern.FindStringSubmatch(text); groups != nil {
		return groups[1]
	}
	return ""
}

func startsShortcode(text string) bool {
	return strings.HasPrefix(text, "{{<") || strings.HasPrefix(text, "{{%") || strings.HasPrefix(text, "{%")
}

func countShortcodeEnds(text string) int {
	return strings.Count(text, "%}") + strings.Count(text, ">}")
}

func endsShortcode(text string) bool { return countShortcodeEnds(text) > 0 }

func endsTag(text string) bool {
	return strings.HasSuffix(text, ">") || strings.Count(text, ">") > strings.Count(text, "=>") // an attribute may hold a function
}

// readOpener returns the tag or shortcode that begins a block as one line, with what
// follows it there, and moves v.openerLast to its end. It returns "" if a blank
// line comes first.
func (o *outliner) readOpener(v *verbatim, rest string, ends func(string) bool) string {
	if ends(rest) {
		return rest
	}
	lines := []string{rest}
	v.openerLast = o.findCloser(v.first, v.quotes, func(text string, _ int) verdict {
		switch lines = append(lines, text); {
		case text == "" || text[0] == '<' || startsShortcode(text):
			return neverCloses
		case ends(text):
			return closes
		}
		return goesOn
	})
	if v.openerLast < 0 {
		return ""
	}
	return strings.Join(lines, " ")
}

// judgeAfterTag returns the judge of the block that a tag or shortcode opens, or nil.
// That is a shortcode which holds code, or a fence on the tag's line, as in "<Tab>```sh".
func (o *outliner) judgeAfterTag(v *verbatim, rest string, indent int) judge {
	ends, read := endsTag, readTags
	if rest[0] == '{' {
		ends, read = endsShortcode, readShortcode
	}
	opener := o.readOpener(v, rest, ends)
	if rest[0] == '{' && countShortcodeEnds(opener) == 1 {
		if name := submatch(codeShortcode(), opener); name != "" {
			return shortcodeJudge(name)
		}
	}
	if !strings.Contains(opener, "```") && !strings.Contains(opener, "~~~") {
		return nil // which spares most lines the pattern
	}
	start := fenceAfterTag().FindStringSubmatchIndex(opener)
	if start == nil {
		return nil
	}
	tags, fence := opener[:start[2]], opener[start[2]:]
	var found bool
	if v.tag, found = read(strings.TrimSpace(tags)); !found || !opensFence(fence) {
		return nil
	}
	v.opener, v.closer = fence, fenceMarks(fence)
	return fenceJudge(fence, indent, indent+len(tags))
}

// fenceAfterTag leaves out marks that are text between two tags, as in "<b>```</b>".
var fenceAfterTag = compileOnce("[>}][ \t]*((?:```|~~~)[^<]*)$")

// readClosingTags reads what may follow a fence's closing marks, as in "```</Tab>".
func readClosingTags(text string) (m marker, found bool) {
	text = strings.TrimSpace(text)
	if strings.HasPrefix(text, "</") {
		return readTags(text)
	}
	m, found = readShortcode(text)
	return m, found && m.closes
}

// shortcodeJudge is for Hugo's {{< highlight >}}, Jekyll's {% highlight %} and their like.
func shortcodeJudge(name string) judge {
	return func(text string, _ int) verdict {
		start := max(strings.LastIndex(text, "{{"), strings.LastIndex(text, "{%")-1, 0)
		if start > 0 && text[start] != '{' {
			start++
		}
		if text = text[start:]; startsShortcode(text) && !endsShortcode(text) {
			text += " >}}" // its parameters go on in the next line
		}
		switch m, found := readShortcode(text); {
		case !found || m.name != name:
			return goesOn
		case m.closes:
			return closes
		}
		return neverCloses
	}
}
