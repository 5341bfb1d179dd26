package triglot_test

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/triglot/triglot/internal/testkit"
)

var (
	fenced      = regexp.MustCompile("(?ms)^````.*?^````|^```.*?^```")
	codeSpan    = regexp.MustCompile("``.*?``|`[^`\n]*`")
	link        = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
	pageInCode  = regexp.MustCompile(`(?m)^\s*//.*?[ (](docs/[\w/]+\.md)`)
)

// proseOf returns a page without its fences.
func proseOf(t *testing.T, page string) string {
	return fenced.ReplaceAllString(string(testkit.ReadFile(t, page)), "")
}

// anchorsOf returns the anchors that GitHub gives to the headings of a page.
func anchorsOf(t *testing.T, page string) (anchors []string) {
	for _, match := range heading.FindAllStringSubmatch(proseOf(t, page), -1) {
		anchors = append(anchors, strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return anchors
}

func filesUnder(t *testing.T, folder, suffix string) (names []string) {
	must(t, fs.WalkDir(os.DirFS("."), folder, func(name string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(name, suffix) {
			names = append(names, name)
		}
		return err
	}))
	return names
}

func TestLinksLeadSomewhereAndToEveryPage(t *testing.T) {
	pages, linked := filesUnder(t, "docs", ".md"), map[string]bool{}
	for _, page := range append(pages, "README.md") {
		for _, match := range link.FindAllStringSubmatch(codeSpan.ReplaceAllString(proseOf(t, page), ""), -1) {
			file, anchor, _ := strings.Cut(match[1], "#")
			if strings.Contains(file, "://") {
				continue
			}
			target := page
			if file != "" {
				target = path.Join(path.Dir(page), file)
				linked[target] = true
			}
			if _, err := os.Stat(target); err != nil || anchor != "" && !slices.Contains(anchorsOf(t, target), anchor) {
				t.Errorf("%s: the link to %s leads nowhere", page, match[1])
			}
		}
	}
	for _, page := range pages {
		if !linked[page] {
			t.Errorf("nothing links to %s", page)
		}
	}
}

func TestCommentsNamePagesThatExist(t *testing.T) {
	for _, file := range filesUnder(t, ".", ".go") {
		for _, match := range pageInCode.FindAllStringSubmatch(string(testkit.ReadFile(t, file)), -1) {
			if _, err := os.Stat(match[1]); err != nil {
				t.Errorf("%s: %v", file, err)
			}
		}
	}
}
