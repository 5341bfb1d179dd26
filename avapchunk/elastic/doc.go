// Package elastic keeps an Elasticsearch or OpenSearch index equal to a folder.
//
//	report, err := elastic.Sync(ctx, client, "http://localhost:9200/chunks", os.DirFS("docs"),
//		elastic.WithEmbedder(384, embed))
//
// [Sync] keeps no state of its own. It asks the server which chunks it holds,
// chunks the folder, and compares the ids. Suppose that one paragraph of a page
// has grown by a line since the last run:
//
//   - The chunk with that paragraph has another id, so it is new. It is
//     embedded and added.
//   - The chunks below it have the same ids but other line numbers. They are
//     updated, and keep their embeddings.
//   - The chunks above it are unchanged, and nothing is sent for them.
//   - The chunk with the old paragraph is stale: the index has it, and the
//     folder does not. It is deleted last, once the server has confirmed the
//     new one.
//
// Every request can be repeated without harm, so a run that is stopped at any
// point is completed by the next.
//
// The package is tested against a stand-in server that reads requests with the
// types of Elasticsearch's own Go client. It has not been run against a real
// Elasticsearch or OpenSearch server.
package elastic
