// Package jsonread reads streams of JSON documents, fast and in little memory.
//
// The input is cut into blocks at places that look like the start of a
// document. Workers parse the blocks on that guess, and the documents are
// visited in order; after a wrong guess the text is simply parsed again. Only
// the parts that a Shape names are built, into buffers that are reused, and the
// rest is checked and skipped. A document that is larger than a block is kept
// as pages of text, which are decoded while they are in use.
//
// The grammar is RFC 8259 with // and /* */ comments.
package jsonread
