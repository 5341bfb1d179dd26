package value

import (
	"math"
	"strconv"
	"unicode/utf8"
)

// String returns v as compact JSON.
func (v Value) String() string {
	text, _ := v.JSON(math.MaxInt, func() {})
	return string(text)
}

// JSON returns v as compact JSON, or reports false if that is longer than limit.
// It calls poll now and then, which may panic to stop it.
//
// A long text is measured first and then written, so that it takes no more
// memory than its length, and none if it is past the limit.
func (v Value) JSON(limit int, poll func()) ([]byte, bool) {
	e := encoder{out: make([]byte, 0, min(v.Size()/3, shortJSON)), limit: limit, room: shortJSON, poll: poll}
	if e.value(v); e.full() {
		return nil, false
	}
	if e.dropped > 0 {
		length := e.dropped + len(e.out)
		e = encoder{out: make([]byte, 0, length), limit: limit, room: length, poll: poll}
		e.value(v)
	}
	return e.out, true
}

const (
	shortJSON     = 4 << 20 // the most that is written without measuring
	valuesPerPoll = 1 << 12
)

type encoder struct {
	out     []byte
	room    int // past which out is dropped, and only counted
	dropped int
	limit   int
	values  int
	poll    func()
}

func (e *encoder) full() bool { return e.dropped+len(e.out) > e.limit }

func (e *encoder) write(text string) {
	if length := len(e.out) + len(text); length > e.room {
		e.out, e.dropped = e.out[:0], e.dropped+length
	} else {
		e.out = append(e.out, text...)
	}
}

func (e *encoder) value(v Value) {
	if e.values++; e.values%valuesPerPoll == 0 {
		e.poll()
	}
	switch v.Kind() {
	case Null:
		e.write("null")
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
			e.write(",")
		}
		if e.value(item); e.full() {
			return
		}
	}
	e.out = append(e.out, ']')
}

func (e *encoder) object(v Value) {
	e.out = append(e.out, '{')
	separator := ""
	for key, member := range v.Members() {
		e.write(separator)
		separator = ","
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
			e.write(s[written:i])
			if e.out = appendEscape(e.out, r); e.full() {
				return
			}
			written = i + 1
		}
		i += width
	}
	e.write(s[written:])
	e.out = append(e.out, '"')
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
