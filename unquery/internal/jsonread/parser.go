package jsonread

import (
	"strings"

	"github.com/triglot/triglot/unquery/internal/feed"
	"github.com/triglot/triglot/unquery/internal/value"
)

// parser builds the parts of a value that a Shape names. The values are
// borrowed from the text and from the arena.
type parser struct {
	scanner
	arena value.Arena

	// The elements of the containers that are open.
	items   []value.Value
	members []value.Member

	unescaped []byte
}

// reset starts on a new text, and spoils the values of the last.
func (p *parser) reset(text string, final bool) {
	p.text, p.final = text, final
	p.items, p.members = p.items[:0], p.members[:0]
	p.arena.Reset()
}

// value ::= space ( string | object | array | word | number )
func (p *parser) value(i int, shape *Shape) (value.Value, int) {
	switch p.peek(i) {
	case '"':
		text, end := p.decodeString(i)
		return value.BorrowString(text), end
	case '{':
		return p.object(i, shape)
	case '[':
		return p.array(i, shape)
	case 't':
		return value.NewBool(true), p.word(i, "true")
	case 'f':
		return value.NewBool(false), p.word(i, "false")
	case 'n':
		return value.Value{}, p.word(i, "null")
	case ' ', '\t', '\r', '\n', '/':
		return p.value(p.space(i), shape)
	}
	end, integer := p.number(i)
	return value.Number(p.text[i:end], integer), end
}

// object ::= '{' ( key ':' value ( ',' key ':' value )* )? '}'
func (p *parser) object(i int, shape *Shape) (value.Value, int) {
	first := len(p.members)
	i, more := p.enter(i, '}')
	for more {
		var key string
		key, i = p.decodeString(p.keyStart(i))
		if wanted := shape.member(key); wanted != nil {
			var v value.Value
			v, i = p.value(p.colon(i), wanted)
			p.pushMember(key, v)
		} else {
			i = p.skip(p.colon(i))
		}
		i, more = p.next(i, '}')
	}
	object := p.arena.Object(p.members[first:])
	p.members = p.members[:first]
	return object, p.leave(i)
}

// pushMember appends field by field. A whole Member would go by way of the stack,
// which stalls the processor.
func (p *parser) pushMember(key string, v value.Value) {
	n := len(p.members)
	if n == cap(p.members) {
		p.members = append(p.members, value.Member{})
	}
	p.members = p.members[:n+1]
	p.members[n].Key, p.members[n].Value = key, v
}

// array ::= '[' ( value ( ',' value )* )? ']'
func (p *parser) array(i int, shape *Shape) (value.Value, int) {
	first := len(p.items)
	i, more := p.enter(i, ']')
	for more {
		var item value.Value
		item, i = p.value(i, shape)
		p.items = append(p.items, item)
		i, more = p.next(i, ']')
	}
	array := p.arena.Array(p.items[first:])
	p.items = p.items[:first]
	return array, p.leave(i)
}

func (p *parser) decodeString(start int) (text string, end int) {
	end, escaped := p.string(start)
	if text = p.text[start+1 : end-1]; escaped {
		text = p.unescape(text)
	}
	return text, end
}

func (p *parser) unescape(text string) string {
	p.unescaped = appendUnescaped(p.unescaped[:0], text)
	return p.arena.Text(p.unescaped)
}

// topValue parses a document or a row. A document that is a bare word or number
// cannot run into the next.
func (p *parser) topValue(start int, shape *Shape) (value.Value, int) {
	doc, end := p.value(start, shape)
	if doc.Kind() < value.String && p.outer == 0 {
		p.need(end + 1)
		if end < len(p.text) && strings.IndexByte(" \t\r\n/[{\"", p.text[end]) < 0 {
			panic(p.unexpected(end, "the end of the value"))
		}
	}
	return doc, end
}

// Parse reads a text that holds exactly one value, in UTF-8, and builds all of
// it. The value is not borrowed, and is safe for concurrent use. The error is
// an *Error.
func Parse(text []byte, maxDepth int) (value.Value, error) {
	p := parser{scanner: scanner{text: feed.View(text), final: true, maxDepth: maxDepth}}
	var doc value.Value
	stopped := p.attempt(func() {
		var end int
		doc, end = p.value(0, Whole())
		if end = p.space(end); end < len(text) {
			panic(p.unexpected(end, "the end of the input"))
		}
	})
	if stopped != nil {
		return value.Value{}, position{}.errorAfter(p.text[:stopped.offset], stopped.err)
	}
	return doc.Keep(), nil
}
