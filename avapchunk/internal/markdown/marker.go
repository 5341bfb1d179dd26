package markdown

import (
	"strings"

	"github.com/triglot/triglot/avapchunk/internal/inline"
)

// A marker is a line that holds no text of its own, but opens or closes a construct.
type marker struct {
	// name pairs an opener with its closer. It is empty for a label that has no
	// closer, because what it labels is indented.
	name          string
	opens, closes bool
}

// isComponent tells a tag of MDX, such as <Tab>, from one of HTML, such as <table> or <TABLE>.
func (m marker) isComponent() bool {
	return strings.HasPrefix(m.name, "<") && m.name[1] <= 'Z' && m.name != strings.ToUpper(m.name)
}

const endOfSummary = "</summary>"

var (
	// alert begins a quote on GitHub, as in "> [!WARNING]".
	alert = compileOnce(`^\[![A-Za-z]+\](?:[+-]?\s|[+-]?$)`)
	// lineBreaks are <br> tags that only make space.
	lineBreaks = compileOnce(`^(?i:<br\s*/?>\s*)+$`)
	// admonition also matches a tab, as in MkDocs.
	admonition = compileOnce(`^(?:!!!|\?\?\?\+?) ?[\pL"]|^===[+!]* +["']`)
	shortcode  = compileOnce(`^\{(?:\{[<%]|%-?)\s*(/\s*|end)?([\w./-]+).*(?:[>%]\}|%)\}$`)
)

// readMarker reads `!!! note`, `=== "Tab"`, ":::tip", "/// note", a shortcode, or the closer of one.
func readMarker(line string) (m marker, found bool) {
	line = strings.TrimSpace(line)
	switch {
	case strings.HasPrefix(line, ":::"), strings.HasPrefix(line, "///"):
		closes := strings.Trim(line, line[:1]) == ""
		return marker{name: line[:3], opens: !closes, closes: closes}, true
	case strings.HasPrefix(line, "{"):
		return readShortcode(line)
	}
	return marker{opens: true}, admonition().MatchString(line)
}

// readShortcode reads a line that is one Hugo shortcode or Liquid tag.
func readShortcode(line string) (m marker, found bool) {
	if !strings.HasPrefix(line, "{") || countShortcodeEnds(line) != 1 {
		return m, false
	}
	groups := shortcode().FindStringSubmatch(line)
	if groups == nil {
		return m, false
	}
	closes := groups[1] != ""
	return marker{name: groups[2], opens: !closes && !strings.HasSuffix(line, "/>}}"), closes: closes}, true
}

// readTags reads a line of nothing but tags, or one whose text ends in a </summary>.
func readTags(line string) (m marker, found bool) {
	line = strings.TrimSpace(line)
	if i := strings.LastIndex(line, endOfSummary); i >= 0 {
		after := line[i+len(endOfSummary):]
		if _, onlyTags := readTags(after); after == "" || onlyTags && !strings.Contains(after, "</details") {
			return marker{name: "<summary", opens: true, closes: line == endOfSummary}, true
		}
	}
	m.closes = true
	for line != "" {
		name, length := inline.ReadTag(line)
		if length == 0 {
			return marker{}, false
		}
		name, closes := strings.CutPrefix(name, "/")
		m = marker{name: "<" + name, opens: !closes && line[length-2] != '/', closes: m.closes && closes}
		line = strings.TrimSpace(line[length:])
	}
	return m, m.name != ""
}
