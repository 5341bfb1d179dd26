package jsonread

import (
	"strings"

	"github.com/triglot/triglot/unquery/internal/feed"
)

type block = feed.Block[batch]

// cutter is the [feed.Format] of a Reader. It guesses where a value starts near
// the end of each block, from what the Reader has met so far.
type cutter struct {
	reader  *Reader
	found   bool  // the last block was cut at what seems to be the start of a value
	next    state // and this is the state there
	longest int   // text of a value, in the last batch
}

// Cut implements [feed.Format].
func (c *cutter) Cut(b *block) (length int, work bool) {
	b.Work.from, work = c.next, c.found
	switch text := b.Text(); {
	case b.Final || c.reader.inLongValue:
	case c.reader.state == beforeDocument:
		length, c.next = lastDocumentStart(text), beforeDocument
	default:
		length, c.next = lastRowStart(text, 3*c.longest+64), beforeRow
	}
	if c.found = length > 0; !c.found {
		length = len(b.Text())
	}
	return length, work
}

// Work implements [feed.Format].
func (c *cutter) Work(b *block) {
	batch := &b.Work
	batch.parse(b.Text(), b.Final, &c.reader.config)
	if len(batch.values) > 0 {
		batch.prepared = c.reader.consumer.Prepare(batch.forConsumer())
	}
}

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\r' || c == '\t' }

// The marks that a value comes after, and those that come after a value, inside
// an array or object.
func precedesValue(c byte) bool { return c == ',' || c == ':' || c == '[' || c == '{' }
func followsValue(c byte) bool  { return c == ',' || c == ':' || c == ']' || c == '}' }

// lastDocumentStart looks in the later half of text for two values with nothing
// but space between them: on different lines, or as "}{". It returns where the
// second starts, or 0.
func lastDocumentStart(text string) int {
	next, newLine := 0, false // next is the first byte after i that is not space
	for i := len(text) - 1; i >= len(text)/2; i-- {
		switch c := text[i]; {
		case isSpace(c):
			newLine = newLine || c == '\n' || c == '\r'
		case next > 0 && (newLine && !precedesValue(c) && !followsValue(text[next]) || c == '}' && text[next] == '{'):
			return next
		default:
			next, newLine = i, false
		}
	}
	return 0
}

// lastRowStart returns the place after the last of the least deeply nested
// commas among the last reach bytes of text, or 0. If those bytes hold a whole
// row, that comma is between two rows.
func lastRowStart(text string, reach int) (start int) {
	depth, least := 0, len(text)
	for i := outsideString(text, max(len(text)-reach, 0)); i < len(text); i++ {
		switch text[i] {
		case '"':
			for i++; i < len(text) && text[i] != '"'; i++ {
				if text[i] == '\\' {
					i++
				}
			}
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		case ',':
			if depth <= least {
				start, least = i+1, depth
			}
		}
	}
	return start
}

// outsideString returns the first place from there on that is known to be outside
// any string: after a quote that stands where no string could start. If there is
// none, as in an array of numbers, it returns from.
func outsideString(text string, from int) int {
	for i := from; from > 0; i++ {
		n := strings.IndexByte(text[i:], '"')
		if n < 0 {
			break
		}
		i += n
		before := strings.TrimRight(text[:i], " \t\r\n")
		if before != "" && text[i-1] != '\\' && !precedesValue(before[len(before)-1]) {
			return i + 1
		}
	}
	return from
}
