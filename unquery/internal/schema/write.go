package schema

import (
	"bytes"
	"encoding/json"
	"strings"
)

// write returns a shape as a schema, with the definitions that it uses.
func write(root shape) []byte {
	w := &writer{queued: map[*definition]bool{}}
	w.out.WriteString(`{"$schema":"https://json-schema.org/draft/2020-12/schema"`)
	w.keywords(root)
	if len(w.queue) > 0 {
		w.key("$defs")
		w.out.WriteByte('{')
		for i := 0; i < len(w.queue); i++ { // writing one can queue more
			w.key(w.queue[i].name)
			w.schema(w.queue[i].shape)
		}
		w.out.WriteByte('}')
	}
	w.out.WriteByte('}')
	return w.out.Bytes()
}

// writer writes the JSON itself, to keep properties in the template's order.
type writer struct {
	out    bytes.Buffer
	queue  []*definition
	queued map[*definition]bool
}

// comma writes a comma, unless a bracket has just been opened.
func (w *writer) comma() {
	if last := w.out.Bytes()[w.out.Len()-1]; last != '{' && last != '[' {
		w.out.WriteByte(',')
	}
}

func (w *writer) key(name string) {
	w.comma()
	w.out.WriteString(jsonString(name) + ":")
}

func (w *writer) keyword(name, json string) {
	w.key(name)
	w.out.WriteString(json)
}

func (w *writer) braces(content func()) {
	w.out.WriteByte('{')
	content()
	w.out.WriteByte('}')
}

func (w *writer) schema(s shape) {
	if s.allKinds() == 0 {
		w.out.WriteString("false")
		return
	}
	w.braces(func() { w.keywords(s) })
}

func (w *writer) keywords(s shape) {
	alternatives := w.alternatives(s)
	if len(alternatives) == 1 {
		alternatives[0]()
		return
	}
	w.keyword("anyOf", "[")
	for _, alternative := range alternatives {
		w.comma()
		w.braces(alternative)
	}
	w.out.WriteByte(']')
}

// alternatives returns a writer of keywords for each part of s that its kinds
// do not cover already.
func (w *writer) alternatives(s shape) []func() {
	var parts []func()
	if s.kinds != 0 {
		parts = append(parts, func() { w.types(s.kinds) })
	}
	if values := uncovered(s.constants, s.kinds); len(values) > 0 {
		parts = append(parts, func() { w.keyword("enum", jsonList(values)) })
	}
	for _, form := range s.arrays {
		if !s.kinds.may(array) {
			parts = append(parts, func() { w.array(form) })
		}
	}
	for _, form := range s.objects {
		if !s.kinds.may(object) {
			parts = append(parts, func() { w.object(form) })
		}
	}
	seen := map[*definition]bool{}
	for _, d := range s.refs {
		if !seen[d] && !nonNull.only(s.kinds) {
			seen[d] = true
			parts = append(parts, func() { w.ref(d) })
		}
	}
	return parts
}

func uncovered(constants []constant, covered kinds) []string {
	if covered.may(float) {
		covered |= number
	}
	var values []string
	seen := map[string]bool{}
	for _, c := range constants {
		if !covered.may(c.kind) && !seen[c.json] {
			seen[c.json] = true
			values = append(values, c.json)
		}
	}
	return values
}

var typeNames = []struct {
	kinds kinds
	name  string
}{
	{text, `"string"`}, {float, `"number"`}, {exact | whole, `"integer"`}, {boolean, `"boolean"`},
	{array, `"array"`}, {object, `"object"`}, {null, `"null"`},
}

func (w *writer) types(k kinds) {
	if nonNull.only(k) {
		if !k.may(null) {
			w.keyword("not", `{"type":"null"}`)
		}
		return
	}
	if k.may(float) {
		k &^= exact | whole
	}
	var names []string
	for _, t := range typeNames {
		if k.may(t.kinds) {
			names = append(names, t.name)
		}
	}
	if len(names) == 1 {
		w.keyword("type", names[0])
	} else {
		w.keyword("type", jsonList(names))
	}
	if k&number == natural {
		w.keyword("minimum", "0")
	}
}

func (w *writer) array(form arrayForm) {
	w.keyword("type", `"array"`)
	w.key("items")
	w.schema(form.items)
	if form.nonEmpty {
		w.keyword("minItems", "1")
	}
	if form.unique {
		w.keyword("uniqueItems", "true")
	}
}

func (w *writer) object(form objectForm) {
	w.keyword("type", `"object"`)
	var required []string
	if len(form.properties) > 0 {
		w.keyword("properties", "{")
		for _, p := range form.properties {
			w.key(p.name)
			w.schema(p.shape)
			if p.required {
				required = append(required, jsonString(p.name))
			}
		}
		w.out.WriteByte('}')
	}
	w.key("additionalProperties")
	w.schema(form.others)
	switch {
	case !form.orEmpty && len(required) > 0:
		w.keyword("required", jsonList(required))
	case !form.orEmpty && form.nonEmpty:
		w.keyword("minProperties", "1")
	case len(required) > 0 && (len(form.properties) > 1 || form.others.allKinds() != 0):
		w.keyword("anyOf", `[{"required":`+jsonList(required)+`},{"maxProperties":0}]`)
	}
}

func (w *writer) ref(d *definition) {
	if !w.queued[d] {
		w.queued[d], w.queue = true, append(w.queue, d)
	}
	w.keyword("$ref", jsonString("#/$defs/"+d.name))
}

func jsonList(items []string) string { return "[" + strings.Join(items, ",") + "]" }

func jsonString(s string) string {
	quoted, _ := json.Marshal(s) // a string always encodes
	return string(quoted)
}
