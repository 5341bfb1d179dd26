// Package csvread reads CSV, as RFC 4180 defines it and as spreadsheets write
// it, into one object for each row. Each guess that it makes is a warning.
//
// Take this file through it:
//
//	Stock
//	part;price
//	bolt;1,5
//	nut;0,25
//
// A [File] (file.go) reads the bytes as UTF-8, as far as they are needed.
//
// The head of a file is its first thousand rows or so, and every guess is made
// there (head.go). Semicolons make the most regular table, and "Stock" is a
// title (layout.go). The header gives the keys (columns.go). The cells of
// "price" show a decimal comma (judge.go). The outcome is a table, which does
// not change afterwards, so a row reads the same wherever and whenever it is
// parsed.
//
// The text below the header is cut into blocks of whole rows (cut.go). A parser
// (parser.go) takes one block, splits its rows into cells (scanner.go), and
// types the cells of the columns that the query uses (cells.go, amounts.go):
// {"part":"bolt","price":1.5}. It does not know on which line its block starts,
// so it keeps what it has to say as notes with offsets. Those become warnings
// and errors when the block's turn comes (notes.go).
//
// If the consumer takes rows, workers parse the blocks, and each block's memory
// is used again once its rows are delivered (stream.go). Otherwise all the text
// is kept, and the rows form one array (whole.go).
package csvread
