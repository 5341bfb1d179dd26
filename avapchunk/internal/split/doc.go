// Package split cuts a run of lines into parts that fit a size limit.
//
// It knows no language. The caller describes the lines as a [Passage]: it rates
// the seam before each line as a place to cut, and lists the frames, which are
// constructs such as code fences whose parts must repeat their opening.
//
// # An example
//
// This Markdown section is to be cut at 40 characters. On the right is what
// package markdown says about it.
//
//	# Build          Between(0)
//	Get the code.    Glued: a heading stays with its text
//
//	```sh            Between(0)   ┐
//	git submodule    Glued        │ a frame that opens with "```sh"
//	make generate    Plain        │ and closes with "```"
//	make install     Plain        │
//	```              Poor         ┘
//
// [Splitter.Split] makes one part at a time. It starts a draft, a part whose end
// is not yet chosen, at "# Build", and measures ever longer stretches to learn
// roughly how far the draft can reach (measure.go). Among the seams within reach
// it takes the best rating, and of the seams with that rating the last that fits
// (cut.go). That is the one before the fence, so the first part is
//
//	# Build
//	Get the code.
//
// The second draft starts at the fence, which is too large to stay whole
// (frame.go). The best seams within reach are Plain. The draft ends inside the
// frame, so it is measured and emitted with the frame's closing line:
//
//	```sh
//	git submodule
//	make generate
//	```
//
// The third starts inside the frame, so it gets the opening line. All that is
// left fits:
//
//	```sh
//	make install
//	```
//
// # When no good seam fits
//
// Prose is then cut between sentences, and failing that at the end of a wrapped
// line. Any line can be cut between words, and last between characters
// (breaks.go). None of these cuts falls inside a link or tag that fits.
//
// With an overlap, a draft starts a little before the end of the previous part
// (overlap.go). If a draft has no good end, it gives up first the overlap and
// then the repeated opening, since only the limit must always hold.
package split
