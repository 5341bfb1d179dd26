package config

import (
	"fmt"
	"strconv"
	"strings"
)

// A Template builds a signature from the groups of an opener. It is nil where
// the config gives none.
type Template []templatePart

type templatePart struct {
	text  string
	group int // follows the text; noGroup in the last part
}

const noGroup = -1

// template = { text "{group" digits "}" } text
func parseTemplate(source string, groups int) (template Template, err error) {
	for source != "" {
		text, rest, found := strings.Cut(source, "{group")
		if !found {
			return append(template, templatePart{text, noGroup}), nil
		}
		digits, rest, closed := strings.Cut(rest, "}")
		group, err := strconv.ParseUint(digits, 10, 16)
		if err != nil || !closed {
			return nil, fmt.Errorf("%q is no placeholder: write it like {group1}", "{group"+digits)
		}
		if int(group) > groups {
			return nil, fmt.Errorf("{group%d} does not exist: opener_pattern has %d", group, groups)
		}
		template, source = append(template, templatePart{text, int(group)}), rest
	}
	return template, nil
}

// Expand fills in the placeholders.
func (t Template) Expand(group func(int) string) string {
	var out strings.Builder
	for _, part := range t {
		out.WriteString(part.text)
		if part.group != noGroup {
			out.WriteString(group(part.group))
		}
	}
	return out.String()
}
