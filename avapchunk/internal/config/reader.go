package config

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/triglot/triglot/avapchunk/internal/pattern"
	"github.com/triglot/triglot/internal/textenc"
)

// No real config comes near these.
const (
	maxSize  = 1 << 20
	maxDepth = 16
	maxItems = 1000
)

// A reader parses JSON with comments, and then picks the config out of it. Its
// first error sticks, so that the steps need not pass errors up.
type reader struct {
	src     []byte
	offset  int
	matcher *pattern.Matcher
	err     *Fault
}

func newReader(data []byte) *reader {
	return &reader{src: textenc.NormalizeNewlines(textenc.Unicode(data)), matcher: pattern.NewMatcher(time.Second)}
}

// document = value
func (r *reader) document() *value {
	if len(r.src) > maxSize {
		r.failHere("larger than %d bytes", maxSize)
	} else if invalid := textenc.FirstInvalid(r.src); invalid >= 0 {
		r.offset = invalid
		r.failHere("not valid UTF-8 (byte 0x%02X): save the file as UTF-8", r.src[invalid])
	}
	root := r.value("", 0)
	if r.skipSpace(); r.offset < len(r.src) {
		r.failHere("unexpected text after the config")
	}
	return root
}

// value = object | list | scalar
func (r *reader) value(path string, depth int) *value {
	r.skipSpace()
	v := &value{kind: absent, path: path, offset: r.offset}
	switch {
	case depth > maxDepth:
		r.failHere("nested more than %d deep", maxDepth)
	case r.accept('{'):
		r.object(v, depth)
	case r.accept('['):
		r.items(v, depth)
	default:
		r.scalar(v)
	}
	return v
}

// object = "{" { string ":" value [ "," ] } "}"
func (r *reader) object(v *value, depth int) {
	v.kind = kindObject
	for r.err == nil && !r.accept('}') {
		key := &value{offset: r.offset}
		if r.offset == len(r.src) || r.src[r.offset] != '"' {
			r.failHere(`expected a key in double quotes, or "}"`)
		}
		if r.scalar(key); !r.accept(':') {
			r.failHere(`expected ":"`)
		}
		member := r.value(v.memberPath(shorten(key.text)), depth+1)
		member.key, member.keyAt = key.text, key.offset
		v.members = append(v.members, member)
		r.separator('}')
	}
}

// shorten keeps a path cheap to copy for each of the values below it.
func shorten(key string) string { return fmt.Sprintf("%.40s", key) }

// list = "[" { value [ "," ] } "]"
func (r *reader) items(v *value, depth int) {
	v.kind = kindList
	for r.err == nil && !r.accept(']') {
		v.members = append(v.members, r.value(fmt.Sprintf("%s[%d]", v.path, len(v.members)), depth+1))
		r.separator(']')
	}
}

// separator reads the comma that only the last member may leave out.
func (r *reader) separator(closer byte) {
	if !r.accept(',') && (r.offset == len(r.src) || r.src[r.offset] != closer) {
		r.failHere(`expected "," or "%c"`, closer)
	}
}

// scalar = string | number | "true" | "false" | "null"
func (r *reader) scalar(v *value) {
	decoder := json.NewDecoder(bytes.NewReader(r.src[r.offset:]))
	var raw json.RawMessage
	var syntax *json.SyntaxError
	switch err := decoder.Decode(&raw); {
	case errors.As(err, &syntax):
		r.offset += int(syntax.Offset) - 1
		r.failHere("%v", err)
		return
	case err != nil:
		r.failHere("unexpected end of the config")
		return
	}
	r.offset += len(raw)
	switch raw[0] {
	case '"':
		v.kind = kindString
		_ = json.Unmarshal(raw, &v.text) // the decoder has checked it
	case 't', 'f':
		v.kind, v.text = kindFlag, string(raw)
	case 'n':
	default:
		v.kind = kindNumber
	}
}

func (r *reader) accept(token byte) bool {
	if r.skipSpace(); r.offset == len(r.src) || r.src[r.offset] != token {
		return false
	}
	r.offset++
	return true
}

func (r *reader) skipSpace() {
	for {
		rest := bytes.TrimLeft(r.src[r.offset:], " \t\n")
		r.offset = len(r.src) - len(rest)
		switch {
		case bytes.HasPrefix(rest, []byte("//")):
			_, rest, _ = bytes.Cut(rest, []byte("\n"))
		case bytes.HasPrefix(rest, []byte("/*")):
			var closed bool
			if _, rest, closed = bytes.Cut(rest[len("/*"):], []byte("*/")); !closed {
				r.failHere("the comment never closes")
			}
		default:
			return
		}
		r.offset = len(r.src) - len(rest)
	}
}

// failHere reports a fault in the JSON itself, and ends the input.
func (r *reader) failHere(format string, args ...any) {
	r.fail(&value{offset: r.offset}, format, args...)
	r.offset = len(r.src)
}

func (r *reader) fail(at *value, format string, args ...any) {
	if r.err == nil {
		line, column := textenc.Position(r.src, at.offset)
		r.err = &Fault{line, column, at.path, fmt.Sprintf(format, args...)}
	}
}
