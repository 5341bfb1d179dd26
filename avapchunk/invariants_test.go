package avapchunk_test

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/triglot/triglot/avapchunk"
)

// A reporter is a testing.TB or a *rapid.T.
type reporter interface {
	Helper()
	Fatalf(format string, args ...any)
}

// checkRecords holds segments to what is promised for any source at all. What
// an option lets them leave out, the caller takes out of src.
func checkRecords(t reporter, src string, segments []avapchunk.Segment) {
	t.Helper()
	lines := strings.Split(src, "\n")
	covering := make([][]string, len(lines))
	ids, comments := map[string]bool{}, map[string]bool{}
	for _, s := range segments {
		if s.StartLine < 1 || s.EndLine < s.StartLine || s.EndLine > len(lines) || ids[s.ID] ||
			strings.TrimSpace(s.Content) == "" || !utf8.ValidString(s.Content+s.Section) {
			t.Fatalf("bad record %#v", s)
		}
		ids[s.ID] = true
		for comment := range strings.SplitSeq(s.LeadingComment, "\n") {
			comments[comment] = true
		}
		for line := s.StartLine - 1; line < s.EndLine && s.BlockType != "function_signature"; line++ {
			covering[line] = append(covering[line], s.Content)
		}
	}
	for i, line := range lines {
		if strings.TrimSpace(line) != "" && !comments[line] && !isHeldBy(line, covering[i]) {
			t.Fatalf("line %d, %q, is lost: its chunks are %q", i+1, line, covering[i])
		}
	}
}

var linkTarget = regexp.MustCompile(`\]\((?:[^\s()]|\([^\s()]*\))*\)|<a [^<>\n]*></a>`)

// checkRetrievalRecords is checkRecords for segments that may lack link targets and anchors.
func checkRetrievalRecords(t reporter, src string, segments []avapchunk.Segment) {
	t.Helper()
	// The two spaces let isHeldBy pass over a target that was kept.
	checkRecords(t, linkTarget.ReplaceAllString(src, "  "), segments)
}

// isHeldBy reports whether a line stands in one of the contents, or is cut across them.
func isHeldBy(line string, contents []string) bool {
	if slices.ContainsFunc(contents, func(content string) bool { return strings.Contains(content, strings.TrimSpace(line)) }) {
		return true
	}
	// A table's header may lose its padding.
	isPadded := strings.Contains(line, "  ") || strings.Contains(line, "----")
	for strings.Contains(line, "----") {
		line = strings.ReplaceAll(line, "----", "---")
	}
	rest := strings.Join(contents, "")
	for _, r := range strings.Join(strings.Fields(line), "") {
		var found bool
		if _, rest, found = strings.Cut(rest, string(r)); !found {
			return false
		}
	}
	return len(contents) > 1 || isPadded
}

func checkSize(t reporter, segments []avapchunk.Segment, limit int, count func(string) int) {
	t.Helper()
	for _, s := range segments {
		if size := count(s.Content); size > limit {
			t.Fatalf("a chunk of size %d is over the limit of %d: %q", size, limit, s.Content)
		}
	}
}

// checkFences requires that each fence in a chunk closes there, and is not empty.
func checkFences(t reporter, segments []avapchunk.Segment) {
	t.Helper()
	for _, s := range segments {
		open, body := "", 0
		for line := range strings.SplitSeq(s.Content, "\n") {
			text := strings.TrimLeft(line, "> ")
			if open == "" {
				text = strings.TrimLeft(line, "> -1.")
			}
			marks := text[:len(text)-len(strings.TrimLeft(text, "`~"))]
			switch {
			case open == "" && len(marks) >= 3 && !strings.Contains(text[len(marks):], "`"):
				open, body = marks, 0
			case open != "" && strings.HasPrefix(marks, open) && strings.TrimSpace(text) == marks:
				if open = ""; body == 0 {
					t.Fatalf("a fence is empty in %q", s.Content)
				}
			default:
				body++
			}
		}
		if open != "" {
			t.Fatalf("a fence stays open in %q", s.Content)
		}
	}
}

// countTokens stands in for a tokenizer: a long word takes several tokens.
func countTokens(text string) (tokens int) {
	for word := range strings.FieldsSeq(text) {
		tokens += (len(word) + 5) / 6
	}
	return tokens
}
