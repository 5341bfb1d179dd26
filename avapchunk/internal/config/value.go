package config

import (
	"slices"
	"strings"
)

// A value is a piece of JSON that remembers where it stood.
type value struct {
	kind    kind
	path    string // such as blocks[0].name
	offset  int
	key     string // within its object
	keyAt   int
	text    string // of a string, or the spelling of a boolean
	members []*value
}

type kind string

const (
	absent     kind = "null" // a null is as good as a missing member
	kindObject kind = "an object"
	kindList   kind = "a list"
	kindString kind = "a string"
	kindNumber kind = "a number"
	kindFlag   kind = "true or false"
)

// member returns the named member, or an absent one at the object's own place.
func (v *value) member(key string) *value {
	for _, member := range v.members {
		if member.key == key {
			return member
		}
	}
	return &value{kind: absent, path: v.memberPath(key), offset: v.offset}
}

func (v *value) memberPath(key string) string {
	if v.path == "" {
		return key
	}
	return v.path + "." + key
}

// is reports whether v is of the wanted kind. Any other but absent is a fault.
func (r *reader) is(v *value, want kind) bool {
	if v.kind != want && v.kind != absent {
		r.fail(v, "must be %s, not %s", want, v.kind)
	}
	return v.kind == want
}

func (r *reader) checkKeys(v *value, known ...string) {
	if !r.is(v, kindObject) {
		return
	}
	for _, member := range v.members {
		place := &value{path: member.path, offset: member.keyAt}
		if !slices.Contains(known, member.key) {
			r.fail(place, "unknown key; the keys here are %s", strings.Join(known, ", "))
		} else if v.member(member.key) != member {
			r.fail(place, "duplicate key")
		}
		if r.err != nil {
			return
		}
	}
}

func (r *reader) list(v *value) []*value {
	if !r.is(v, kindList) {
		return nil
	}
	if len(v.members) > maxItems {
		r.fail(v, "has more than %d items", maxItems)
		return nil
	}
	return v.members
}

func (r *reader) flag(v *value) bool {
	return r.is(v, kindFlag) && v.text == "true"
}

func (r *reader) text(v *value) string {
	if !r.is(v, kindString) {
		return ""
	}
	return v.text
}

func (r *reader) required(v *value) string {
	text := r.text(v)
	if v.kind == absent {
		r.fail(v, "is missing")
	} else if strings.TrimSpace(text) == "" {
		r.fail(v, "must not be empty")
	}
	return text
}

// choice reads a string that must be one of the given words. An absent one is "".
func (r *reader) choice(v *value, words ...string) string {
	if r.is(v, kindString) && !slices.Contains(words, v.text) {
		r.fail(v, `must be one of "%s"`, strings.Join(words, `", "`))
	}
	return v.text
}
