package glob

import (
	"regexp"
	"strings"

	"github.com/gobwas/glob/syntax"
)

// A translator turns the library's tokens for a valid outline into a regexp.
type translator struct {
	lexer   *syntax.Lexer
	token   syntax.Token
	classes []string
	paths   bool
	out     strings.Builder
}

func translate(o outline, paths bool) string {
	t := translator{lexer: syntax.NewLexer(o.text), classes: o.classes, paths: paths}
	t.next()
	t.sequence(true)
	return `(?s)\A` + t.out.String() + `\z`
}

func (t *translator) next() { t.token = t.lexer.Next() }

// sequence = { term } .
//
// Each production is told whether it begins a path segment, and returns whether
// what follows it does.
func (t *translator) sequence(segmentStart bool) bool {
	for {
		switch t.token.Type {
		case syntax.EOF, syntax.Error, syntax.TermSeparator, syntax.TermsClose:
			return segmentStart
		default:
			segmentStart = t.term(segmentStart)
		}
	}
}

// term = text | "?" | "*" | "**" | class | alternatives .
func (t *translator) term(segmentStart bool) bool {
	token := t.token
	t.next()
	switch token.Type {
	case syntax.Single:
		t.out.WriteString(t.wildcard())
	case syntax.Any:
		t.out.WriteString(t.wildcard() + "*")
	case syntax.Super:
		return t.doubleStar(segmentStart)
	case syntax.RangeOpen:
		t.out.WriteString(t.classes[0])
		t.classes = t.classes[1:]
		t.next() // the outline's x
		t.next() // and its ]
	case syntax.TermsOpen:
		return t.alternatives(segmentStart)
	default:
		t.out.WriteString(regexp.QuoteMeta(token.Data))
		return strings.HasSuffix(token.Data, "/") || token.Data == "" && segmentStart
	}
	return false
}

func (t *translator) wildcard() string {
	if t.paths {
		return "[^/]"
	}
	return "."
}

// doubleStar makes a whole segment "**/" optional.
func (t *translator) doubleStar(segmentStart bool) bool {
	if t.paths && segmentStart && t.token.Type == syntax.Text && strings.HasPrefix(t.token.Data, "/") {
		t.token.Data = t.token.Data[1:]
		t.out.WriteString("(?:.*/)?")
		return true
	}
	t.out.WriteString(".*")
	return false
}

// alternatives = "{" sequence { "," sequence } "}" .
func (t *translator) alternatives(segmentStart bool) bool {
	t.out.WriteString("(?:")
	endsSegment := t.sequence(segmentStart)
	for t.token.Type == syntax.TermSeparator {
		t.next()
		t.out.WriteString("|")
		endsSegment = t.sequence(segmentStart) && endsSegment
	}
	t.next()
	t.out.WriteString(")")
	return endsSegment
}
