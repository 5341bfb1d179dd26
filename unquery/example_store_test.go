package unquery_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"testing/fstest"
	"time"

	"github.com/triglot/triglot/unquery"
)

func ExampleCSV() {
	const sales = "Sales in March;\n;\ncity;price\nLima;1,5\nOslo;4\nLima;2,25\n"
	query, err := unquery.Compile([]byte(`{"#return:[]": {"$(city)": "$sum(price)"}}`),
		unquery.WithWarnings(func(w unquery.Warning) { fmt.Println(w) }))
	if err != nil {
		log.Fatal(err)
	}
	result, err := query.Run(context.Background(), unquery.CSV("sales.csv", strings.NewReader(sales)))
	fmt.Println(string(result), err)
	// Output:
	// sales.csv:1:1: the text above the header "city;price" was skipped as a title; name the header's line with WithCSVFirstLine
	// {"Lima":3.75,"Oslo":4} <nil>
}

func ExampleXML() {
	const book = `<book lang="en"><title>Go <em>far</em></title><part/><part/></book>`
	query, err := unquery.Compile([]byte(`{
		"title": "$text($child('title'))",
		"lang":  "$attr('lang')",
		"parts": "$int($xpath('count(part)'))"
	}`))
	if err != nil {
		log.Fatal(err)
	}
	result, err := query.Run(context.Background(), unquery.XML("book.xml", strings.NewReader(book)))
	fmt.Println(string(result), err)
	// Output: {"title":"Go far","lang":"en","parts":2} <nil>
}

func ExampleNodes() {
	ctx := context.Background()
	files := fstest.MapFS{
		"us.json":    {Data: []byte(`{"name": "USA"}`)},
		"us/ca.json": {Data: []byte(`{"name": "California"}`)},
	}
	var store unquery.MemoryStore
	if err := store.LoadFS(ctx, unquery.View{}, files); err != nil {
		log.Fatal(err)
	}
	query, err := unquery.Compile([]byte(`{"$identifier": "name"}`))
	if err != nil {
		log.Fatal(err)
	}
	result, err := query.Run(ctx, unquery.Nodes(&store, unquery.View{}, "/us"))
	fmt.Println(string(result), err)
	// Output: {"/us":"USA","/us/ca":"California"} <nil>
}

func ExampleWithStore() {
	var prices unquery.MemoryStore
	for year, price := range map[int]int{2023: 5, 2024: 7} {
		from := unquery.View{Date: time.Date(year, time.January, 1, 0, 0, 0, 0, time.UTC)}
		if err := prices.Put(from, "/products/tea", map[string]int{"price": price}); err != nil {
			log.Fatal(err)
		}
	}
	// Each order is charged at the price of its day.
	query, err := unquery.Compile([]byte(`{"total->$date(day)->/products/$(item)": "$sum(price * <<count)"}`),
		unquery.WithStore(&prices))
	if err != nil {
		log.Fatal(err)
	}
	const orders = `{"item": "tea", "count": 2, "day": "2023-08-01"} {"item": "tea", "count": 1, "day": "2024-02-01"}`
	result, err := query.Run(context.Background(), unquery.JSON("orders", strings.NewReader(orders)))
	fmt.Println(string(result), err)
	// Output: {"total":17} <nil>
}
