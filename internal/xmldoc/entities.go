package xmldoc

import (
	"encoding/xml"
	"regexp"
	"strings"
	"sync"
)

// plainEntity matches the declaration of an entity that stands for text. One
// that names a file, or holds markup or other entities, is left undefined.
var plainEntity = sync.OnceValue(func() *regexp.Regexp {
	const text = `|&#\w+;|&(?:amp|lt|gt|quot|apos);)*)`
	return regexp.MustCompile(`<!ENTITY\s+([^\s%]+)\s+(?:"((?:[^"<&]` + text + `"|'((?:[^'<&]` + text + `')\s*>`)
})

func plainEntities(doctype string) map[string]string {
	entities := map[string]string{}
	for _, match := range plainEntity().FindAllStringSubmatch(doctype, -1) {
		if _, repeated := entities[match[1]]; repeated {
			continue
		}
		var text string
		if xml.Unmarshal([]byte("<e>"+match[2]+match[3]+"</e>"), &text) == nil {
			entities[match[1]] = text
		}
	}
	return entities
}

// expandsTooFar reports whether the references in source would make it many
// times its size.
func expandsTooFar(source string, entities map[string]string) bool {
	allowance := 1<<20 + 4*len(source)
	for reference := range strings.SplitSeq(source, "&") {
		name, _, _ := strings.Cut(reference, ";")
		if allowance -= len(entities[name]); allowance < 0 {
			return true
		}
	}
	return false
}
