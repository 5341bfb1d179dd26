package unquery

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/triglot/triglot/unquery"
)

// Format is a way to save the orders, and the name of the file.
type Format string

// The formats.
const (
	Lines Format = "orders.jsonl"
	Array Format = "orders.json"
	CSV   Format = "orders.csv"
)

func (f Format) generator() func(orders int) []byte {
	fiveTimes := func(n int) []byte { return OrdersCSV(5 * n) } // a row is much shorter than an order
	return map[Format]func(int) []byte{Lines: Orders, Array: ordersArray, CSV: fiveTimes}[f]
}

// Job is a question about a file of orders, as a template and in DuckDB's SQL.
type Job struct {
	Name     string
	Format   Format
	Template string
	SQL      string // with FILE for the file's name
}

// The same grouping over a stream of orders, and over one array of them.
const (
	group     = `{"$(region)":{"n":"$count","sum":"$sum(total)"}}`
	groupRows = `{"#return:[]":` + group + `}`
)

// Jobs returns the jobs that are timed from a file to the bytes of the result.
func Jobs() []Job {
	groupSQL := func(read string) string {
		return `select json_group_object(region,{n:n,sum:s})::varchar
			from (select region,count(*) n,sum(total)::bigint s from ` + read + `(FILE) group by 1)`
	}
	return []Job{
		{"group", Lines, group, groupSQL("read_ndjson")},
		{
			"filter", Lines, `[{"#if":"status='void'","id":"id","name":"customer.name"}]`,
			`select to_json(list({id:id,name:customer.name}))::varchar from read_ndjson(FILE) where status='void'`,
		},
		{
			"nested", Lines, `{"#return:items[]":{"$(sku)":"$sum(qty)"}}`,
			`select json_group_object(k,s)::varchar
			from (select i.sku k,sum(i.qty)::bigint s from (select unnest(items) i from read_ndjson(FILE)) group by 1)`,
		},
		{
			"sort", Lines, `[{"id":"id@ascending(2)","total":"total@descending(1)"}]`,
			`select to_json(list({id:id,total:total} order by total desc,id))::varchar from read_ndjson(FILE)`,
		},
		{
			"keys", Lines, `{"$(customer.email)":"$sum(total)"}`,
			`select json_group_object(k,s)::varchar
			from (select customer.email k,sum(total)::bigint s from read_ndjson(FILE) group by 1 order by 1)`,
		},
		{"array", Array, groupRows, groupSQL("read_json")},
		{"csv", CSV, groupRows, groupSQL("read_csv")},
	}
}

// Run compiles the job's template, and runs it over the file at path.
func (j Job) Run(ctx context.Context, path string) ([]byte, error) {
	query, err := unquery.Compile([]byte(j.Template))
	if err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if j.Format == CSV {
		return query.Run(ctx, unquery.CSV(path, file))
	}
	return query.Run(ctx, unquery.JSON(path, file))
}

// Files saves some orders in a temporary folder, and returns a function that
// gives the path for a format. Each file is written when it is first asked for.
func Files(tb testing.TB, orders int) func(Format) string {
	folder := tb.TempDir()
	return func(format Format) string {
		path := filepath.Join(folder, string(format))
		if _, err := os.Stat(path); err == nil {
			return path
		}
		if err := os.WriteFile(path, format.generator()(orders), 0o600); err != nil {
			tb.Fatal(err)
		}
		return path
	}
}

func ordersArray(n int) []byte {
	items := bytes.ReplaceAll(bytes.TrimSpace(Orders(n)), []byte("\n"), []byte(","))
	return slices.Concat([]byte("["), items, []byte("]"))
}
