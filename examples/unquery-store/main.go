// Unquery-store queries a small versioned hierarchy of parks, held as JSON,
// and their bylaws, held as XML.
package main

import (
	"context"
	_ "embed"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/triglot/triglot/unquery"
)

var (
	//go:embed data/parks.jsonl
	parks string
	//go:embed data/bylaws.xml
	bylaws string
)

// A question is a template, and the part of the store that it runs over.
type question struct{ title, over, template string }

var questions = []question{
	{"Hectares by district", "/parks", `{
		"#if": "!hectares!",
		"$(name)->$children": "$sum(hectares)"
	}`},
	{"Fees over time", "/parks/north/lakeside", `{
		"now": "fee",
		"since": "$time_to_str($data_date(fee), '%F')",
		"in_2023->$date('2023-01-01')": "fee"
	}`},
	{"What the proposal changes", "/parks", `{
		"$(name)->$branch('proposal')?hectares != <<hectares & hectares!": "hectares - <<hectares"
	}`},
	{"Rules, joined to their parks", "/bylaws", `[{
		"#if": "$in_filter('binding') = true",
		"rule": "$text($child('text'))",
		"park->$each($attr('park'))": "name",
		"source->$parent": "$text($lxpath('title'))"
	}]`},
}

func main() {
	if err := run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, out io.Writer) error {
	store, err := load(ctx)
	if err != nil {
		return err
	}
	for _, q := range questions {
		query, err := unquery.Compile([]byte(q.template))
		if err != nil {
			return err
		}
		result, err := query.Run(ctx, unquery.Nodes(store, unquery.View{}, q.over))
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "%s\n  %s\n", q.title, result)
	}
	return nil
}

func load(ctx context.Context) (unquery.Store, error) {
	store := new(unquery.MemoryStore)
	store.SetFilter("binding", "rule")
	if err := store.LoadJSON(ctx, unquery.View{}, "parks.jsonl", strings.NewReader(parks)); err != nil {
		return nil, err
	}
	return store, store.LoadXML(ctx, unquery.View{}, "bylaws.xml", strings.NewReader(bylaws))
}
