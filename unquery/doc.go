// Package unquery runs Unquery, a query language whose queries are JSON
// templates shaped like their results.
//
// [Compile] a template once, and [Query.Run] it over any number of inputs:
//
//	query, err := unquery.Compile([]byte(`{"$(team)": {"size": "$count", "age": "$avg(age)"}}`))
//	...
//	result, err := query.Run(ctx, unquery.JSON("people.jsonl", file))
//
// The inputs are streamed, and only the fields that the template can touch are
// built. A [Query] is safe for concurrent use.
//
// A query reaches only what its options grant: variables, Go functions, files,
// the environment and a document store. [Limits] bounds its time and memory,
// and the context cancels it, so a service can run queries that it does not
// trust. [Query.Open] starts a run that takes documents as they arrive, and
// that can be saved, restored and merged with another.
//
// Package [github.com/triglot/triglot/unquery/syntax] has the parse tree.
package unquery
