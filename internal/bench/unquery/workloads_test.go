package unquery

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/itchyny/gojq"

	"github.com/triglot/triglot/unquery"
)

// workload is one job, written for both engines. Each goes from the bytes of
// the input to the bytes of the result.
type workload struct {
	name, unquery, jq string
	input             func(orders int) []byte
	isCSV             bool
}

func workloads() []workload {
	const groupJQ = `as $o ({}; .[$o.region].n+=1 | .[$o.region].sum+=$o.total)`
	return []workload{
		{name: "group", input: Orders, unquery: group, jq: `reduce inputs ` + groupJQ},
		{
			name: "filter", input: Orders,
			unquery: `[{"#if":"status='void'","id":"id","name":"customer.name"}]`,
			jq:      `[inputs|select(.status=="void")|{id,name:.customer.name}]`,
		},
		{
			name: "nested", input: Orders,
			unquery: `{"#return:items[]":{"$(sku)":"$sum(qty)"}}`,
			jq:      `reduce (inputs|.items[]) as $i ({}; .[$i.sku]+=$i.qty)`,
		},
		{
			name: "sort", input: Orders,
			unquery: `[{"total":"total@ascending","{}:":"."}]`,
			jq:      `[inputs]|sort_by(.total)`,
		},
		{
			name: "recursive", input: Orders,
			unquery: `{"#return:**?qty!":"$sum(qty)"}`,
			jq:      `reduce (inputs|..|objects|.qty|values) as $q (0; .+$q)`,
		},
		{
			name: "join", input: Orders,
			unquery: `{"#return:items[]":{"$($file('products.json').$(sku).category)":"$sum(qty)"}}`,
			jq:      `reduce (inputs|.items[]) as $i ({}; .[$products[$i.sku].category]+=$i.qty)`,
		},
		{name: "csv", input: OrdersCSV, isCSV: true, unquery: groupRows, jq: `reduce inputs ` + groupJQ},
		{name: "array", input: ordersArray, unquery: groupRows, jq: `reduce (input|.[]) ` + groupJQ},
	}
}

// serviceWorkload is a request of about 1 kB, through a query that is compiled already.
func serviceWorkload() workload {
	return workload{
		name:    "service",
		input:   func(int) []byte { return slices.Concat([]byte(`{"user":"ana","orders":`), ordersArray(3), []byte("}")) },
		unquery: `{"user":"user","units:orders[]:items[]":"$sum(qty)","paid:orders[]":["id?status='paid'"]}`,
		jq:      `input|{user,units:([.orders[].items[].qty]|add),paid:[.orders[]|select(.status=="paid").id]}`,
	}
}

func (w workload) ours(tb testing.TB, input []byte) func() []byte {
	tb.Helper()
	query, err := unquery.Compile([]byte(w.unquery), unquery.WithFS(fstest.MapFS{"products.json": {Data: Products()}}))
	check(tb, err)
	return func() []byte {
		in := unquery.JSON(w.name, bytes.NewReader(input))
		if w.isCSV {
			in = unquery.CSV(w.name, bytes.NewReader(input))
		}
		result, err := query.Run(tb.Context(), in)
		check(tb, err)
		return result
	}
}

// gojq decodes its input as the gojq command does.
func (w workload) gojq(tb testing.TB, input []byte) func() []byte {
	tb.Helper()
	parsed, err := gojq.Parse(w.jq)
	check(tb, err)
	inputs := new(documents)
	code, err := gojq.Compile(parsed, gojq.WithInputIter(inputs), gojq.WithVariables([]string{"$products"}))
	check(tb, err)
	products, err := jsonDocuments(Products())()
	check(tb, err)
	return func() []byte {
		if inputs.next = jsonDocuments(input); w.isCSV {
			inputs.next = csvRows(input)
		}
		result, _ := code.Run(nil, products).Next()
		if err, failed := result.(error); failed {
			tb.Fatal(err)
		}
		text, err := gojq.Marshal(result)
		check(tb, err)
		return text
	}
}

// documents is a gojq.Iter.
type documents struct{ next func() (any, error) }

func (d *documents) Next() (any, bool) {
	doc, err := d.next()
	if err != nil {
		return err, !errors.Is(err, io.EOF)
	}
	return doc, true
}

func jsonDocuments(input []byte) func() (any, error) {
	decoder := json.NewDecoder(bytes.NewReader(input))
	decoder.UseNumber()
	return func() (doc any, err error) {
		err = decoder.Decode(&doc)
		return doc, err
	}
}

// csvRows gives gojq, which reads no CSV, the rows from encoding/csv, with only
// the two columns that the job needs.
func csvRows(input []byte) func() (any, error) {
	reader := csv.NewReader(bytes.NewReader(input))
	reader.ReuseRecord = true
	header, _ := reader.Read()
	region, total := slices.Index(header, "region"), slices.Index(header, "total")
	return func() (any, error) {
		row, err := reader.Read()
		if err != nil {
			return nil, err
		}
		return map[string]any{"region": row[region], "total": json.Number(row[total])}, nil
	}
}

func check(tb testing.TB, err error) {
	if err != nil {
		tb.Helper()
		tb.Fatal(err)
	}
}
