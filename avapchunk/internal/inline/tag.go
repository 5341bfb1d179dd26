package inline

import "strings"

// maxTag is the most bytes of an HTML or JSX tag that may hold a "<". It bounds
// the search for the end of a quote or brace that never closes.
const maxTag = 1000

// ReadTag reads the HTML or JSX tag that text begins with. It returns its name,
// with the slash of a closing tag, and its length, which is 0 if there is none.
func ReadTag(text string) (name string, length int) {
	if !strings.HasPrefix(text, "<") || !startsWithLetter(strings.TrimPrefix(text[1:], "/")) {
		return "", 0
	}
	var quote byte
	braces := 0
	for i := 2; i < len(text); i++ {
		switch c := text[i]; {
		case c == '<' && (i > maxTag || quote == 0 && braces == 0):
			return "", 0
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case (c == '"' || c == '\'') && text[i-1] == '=':
			quote = c
		case c == '{':
			braces++
		case c == '}':
			braces = max(braces-1, 0)
		case c == '>' && braces == 0:
			return text[1 : 2+strings.IndexAny(text[2:], " \t\n/>")], i + 1
		}
	}
	return "", 0
}

func startsWithLetter(text string) bool {
	return text != "" && 'a' <= text[0]|0x20 && text[0]|0x20 <= 'z'
}
