package inline

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/triglot/triglot/avapchunk/internal/source"
)

var (
	// attributeList ends a heading, as in {#id}, {: .class} or {/* #id */}.
	attributeList = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`\\?\{(?::?\s*(?:[#.][\pL\pN_]|[\w-]+=)[^{}]*|/\*[^{}]*\*/|-)\}\s*$|\s\[#[\w-]+\]\s*$`)
	})
	// emphasis is text between marks that stand outside words, unlike those of
	// snake_case. One word in double underscores is taken for a name, such as __init__.
	emphasis = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(^|[^\pL\pN\\*_])(?:\*{1,3}([^\s*](?:[^*]*[^\s*\\])?)\*{1,3}|_([^\s_](?:[^_]*[^\s_\\])?)_\b|~~([^~]+)~~|__([^_]+ [^_]+)__)`)
	})
	escaped = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\\([[:punct:]])`) })
	// markupTag is the name of a tag that marks up a heading. Any other may be
	// part of its words, as in Vec<T> or git clone <url>.
	markupTag = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^<(?:/|!--|[^<>]*=|.*/>$|(?:a|b|i|u|em|strong|code|kbd|span|small|sub|sup|br|img|mark|del|s|tt)>)`)
	})
)

// Plain returns a heading as a reader sees it. For example,
// "[`1.2`](https://example.com) *notes* {#v12}" gives "1.2 notes".
func Plain(heading string) string {
	heading = attributeList().ReplaceAllString(heading, "")
	if strings.ContainsAny(heading, "[<`{") {
		heading = withoutElements(heading)
	}
	if strings.ContainsAny(heading, "*_~") {
		for range 2 { // emphasis may hold more
			heading = emphasis().ReplaceAllString(heading, "$1$2$3$4$5")
		}
	}
	heading = escaped().ReplaceAllString(html.UnescapeString(heading), "$1")
	return strings.Join(strings.Fields(heading), " ")
}

// withoutElements replaces each element by the text that it shows.
func withoutElements(heading string) string {
	type edit struct {
		source.Span
		text string
	}
	var edits []edit
	for _, e := range Elements(heading) {
		switch whole, text := e.In(heading), e.Text.In(heading); {
		case e.Kind == Link && strings.Trim(text, "#¶§🔗\u200b") == "": // a link to the heading itself
			edits = append(edits, edit{Span: e.Span})
		case e.Kind == Link:
			edits = append(edits, edit{Span: source.Span{Start: e.Start, End: e.Text.Start}}, edit{Span: source.Span{Start: e.Text.End, End: e.End}})
		case e.Kind == Tag && !markupTag().MatchString(whole) && !strings.Contains(heading, "</"+whole[1:]):
		case e.Kind == Shortcode && !strings.ContainsAny(whole[:3], "<%"): // {{ name }} stands for a word
		default:
			edits = append(edits, edit{e.Span, escapeMarks(text)})
		}
	}
	slices.SortFunc(edits, func(a, b edit) int { return a.Start - b.Start })
	var plain strings.Builder
	done := 0
	for _, e := range edits {
		plain.WriteString(heading[done:max(done, e.Start)] + e.text)
		done = e.End
	}
	return plain.String() + heading[done:]
}

// escapeMarks keeps the text of a code span from being taken for markup.
func escapeMarks(code string) string {
	return strings.NewReplacer(`\`, `\\`, "*", `\*`, "_", `\_`, "~", `\~`, "&", "&amp;").Replace(code)
}

// Targets returns the parts of text that lead somewhere but say nothing: the
// (target) of each link or image, and each empty <a> element.
func Targets(text string) (targets []source.Span) {
	if !strings.Contains(text, "](") && !strings.Contains(text, "></a>") {
		return nil
	}
	for _, e := range Elements(text) {
		switch {
		case e.Kind == Link && text[e.Text.End+1] == '(' && isAddress(text[e.Text.End+2:e.End-1]):
			targets = append(targets, source.Span{Start: e.Text.End + 1, End: e.End})
		case e.Kind == Tag && strings.HasPrefix(text[e.Start:], "<a ") && strings.HasPrefix(text[e.End:], "</a>"):
			targets = append(targets, source.Span{Start: e.Start, End: e.End + len("</a>")})
		}
	}
	slices.SortFunc(targets, func(a, b source.Span) int { return a.Start - b.Start })
	return targets
}

// isAddress tells a link's target from words in parentheses, and from a target
// with a title, which a reader can see.
func isAddress(target string) bool { return !strings.ContainsAny(target, " \t\n") }
