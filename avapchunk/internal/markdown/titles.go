package markdown

import (
	"slices"
	"strings"
	"sync"

	"github.com/triglot/triglot/avapchunk/internal/inline"
	"github.com/triglot/triglot/avapchunk/internal/source"
)

var (
	// bracketed is text in brackets, with any second pair or parenthesis that makes it a full link.
	// Without those it is a link only if it is defined, as a changelog's "## [1.2.0]" is.
	bracketed = compileOnce(`\[[^\[\]]+\](?:\[[^\[\]]*\]|\()?`)
	// imports are the import statements that a page of MDX begins with.
	imports = compileOnce(`^(?:\s*import\s+(?:[\w$*,{}\s]+\sfrom\s*)?(?:"[^"\n]+"|'[^'\n]+');?[ \t]*(?:\n|$))+`)
)

// UsePlainTitles strips the markup from the titles. It also makes the front matter,
// with any imports of MDX, a heading above all others. That heading begins every
// trail with the page's title, and stays with the text that follows it.
func (d *Document) UsePlainTitles() {
	labels := sync.OnceValue(d.linkLabels)
	for i, h := range d.headings {
		title := bracketed().ReplaceAllStringFunc(h.title, func(link string) string {
			if label, after, _ := strings.Cut(link[1:], "]"); after == "" && labels()[strings.ToLower(label)] {
				return label
			}
			return link
		})
		d.headings[i].title = inline.Plain(title)
	}
	top := heading{last: d.frontMatter - 1}
	if d.frontMatter > 0 {
		top.title = inline.Plain(source.Label(frontMatterTitle(d.text, d.frontMatter)))
	}
	if d.frontMatter < d.text.Lines() {
		start := d.text.Start(d.frontMatter)
		if found := imports().FindString(d.text.Content[start:d.firstHeadingStart()]); found != "" {
			top.last = d.text.LineAt(start + len(found) - 1)
		}
	}
	if top.last >= 0 {
		d.headings = slices.Insert(d.headings, 0, top)
		d.glueUpTo(1, top.last+1, d.text.Lines()-1)
	}
}

// firstHeadingStart returns the length of the text if there is no heading.
func (d *Document) firstHeadingStart() int {
	if len(d.headings) == 0 {
		return len(d.text.Content)
	}
	return d.text.Start(d.headings[0].first)
}

// linkLabels returns the labels that lines such as "[1.2.0]: URL" define, in lower case.
func (d *Document) linkLabels() map[string]bool {
	labels := map[string]bool{}
	for line := range strings.Lines(d.text.Content) {
		if rest, found := strings.CutPrefix(strings.TrimLeft(line, " "), "["); found {
			if label, _, found := strings.Cut(rest, "]:"); found && !strings.HasPrefix(label, "^") {
				labels[strings.ToLower(label)] = true
			}
		}
	}
	return labels
}
