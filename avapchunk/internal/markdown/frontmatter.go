package markdown

import (
	"regexp"
	"strings"
	"sync"

	"github.com/triglot/triglot/avapchunk/internal/source"
)

var (
	// setting begins a line of YAML or TOML.
	setting = compileOnce(`^\s*(?:(?:[\pL\pN_$@.-][\pL\pN_ .:/-]*|"[^"]*"|'[^']*')\s*(?::(?:\s|$)|=)|\[.*\]\s*$)`)
	// linkDefinition is the one-line form of a link reference definition.
	linkDefinition = compileOnce(`^\[[^\[\]]+\]:\s*(?:<[^<>]*>|\S+)(?:\s+["'(].*["')])?\s*$`)
)

func compileOnce(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

func isLinkDefinition(line []byte) bool { return linkDefinition().Match(line) }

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
