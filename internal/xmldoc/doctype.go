package xmldoc

import (
	"regexp"
	"strings"
	"sync"
)

// doctype = "<!DOCTYPE" { quoted | comment | "<" ... ">" | character } ">" .
//
// Of its declarations only those of entities are read.
func (r *reader) doctype() {
	const opener = "<!DOCTYPE"
	start := r.at
	if r.hasRoot || r.entities != nil || !strings.EqualFold(r.source[start:min(start+len(opener), len(r.source))], opener) {
		r.failAt(start, "unexpected <! declaration")
		return
	}
	var declarations strings.Builder // without the comments
	r.accept("<")
	for depth := 1; depth > 0 && r.err == nil; {
		from := r.at
		switch {
		case r.accept("<!--"):
			r.through("-->")
			continue
		case r.accept(`"`) || r.accept("'"):
			r.through(r.source[from:r.at])
		case r.accept("<"):
			depth++
		case r.accept(">"):
			depth--
		case r.at == len(r.source):
			r.unexpected("")
		default:
			r.at++
		}
		declarations.WriteString(r.source[from:r.at])
	}
	if r.entities = plainEntities(declarations.String()); expandsTooFar(r.source, r.entities) {
		r.failAt(start, "the entities expand to many times the size of the document")
	}
}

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
		text, unread := expand(match[2]+match[3], nil)
		if unread == "" && !strings.ContainsFunc(text, func(char rune) bool { return !isCharacter(char) }) {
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
