package jsonmark

import "math/bits"

// A chunk is this many bytes of text, so that a set of them fits in a uint64.
// The first byte is the lowest bit, and so set<<1 is the bytes just after set.
const chunkSize = 64

// classes sorts the bytes of a chunk, inside strings and out.
type classes struct {
	quote, backslash, space, control uint64
	opener, closer, comma, colon     uint64
	digit, zero, point, minus        uint64
}

// classifyGo fills out from as many chunks of text, and reports whether they
// are all ASCII.
func classifyGo(text string, out []classes) (ascii bool) {
	clear(out)
	ascii = true
	for i := range len(out) * chunkSize {
		out[i/chunkSize].add(text[i], 1<<(i%chunkSize))
		ascii = ascii && text[i] < 0x80
	}
	return ascii
}

func (c *classes) add(b byte, bit uint64) {
	switch b {
	case '"':
		c.quote |= bit
	case '\\':
		c.backslash |= bit
	case ' ', '\t', '\r', '\n':
		c.space |= bit
	case '{', '[':
		c.opener |= bit
	case '}', ']':
		c.closer |= bit
	case ',':
		c.comma |= bit
	case ':':
		c.colon |= bit
	case '0':
		c.zero |= bit
	case '.':
		c.point |= bit
	case '-':
		c.minus |= bit
	}
	if b < ' ' {
		c.control |= bit
	}
	if '0' <= b && b <= '9' {
		c.digit |= bit
	}
}

// listGo appends to out the offset of each byte in sets, which has a set for each
// chunk from offset on.
func listGo(out []uint32, offset int, sets []uint64) []uint32 {
	for i, set := range sets {
		for ; set != 0; set &= set - 1 {
			out = append(out, uint32(offset+i*chunkSize+bits.TrailingZeros64(set)))
		}
	}
	return out
}
