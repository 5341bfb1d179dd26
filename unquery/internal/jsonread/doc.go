// Package jsonread reads JSON for a query: all of it is checked, but only the
// parts that the query can use are built. The grammar is RFC 8259, with // and
// /* */ comments and any number of documents in one input.
//
// # One input, from start to end
//
// Take a query that sums "total" by "region", and a file of many lines like
//
//	{"id":7,"region":"north","total":25,"items":[{"sku":"S1"}]}
//
// The query's [Shape] names the members to build, here region and total.
//
// The file is read in blocks of about 256 KiB (see [feed.Pipeline]). Each block
// is cut where a document seems to start, and the rest goes to the next block
// (cut.go). A worker then parses the block into a batch, which is the list of
// its documents (batch.go). For the line above, the parser (parser.go) builds
// {"region":"north","total":25}, and the scanner (scanner.go) checks the other
// members without building them. The values are borrowed: their strings point
// into the block, and their memory serves again for a later one. The worker
// also lets the query work on the batch, through [feed.Consumer.Prepare].
//
// Where the processor has vector instructions, a builder (builder.go) goes first.
// It gives the same values in less time, by stepping through the brackets, commas
// and colons that package jsonmark has found. It stops at a comment or a fault,
// and the parser goes on from the start of that document.
//
// The [Reader] takes the blocks in order, and hands each batch to the query
// (reader.go). A cut is only a guess: it may fall inside a comment, say. The
// block before it then ends in the middle of a document, so the Reader drops the
// work done on the next block, joins the two texts and parses them itself. What
// is delivered, and any error, thus never depends on the cuts or the workers.
//
// # Long values
//
// A value is long if its text is longer than a block.
//
// Had the file been one long array of those objects, and the query wanted only
// its elements, these would be delivered as rows: the same way as documents,
// with the cuts after commas.
//
// Any other long value must be held whole (long.go). Values take several times
// the memory of their text, so a long array or object is checked and then kept
// as text, in pages of a few elements each (pages.go). A page is parsed again
// when the query comes to it. A long object also gets an index of its keys
// (keys.go).
package jsonread
