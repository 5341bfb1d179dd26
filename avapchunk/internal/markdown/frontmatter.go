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
// text. A rule followed by prose is none.
func frontMatterLines(t *source.Text) int {
	if t.Lines() == 0 {
		return 0
	}
	marker := strings.TrimRight(t.Line(0), " \t")
	if marker != "---" && marker != "+++" {
		return 0
	}
	hasSettings := false
	for i := 1; i < t.Lines(); i++ {
		switch line := strings.TrimRight(t.Line(i), " \t"); {
		case hasSettings && (line == marker || marker == "---" && line == "..."):
			return i + 1
		case hasSettings, line == "", line[0] == '#':
		case setting().MatchString(line):
			hasSettings = true
		default:
			return 0
		}
	}
	return 0
}
