package jsonmark

import (
	"math"
	"math/bits"
	"strings"

	"github.com/triglot/triglot/unquery/internal/value"
)

// rules checks a text chunk by chunk. A bare value is one without quotes or
// brackets: a number, true, false or null.
type rules struct {
	text    string
	escapes []uint32

	// What one chunk tells the next.
	inString uint64 // all ones if it ends inside a string
	escaped  uint64 // 1 if it ends with a backslash that starts an escape

	afterString, afterBare, afterOpener, afterCloser, afterPoint follower
	bare, point, minus, leadingZero                              follower
}

// A follower finds the bytes that follow a set. It holds 1 if the first byte of
// the next chunk does.
type follower uint64

// next returns the byte just after each byte of set.
func (f *follower) next(set uint64) uint64 {
	next := set<<1 | uint64(*f)
	*f = follower(set >> 63)
	return next
}

// nextPast returns the first byte after each byte of set that is not in skipped.
// It adds the two: a bit that lands in a run of ones is carried to its end.
func (f *follower) nextPast(set, skipped uint64) uint64 {
	sum, carry := bits.Add64(set<<1|uint64(*f), skipped, 0)
	*f = follower(set>>63 | carry)
	return sum &^ skipped
}

// check applies the rules to the chunks from offset on, and returns how many
// pass. It gives the marks of each of those.
func (r *rules) check(offset int, chunks []classes, marks *[stripeChunks]uint64) (passed int) {
	for i := range chunks {
		c := &chunks[i]
		quote := c.quote
		if c.backslash|r.escaped != 0 {
			escaped, ok := r.checkEscapes(offset+i*chunkSize, c.backslash)
			if quote &^= escaped; !ok {
				return i
			}
		}

		// A string runs from its opening quote up to, but not including, its closing one.
		inString := oddSoFar(quote) ^ r.inString
		r.inString = uint64(int64(inString) >> 63)
		wrong := c.control & inString
		outside := ^(inString | quote)
		space, opener, closer := c.space&outside, c.opener&outside, c.closer&outside
		comma, colon := c.comma&outside, c.colon&outside
		marks[i%stripeChunks] = opener | closer | comma | colon
		bare := outside &^ (space | opener | closer | comma | colon)
		bareStart := bare &^ r.bare.next(bare)

		// Which token may follow which. An opener after a closer starts the next document.
		afterString := r.afterString.nextPast(quote&^inString, space)
		afterScalar := afterString | r.afterBare.nextPast(bare, space)&^(bare&^bareStart)
		afterValue := afterScalar | r.afterCloser.nextPast(closer, space)
		wrong |= colon&^afterString | comma&^afterValue | opener&afterScalar
		wrong |= closer &^ (afterValue | r.afterOpener.nextPast(opener, space))
		wrong |= (quote&inString | bareStart) & afterValue

		// Numbers like -12.5. One that fills a chunk could be too large for a float.
		digit, point, minus := c.digit&outside, c.point&outside, c.minus&bareStart
		afterMinus := r.minus.next(minus)
		wrong |= (afterMinus|r.point.next(point))&^digit | point&bareStart | point&r.afterPoint.nextPast(point, digit)
		wrong |= digit & r.leadingZero.next(c.zero&(bareStart|afterMinus))
		if wrong != 0 || digit == math.MaxUint64 {
			return i
		}
		if others := bare &^ (digit | point | minus); others != 0 && !r.checkBare(offset+i*chunkSize, others) {
			return i
		}
	}
	return len(chunks)
}

// oddSoFar returns the bytes that have an odd number of set at or before them.
func oddSoFar(set uint64) uint64 {
	set ^= set << 1
	set ^= set << 2
	set ^= set << 4
	set ^= set << 8
	set ^= set << 16
	return set ^ set<<32
}

// checkEscapes checks and notes the escapes of the chunk at offset, and returns
// the bytes that are escaped.
func (r *rules) checkEscapes(offset int, backslash uint64) (escaped uint64, ok bool) {
	escaped, r.escaped = r.escaped, 0
	for backslash &^= escaped; backslash != 0; {
		n := bits.TrailingZeros64(backslash)
		if !startsWithEscape(r.text[offset+n:]) {
			return 0, false
		}
		r.escapes = append(r.escapes, uint32(offset+n))
		escaped, backslash, r.escaped = escaped|2<<n, backslash&^(3<<n), uint64(n/63)
	}
	return escaped, true
}

func startsWithEscape(text string) bool {
	if len(text) < len(`\n`) {
		return false
	}
	switch text[1] {
	case '"', '\\', '/', 'b', 'f', 'n', 'r', 't':
		return true
	case 'u':
		isHex := func(c byte) bool { return c-'0' <= 9 || c|0x20-'a' <= 5 }
		return len(text) >= len(`\u0000`) && isHex(text[2]) && isHex(text[3]) && isHex(text[4]) && isHex(text[5])
	}
	return false
}

// checkBare checks, byte by byte, each bare value that has a byte in others.
func (r *rules) checkBare(offset int, others uint64) bool {
	for others != 0 {
		start := offset + bits.TrailingZeros64(others)
		for start > 0 && !endsBare(r.text[start-1]) {
			start--
		}
		end := start + lengthOfBare(r.text[start:])
		if end == start || end < len(r.text) && !endsBare(r.text[end]) {
			return false
		}
		others &= math.MaxUint64 << (end - offset)
	}
	return true
}

func endsBare(c byte) bool {
	return c == ',' || c == ':' || c <= ' ' && (c == ' ' || c == '\n' || c == '\r' || c == '\t') || c|0x20 == '{' || c|0x20 == '}'
}

// lengthOfBare returns the length of the bare value that text starts with, or 0.
func lengthOfBare(text string) int {
	switch {
	case strings.HasPrefix(text, "true"), strings.HasPrefix(text, "null"):
		return len("true")
	case strings.HasPrefix(text, "false"):
		return len("false")
	}
	if end, integer := value.ScanNumber(text, 0); end > 0 && !value.Number(text[:end], integer).IsNull() {
		return end
	}
	return 0
}
