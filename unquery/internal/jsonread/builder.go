package jsonread

import (
	"math"

	"github.com/triglot/triglot/unquery/internal/jsonmark"
	"github.com/triglot/triglot/unquery/internal/value"
)

// builder is the fast way to do what a parser does. It steps through the marks
// that package jsonmark has found: the brackets, commas and colons.
//
// Each method takes the number of a mark, and returns that of the first mark
// after what it has passed, or gaveUp. A builder gives up at anything wrong or
// unusual, and when the marks run out. It is then for the parser to say why.
type builder struct {
	*parser
	jsonmark.Index
	text    string
	escapes []uint32 // those after the last string decoded
}

// gaveUp stands for a mark past the end of any list.
const gaveUp = math.MaxInt32 / 2

// start finds the marks of text, which starts where a value may come. The values
// will be built in the memory of p.
func (b *builder) start(p *parser, text string) {
	b.Scan(text)
	b.parser, b.text, b.escapes = p, text, b.Escapes
}

// mark returns mark k itself, or 0 if there is none.
func (b *builder) mark(k int) byte {
	if uint(k) < uint(len(b.Marks)) {
		return b.text[b.Marks[k]]
	}
	return 0
}

// after returns the offset just after mark k.
func (b *builder) after(k int) int { return int(b.Marks[k]) + 1 }

// value builds the value at offset start, where mark k is the next. It may hold
// containers up to room levels deep.
func (b *builder) value(start, k int, shape *Shape, room int) (value.Value, int) {
	switch b.mark(k) {
	case '{':
		return b.object(k, shape, room-1)
	case '[':
		return b.array(k, shape, room-1)
	case 0:
		return value.Value{}, gaveUp
	}
	text := b.text
	start, end := trim(text, start, int(b.Marks[k]))
	switch text[start] {
	case '"':
		return value.BorrowString(b.string(start, end)), k
	case 't', 'f':
		return value.NewBool(text[start] == 't'), k
	case 'n':
		return value.Value{}, k
	}
	return checkedNumber(text[start:end]), k
}

func (b *builder) object(k int, shape *Shape, room int) (value.Value, int) {
	first := len(b.members)
	if room < 0 {
		return value.Value{}, gaveUp
	}
	for {
		text, marks := b.text, b.Marks
		if k+2 >= len(marks) || text[marks[k+1]] != ':' {
			b.members = b.members[:first]
			return b.arena.Object(nil), b.emptyObject(k)
		}
		colon := int(marks[k+1])
		start, end := trim(text, int(marks[k])+1, colon)
		k += 2
		var key string
		var wanted *Shape
		if b.mayBeEscaped(end) {
			key = b.stringAfterEscape(start, end)
			wanted = shape.member(key)
		} else if shape.mayHave(end - start - len(`""`)) {
			key = text[start+1 : end-1]
			wanted = shape.member(key)
		}
		if wanted != nil {
			var v value.Value
			v, k = b.value(colon+1, k, wanted, room)
			b.pushMember(key, v)
		} else if next := b.mark(k); next == ',' {
			continue
		} else if isOpener(next) {
			k = b.skip(k, room-1)
		}
		if b.mark(k) != ',' {
			object := b.arena.Object(b.members[first:])
			b.members = b.members[:first]
			return object, b.pass(k, '}')
		}
	}
}

func (b *builder) array(k int, shape *Shape, room int) (value.Value, int) {
	first := len(b.items)
	if room < 0 {
		return value.Value{}, gaveUp
	}
	if isCloser(b.mark(k+1)) && b.isEmpty(k) {
		return b.arena.Array(nil), b.pass(k+1, ']')
	}
	for more := true; more; more = b.mark(k) == ',' {
		var item value.Value
		item, k = b.value(b.after(k), k+1, shape, room)
		b.items = append(b.items, item)
	}
	array := b.arena.Array(b.items[first:])
	b.items = b.items[:first]
	return array, b.pass(k, ']')
}

// skip checks the container that mark k opens, and builds nothing.
func (b *builder) skip(k, room int) int {
	text, marks := b.text, b.Marks
	if room < 0 {
		return gaveUp
	}
	if text[marks[k]] == '[' {
		for more := true; more; more = b.mark(k) == ',' {
			if k++; isOpener(b.mark(k)) {
				k = b.skip(k, room-1)
			}
		}
		return b.pass(k, ']')
	}
	for k+2 < len(marks) && text[marks[k+1]] == ':' {
		k += 2
		next := text[marks[k]]
		if next == ',' {
			continue
		}
		if isOpener(next) {
			k = b.skip(k, room-1)
		}
		if b.mark(k) != ',' {
			return b.pass(k, '}')
		}
	}
	return b.emptyObject(k)
}

// emptyObject passes "{}" at mark k.
func (b *builder) emptyObject(k int) int {
	if b.mark(k) == '{' && b.mark(k+1) == '}' && b.isEmpty(k) {
		return k + 2
	}
	return gaveUp
}

func isOpener(mark byte) bool { return mark == '{' || mark == '[' }
func isCloser(mark byte) bool { return mark == '}' || mark == ']' }

// pass passes mark k, which must be the one given.
func (b *builder) pass(k int, mark byte) int {
	if b.mark(k) != mark {
		return gaveUp
	}
	return k + 1
}

// isEmpty reports whether there is only space between mark k and the next.
func (b *builder) isEmpty(k int) bool {
	i := b.after(k)
	for b.text[i] <= ' ' {
		i++
	}
	return i == int(b.Marks[k+1])
}

// trim narrows a stretch of text to the one token in it.
func trim(text string, start, end int) (int, int) {
	for text[start] <= ' ' {
		start++
	}
	for text[end-1] <= ' ' {
		end--
	}
	return start, end
}

// mayBeEscaped reports whether an escape lies between the last string decoded and end.
func (b *builder) mayBeEscaped(end int) bool { return len(b.escapes) > 0 && int(b.escapes[0]) < end }

// string decodes the string from start to end, quotes included.
func (b *builder) string(start, end int) string {
	if b.mayBeEscaped(end) {
		return b.stringAfterEscape(start, end)
	}
	return b.text[start+1 : end-1]
}

func (b *builder) stringAfterEscape(start, end int) string {
	text, escaped := b.text[start+1:end-1], false
	for b.mayBeEscaped(end) {
		escaped, b.escapes = int(b.escapes[0]) > start, b.escapes[1:]
	}
	if escaped {
		return b.unescape(text)
	}
	return text
}
