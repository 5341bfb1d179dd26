// Package elastictest tests avapchunk/elastic against a search server. It is a
// module of its own, so that users do not download Elasticsearch's client.
//
// By default the server is a stand-in on the loopback address. It reads each
// request, and writes each reply, with the types of that client. To run the
// same tests against a real server, name it:
//
//	TRIGLOT_SEARCH_URL=http://localhost:9200 go test ./...
//
// Add TRIGLOT_SEARCH_ENGINE=opensearch for OpenSearch. The tests create and
// delete indexes whose names begin with "triglot-test-". Faults are injected in
// the HTTP client, so they work with either kind of server.
package elastictest
