// Package avapchunk cuts AVAP source code and Markdown into chunks for
// retrieval, and prepares them for a search index.
//
// [Chunk] handles one file. [New] builds a reusable [Chunker], whose
// [Chunker.ChunkFS] handles a whole tree on all cores and drops duplicates.
// Either way the result is a series of [Segment] values, and no line of the
// source is lost.
//
// Code is cut into blocks, groups of statements and function signatures. All
// that the package knows of AVAP stands in its default [Config], so another
// config, read by [ParseConfig], chunks another language. Markdown is cut into
// sections. [WithMaxSize] sets a hard limit on the size of both.
//
// [WriteJSONLines] and [ReadJSONLines] store segments. For Elasticsearch and
// OpenSearch, [Chunker.Mapping] describes the index, [Bulk] builds the requests
// that fill it, and [Diff] tells what has changed since the last run.
package avapchunk
