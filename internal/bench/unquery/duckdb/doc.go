// Package duckdb measures package unquery beside DuckDB. It needs cgo, and is a
// package of its own so that DuckDB's memory stays out of the other benchmarks.
package duckdb
