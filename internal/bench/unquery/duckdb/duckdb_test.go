//go:build cgo

package duckdb

import (
	"cmp"
	"database/sql"
	"encoding/json"
	"flag"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/duckdb/duckdb-go/v2"

	"github.com/triglot/triglot/internal/bench/measure"
	"github.com/triglot/triglot/internal/bench/unquery"
)

var orders = flag.Int("orders", 200_000, "how many orders each benchmark reads")

// open starts a database in memory that uses only what is built in.
func open(tb testing.TB, threads int) *sql.DB {
	tb.Helper()
	const builtInOnly = "autoinstall_known_extensions=false&autoload_known_extensions=false"
	connector, err := duckdb.NewConnector(fmt.Sprintf("?%s&threads=%d", builtInOnly, threads), nil)
	check(tb, err)
	db := sql.OpenDB(connector)
	tb.Cleanup(func() { check(tb, db.Close()) })
	return db
}

func ours(tb testing.TB, job unquery.Job, path string) []byte {
	result, err := job.Run(tb.Context(), path)
	check(tb, err)
	return result
}

func theirs(tb testing.TB, db *sql.DB, job unquery.Job, path string) (result string) {
	query := strings.Replace(job.SQL, "FILE", "'"+strings.ReplaceAll(path, "'", "''")+"'", 1)
	check(tb, db.QueryRowContext(tb.Context(), query).Scan(&result))
	return result
}

func TestAnswersAgree(t *testing.T) {
	db, path := open(t, 2), unquery.Files(t, 20_000) // enough for workers to start in every format
	for _, job := range unquery.Jobs() {
		var got, want any
		check(t, json.Unmarshal(ours(t, job, path(job.Format)), &got))
		check(t, json.Unmarshal([]byte(theirs(t, db, job, path(job.Format))), &want))
		if job.Name == "filter" { // SQL does not promise the order of the file
			id := func(row any) float64 { return row.(map[string]any)["id"].(float64) }
			slices.SortFunc(want.([]any), func(a, b any) int { return cmp.Compare(id(a), id(b)) })
		}
		if got == nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: we give %.200s, and DuckDB %.200s", job.Name, fmt.Sprint(got), fmt.Sprint(want))
		}
	}
}

// BenchmarkDuckDB times both from the text of the query and the name of the
// file to the bytes of the result. The database is open already.
func BenchmarkDuckDB(b *testing.B) {
	path := unquery.Files(b, *orders)
	for _, job := range unquery.Jobs() {
		for cores := 1; cores <= 2; cores++ {
			b.Run(fmt.Sprintf("%s/cores=%d", job.Name, cores), func(b *testing.B) {
				measure.Cores(b, cores)
				db, file := open(b, cores), path(job.Format)
				measure.Ratio(b, "x-duckdb", func() { ours(b, job, file) }, func() { theirs(b, db, job, file) })
			})
		}
	}
}

func check(tb testing.TB, err error) {
	if err != nil {
		tb.Helper()
		tb.Fatal(err)
	}
}
