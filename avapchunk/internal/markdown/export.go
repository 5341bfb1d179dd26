package markdown

import "strings"

const exportKeyword = "export "

var exportStatement = compileOnce(`^export +(?:const|let|var|default|function|async|class)\b`)

// An export follows an export statement of MDX, which is JavaScript, to its end.
// It is a verbatim block if it holds a template string of several lines.
type export struct {
	open          []byte // the brackets and backticks that are open, outermost first
	hasLongString bool
}

// exportJudge returns the judge of the statement that a line begins, or nil.
func exportJudge(line string) judge {
	var e export
	if !exportStatement().MatchString(line) || e.judge(strings.TrimSpace(line), 0) != goesOn {
		return nil
	}
	return e.judge
}

func (e *export) judge(text string, _ int) verdict {
	switch {
	case !e.isInString() && isHeading(text), !e.read(text):
		return neverCloses
	case e.isInString():
		e.hasLongString = true
		return goesOn
	case len(e.open) > 0, endsInOperator(text):
		return goesOn
	case e.hasLongString:
		return closes
	}
	return neverCloses
}

func endsInOperator(text string) bool {
	return strings.HasSuffix(text, "=") || strings.HasSuffix(text, "=>") || strings.HasSuffix(text, "+")
}

func (e *export) isInString() bool { return len(e.open) > 0 && e.open[len(e.open)-1] == '`' }

// read follows the brackets and strings of a line, and reports whether each string that
// ends there does so as in JavaScript.
func (e *export) read(text string) bool {
	for i := 0; i < len(text); i++ {
		switch c, after := text[i], text[i+1:]; {
		case c == '\\':
			i++
		case e.isInString() && c == '`':
			// A string that was left open must not end at a later fence or code span.
			if after != "" && !strings.ContainsAny(after[:1], " \t;,.:+)]}") {
				return false
			}
			e.open = e.open[:len(e.open)-1]
		case e.isInString():
			if c == '$' && strings.HasPrefix(after, "{") {
				e.open = append(e.open, '{')
				i++
			}
		case c == '/' && strings.HasPrefix(after, "/") && !strings.HasSuffix(text[:i], ":"):
			return true // a comment, not the middle of a URL
		case c == '"' || c == '\'':
			i += quotedLength(after, c)
		case c == '`' || c == '(' || c == '[' || c == '{':
			e.open = append(e.open, c)
		case c == ')' || c == ']' || c == '}':
			e.open = e.open[:max(len(e.open)-1, 0)]
		}
	}
	return true
}

// quotedLength returns the length of text up to and including the closing quote.
// It is 0 if there is none, as after an apostrophe in the text of JSX.
func quotedLength(text string, quote byte) int {
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case quote:
			return i + 1
		}
	}
	return 0
}
