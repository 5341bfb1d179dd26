// Package unquerybeam runs Unquery templates in Apache Beam pipelines.
//
// [Run] runs a template over the files that match a pattern, and gives the result
// that one [unquery.Query.Run] over them would:
//
//	result, err := unquerybeam.Run(scope,
//		unquerybeam.Query{Template: []byte(`{"$(page)": "$count"}`)},
//		unquerybeam.Files{Pattern: "gs://logs/2025-*.jsonl"})
//	...
//	textio.Write(scope, "gs://reports/pages.json", result)
//
// [RunPerKey] runs a template over the values of each key of a collection.
//
// # How Run works
//
// One worker lists the files and cuts them into spans. A span is a whole file, or
// a byte range of a JSON Lines file. It deals the spans out to numbered parts of
// about equal size. Each part is read, on any worker, into a session of its own,
// and goes on as that session's snapshot. Rounds of merging follow. In each, Beam
// brings a few neighbouring parts together, and a worker sorts them by number and
// merges them into one. The last part that is left gives the result.
//
// Only bytes pass from one stage to the next, and no stage keeps anything between
// elements, so a runner is free to retry any of them.
//
// # Registration
//
// Beam finds the code of a transform in a registry, which must be filled before
// beam.Init. So this package, alone in Triglot, has an init function.
package unquerybeam
