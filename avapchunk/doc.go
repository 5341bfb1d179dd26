// Package avapchunk cuts documentation and source code into chunks for
// retrieval, and prepares them for a search index.
//
// [Chunk] handles one file. [New] builds a reusable [Chunker], whose
// [Chunker.ChunkFS] handles a whole tree on all cores and drops duplicates.
// Either way the result is a series of [Segment] values, and no line of the
// source is lost.
//
// Code is cut into blocks, groups of statements and function signatures. All
// that the package knows of AVAP stands in its default [Config], so another
// config chunks another language: [GoConfig], [PythonConfig], or one read by
// [ParseConfig]. Markdown is cut into sections, and may be in the dialects of MDX,
// MkDocs and Hugo. [WithMaxSize] sets a hard limit on the size of both.
//
// If the chunks are for a search index, start with [ForRetrieval].
//
// [WriteJSONLines] and [ReadJSONLines] store segments. For Elasticsearch and
// OpenSearch, [Chunker.Mapping] describes the index, [Bulk] builds the requests
// that fill it, and [Diff] tells what has changed since the last run.
// The package avapchunk/elastic keeps such an index equal to a folder.
package avapchunk
