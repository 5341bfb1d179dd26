package value

import (
	"math"
	"slices"
	"strconv"
	"unicode/utf8"
	"unsafe"
)

// NewPrinted returns an array, given its JSON in pieces. Each piece holds one or
// more items with commas between. It takes over pieces.
func NewPrinted(pieces [][]byte) Value {
	size := len(pieces)
	for _, piece := range pieces {
		size += len(piece)
	}
	return Value{ptr: unsafe.Pointer(unsafe.SliceData(pieces)), bits: uint64(len(pieces)), size: saturate(size), info: info(Printed)}
}

// NewDistinct is NewObject for members whose keys are known to differ. It builds
// no index, so it suits an object that is small, or that will only be written out.
func NewDistinct(members []Member) Value { return plainObject(members) }

// String returns v as compact JSON.
func (v Value) String() string {
	text, _ := v.JSON(math.MaxInt, func() {})
	return string(text)
}

// JSON returns v as compact JSON, or reports false if that is longer than limit.
// It calls poll now and then, which may panic to stop it.
func (v Value) JSON(limit int, poll func()) ([]byte, bool) {
	var room []byte
	if v.Kind() != Printed {
		room = make([]byte, 0, min(v.Size()/2, limit))
	}
	return v.AppendJSON(room, limit, poll)
}

// AppendJSON is JSON, with the text appended to dst. The limit includes dst.
func (v Value) AppendJSON(dst []byte, limit int, poll func()) ([]byte, bool) {
	e := encoder{limit: limit, poll: poll}
	dst = e.value(dst, v)
	return dst, len(dst) <= limit
}

const valuesPerPoll = 1 << 12

// encoder writes JSON, and gives up soon after the text passes its limit.
type encoder struct {
	limit  int
	values int
	poll   func()
}

func (e *encoder) value(out []byte, v Value) []byte {
	if e.values++; e.values%valuesPerPoll == 0 {
		e.poll()
	}
	switch v.Kind() {
	case Null:
		return append(out, "null"...)
	case Bool:
		return strconv.AppendBool(out, v.Bool())
	case Int:
		return strconv.AppendInt(out, v.Int(), 10)
	case Float:
		if v.IsLong() {
			return append(out, v.digits()...)
		}
		return appendFloat(out, v.Float())
	case String:
		return e.string(out, v.Text())
	case Array:
		return e.array(out, v)
	case Object:
		return e.object(out, v)
	}
	return appendPrinted(out, v)
}

func appendPrinted(out []byte, v Value) []byte {
	out = append(slices.Grow(out, v.Size()), '[')
	for i, piece := range unsafe.Slice((*[]byte)(v.ptr), v.Len()) {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(out, piece...)
	}
	return append(out, ']')
}

func (e *encoder) array(out []byte, v Value) []byte {
	out = append(out, '[')
	for i, item := range v.Items() {
		if i > 0 {
			out = append(out, ',')
		}
		if out = e.value(out, item); len(out) > e.limit {
			break
		}
	}
	return append(out, ']')
}

func (e *encoder) object(out []byte, v Value) []byte {
	out = append(out, '{')
	start := len(out)
	for key, member := range v.Members() {
		if len(out) > start {
			out = append(out, ',')
		}
		out = append(e.string(out, key), ':')
		if out = e.value(out, member); len(out) > e.limit {
			break
		}
	}
	return append(out, '}')
}

func (e *encoder) string(out []byte, s string) []byte {
	out = append(out, '"')
	written := 0
	for i := 0; i < len(s); {
		c := s[i]
		if c >= ' ' && c < utf8.RuneSelf && c != '"' && c != '\\' {
			i++
			continue
		}
		r, width := utf8.DecodeRuneInString(s[i:])
		if width == 1 {
			if out = appendEscape(append(out, s[written:i]...), r); len(out) > e.limit {
				return out
			}
			written = i + 1
		}
		i += width
	}
	return append(append(out, s[written:]...), '"')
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
