package value

import (
	"math"
	"slices"
	"strconv"
	"unicode/utf8"
)

// String returns v as compact JSON.
func (v Value) String() string {
	text, _ := v.AppendJSON(nil, math.MaxInt)
	return string(text)
}

// AppendJSON appends v to dst as compact JSON. It gives up, and reports false,
// once dst is longer than limit.
func (v Value) AppendJSON(dst []byte, limit int) ([]byte, bool) {
	e := encoder{slices.Grow(dst, min(v.guessLength(), limit)), limit}
	e.value(v)
	return e.out, !e.full()
}

// guessLength estimates the length of v as JSON.
func (v Value) guessLength() int {
	if v.info&isLarge != 0 && len(v.large().pages) > 1 {
		return v.Size() + v.Size()/8 // it is mostly text already
	}
	return v.Size() / 3
}

type encoder struct {
	out   []byte
	limit int
}

func (e *encoder) full() bool { return len(e.out) > e.limit }

// makeRoom doubles a buffer that is nearly full, as append would copy a long
// text many times over. It goes no further than the limit needs.
func (e *encoder) makeRoom() {
	if n := len(e.out); cap(e.out)-n < n/16 && cap(e.out) <= e.limit {
		e.out = append(make([]byte, 0, min(2*n, e.limit)+n/8), e.out...)
	}
}

func (e *encoder) value(v Value) {
	e.makeRoom()
	switch v.Kind() {
	case Null:
		e.out = append(e.out, "null"...)
	case Bool:
		e.out = strconv.AppendBool(e.out, v.Bool())
	case Int:
		e.out = strconv.AppendInt(e.out, v.Int(), 10)
	case Float:
		e.out = appendFloat(e.out, v.Float())
	case String:
		e.string(v.Text())
	case Array:
		e.array(v)
	case Object:
		e.object(v)
	}
}

func (e *encoder) array(v Value) {
	e.out = append(e.out, '[')
	for i, item := range v.Items() {
		if i > 0 {
			e.out = append(e.out, ',')
		}
		if e.value(item); e.full() {
			return
		}
	}
	e.out = append(e.out, ']')
}

func (e *encoder) object(v Value) {
	e.out = append(e.out, '{')
	empty := len(e.out)
	for key, member := range v.Members() {
		if len(e.out) > empty {
			e.out = append(e.out, ',')
		}
		e.string(key)
		e.out = append(e.out, ':')
		if e.value(member); e.full() {
			return
		}
	}
	e.out = append(e.out, '}')
}

func (e *encoder) string(s string) {
	e.out = append(e.out, '"')
	written := 0
	for i := 0; i < len(s); {
		c := s[i]
		if c >= ' ' && c < utf8.RuneSelf && c != '"' && c != '\\' {
			i++
			continue
		}
		r, width := utf8.DecodeRuneInString(s[i:])
		if width == 1 {
			if e.out = appendEscape(append(e.out, s[written:i]...), r); e.full() {
				return
			}
			written = i + 1
		}
		i += width
	}
	e.out = append(append(e.out, s[written:]...), '"')
}

// appendEscape writes a quote, a backslash, a control character, or the
// replacement for a byte that is not UTF-8.
func appendEscape(dst []byte, r rune) []byte {
	const hex = "0123456789abcdef"
	switch r {
	case '"', '\\':
		return append(dst, '\\', byte(r))
	case '\n':
		return append(dst, `\n`...)
	case '\r':
		return append(dst, `\r`...)
	case '\t':
		return append(dst, `\t`...)
	}
	return append(dst, '\\', 'u', hex[r>>12&15], hex[r>>8&15], hex[r>>4&15], hex[r&15])
}
