package unquerybeam

import "math"

// A span is the lines of a file that begin at or after the byte offset Start, and
// before End. So a line belongs to one span, wherever the file is cut.
type span struct {
	Name       string
	Start, End int64
}

// endOfFile is the End of a file's last span. The listed size would not do, since
// a file system may unpack a file as it serves it.
const endOfFile = math.MaxInt64

func wholeFile(name string) span { return span{name, 0, endOfFile} }

// A part is a stretch of the input, and what the query has gathered from it.
type part struct {
	Number   int // its place in the input, from 0
	Total    int // of the parts in its round
	FanIn    int // how many neighbouring parts are merged into one
	Spans    []span
	Snapshot []byte // empty until the spans are read
}

// group returns the key that brings p together with its neighbours. It is also the
// number, in the next round, of the part that they are merged into.
func (p *part) group() int64 { return int64(p.Number / p.FanIn) }

// rounds is how many rounds of merging a pipeline has. Its shape is fixed before
// the files are listed, so a larger input gets a larger fan-in instead.
const rounds = 4

// minFanIn lets a small input finish in fewer rounds.
const minFanIn = 8

// fanInFor returns a fan-in at which total parts become one within the rounds.
// For a terabyte in parts of 64 MiB it is 12.
func fanInFor(total int) int {
	for fanIn := minFanIn; ; fanIn++ {
		left := total
		for range rounds {
			left = divideUp(left, fanIn)
		}
		if left <= 1 {
			return fanIn
		}
	}
}

func divideUp[N int | int64](a, b N) N { return (a + b - 1) / b }
