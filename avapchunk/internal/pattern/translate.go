package pattern

import (
	"fmt"
	"strings"
)

// A translator spells a tree for package regexp or for regexp2.
type translator struct {
	strings.Builder
	backtracking bool
}

func translate(tree *node, backtracking bool) string {
	t := translator{backtracking: backtracking}
	t.node(tree)
	return t.String()
}

func (t *translator) node(n *node) {
	switch n.op {
	case opChars:
		t.WriteString(n.chars.String())
	case opSequence:
		t.group("(?:", n.subs, "")
	case opAlternation:
		t.group("(?:", n.subs, "|")
	case opCapture:
		t.group("(", n.subs, "")
	case opSpecialGroup:
		t.group(n.opening, n.subs, "")
	case opConditional:
		t.group(fmt.Sprintf("(?(%d)", n.group), n.subs, "|")
	case opRepeat:
		t.repeat(n)
	case opBackreference:
		t.backreference(n)
	default:
		t.WriteString(t.anchor(n.op))
	}
}

func (t *translator) group(opening string, subs []*node, separator string) {
	t.WriteString(opening)
	for i, sub := range subs {
		if i > 0 {
			t.WriteString(separator)
		}
		t.node(sub)
	}
	t.WriteString(")")
}

func (t *translator) repeat(n *node) {
	t.group("(?:", n.subs, "")
	if n.max == unbounded {
		fmt.Fprintf(t, "{%d,}", n.min)
	} else {
		fmt.Fprintf(t, "{%d,%d}", n.min, n.max)
	}
	if n.lazy {
		t.WriteString("?")
	}
}

func (t *translator) backreference(n *node) {
	if n.foldCase {
		fmt.Fprintf(t, `(?i:\k<%d>)`, n.group)
	} else {
		fmt.Fprintf(t, `\k<%d>`, n.group)
	}
}

// anchor spells $ and the Unicode \b only approximately for package regexp:
// [Pattern.isLinearOn] knows the texts on which that shows.
func (t *translator) anchor(anchor op) string {
	switch anchor {
	case opTextStart:
		return `\A`
	case opLineStart:
		return `(?m:^)`
	case opLineEnd:
		return `(?m:$)`
	case opFinalLineEnd:
		return t.choose(`\z`, `(?=\n?\z)`)
	case opBoundary:
		return t.choose(`\b`, boundary(wordClass))
	case opNotBoundary:
		return t.choose(`\B`, "(?!"+boundary(wordClass)+")")
	case opASCIIBoundary:
		return t.choose(`\b`, boundary(asciiWordClass))
	case opNotASCIIBoundary:
		return t.choose(`\B`, "(?!"+boundary(asciiWordClass)+")")
	}
	return `\z`
}

func (t *translator) choose(linear, backtracking string) string {
	if t.backtracking {
		return backtracking
	}
	return linear
}

// boundary spells \b out, since regexp2 has its own idea of a word character.
func boundary(word string) string {
	return fmt.Sprintf(`(?:(?<=%[1]s)(?!%[1]s)|(?<!%[1]s)(?=%[1]s))`, word)
}
