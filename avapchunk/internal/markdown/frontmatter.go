package markdown

import (
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/triglot/triglot/avapchunk/internal/source"
)

var (
	// setting begins a line of YAML or TOML.
	setting = compileOnce(`^\s*(?:(?:[\pL\pN_$@.-][\pL\pN_ .:/-]*|"[^"]*"|'[^']*')\s*(?::(?:\s|$)|=)|\[.*\]\s*$)`)
	// titleSetting has the value of the title, with the indented lines that carry it on.
	titleSetting = compileOnce(`(?m)^["']?[Tt]itle["']?[ \t]*[:=][ \t]*(?:[>|][+-]?[ \t]*$)?(.*(?:\n[ \t]+\S.*)*)`)
	// quotedValue is the string that a value begins with.
	quotedValue = compileOnce(`^(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*')`)
)

func compileOnce(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// frontMatterTitle returns the title that front matter of so many lines sets, if any.
func frontMatterTitle(t *source.Text, lines int) string {
	settings := t.Range(0, lines-1)
	if strings.HasPrefix(settings, "+++") {
		settings, _, _ = strings.Cut(settings, "\n[") // what follows belongs to a TOML table
	}
	value := strings.TrimSpace(source.OneLine(submatch(titleSetting(), settings)))
	switch quoted := quotedValue().FindString(value); {
	case quoted == "":
		value, _, _ = strings.Cut(" "+value, " #")
		return strings.TrimSpace(value)
	case quoted[0] == '\'':
		return strings.ReplaceAll(quoted[1:len(quoted)-1], "''", "'")
	default:
		if title, err := strconv.Unquote(quoted); err == nil {
			return strings.ToValidUTF8(title, "")
		}
		return quoted[1 : len(quoted)-1]
	}
}

// frontMatterLines returns how many lines of YAML or TOML front matter open the
// text. Where blank lines stand between the markers and no setting comes first,
// they are two rules around prose.
func frontMatterLines(t *source.Text) int {
	end := closingMarker(t)
	hasGap, hasProse := false, false
	for i := 1; i < end; i++ {
		switch line := t.Line(i); {
		case t.IsBlank(i):
			hasGap = true
		case hasProse || line[0] == '#':
		case setting().MatchString(line):
			return end + 1
		default:
			hasProse = true
		}
	}
	if hasGap {
		return 0
	}
	return end + 1
}

// closingMarker returns the line that would close front matter, or -1.
func closingMarker(t *source.Text) int {
	if t.Lines() == 0 {
		return -1
	}
	marker := strings.TrimRight(t.Line(0), " \t")
	if marker != "---" && marker != "+++" {
		return -1
	}
	for i := 1; i < t.Lines(); i++ {
		if line := strings.TrimRight(t.Line(i), " \t"); line == marker || marker == "---" && line == "..." {
			return i
		}
	}
	return -1
}
