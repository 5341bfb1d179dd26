package unquery_test

import (
	"encoding/json"
	"fmt"
	"log"

	"github.com/triglot/triglot/unquery"
)

func ExampleCheck() {
	diagnostics, err := unquery.Check([]byte(`{
  "#var limit": 30,
  "full name": "$uper(name)",
  "over": ["id?age>%limt && team=='red'"]
}`))
	if err != nil {
		log.Fatal(err)
	}
	for _, diagnostic := range diagnostics {
		fmt.Println(diagnostic)
	}
	// Output:
	// template:3:9: error: unexpected "name"; a key that is not one plain word goes in backticks: `full name`
	// template:3:17: error: unknown function $uper; did you mean $upper?
	// template:4:20: warning: variable %limt is never declared; did you mean %limit?
	// template:4:26: error: write & for and, not &&
	// template:4:33: error: write =, not ==
}

func ExampleDiagnostic() {
	diagnostics, err := unquery.Check([]byte(`{"r": "a@ascending"}`))
	if err != nil {
		log.Fatal(err)
	}
	report, err := json.Marshal(diagnostics)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(report))
	// Output:
	// [{"severity":"warning","line":1,"column":9,"member":"r","message":"this sort has no effect: it is not inside an array"}]
}

func ExampleQuery_Schema() {
	query, err := unquery.Compile([]byte(`{"$(team)": {"n": "$count", "age": "$avg(age)"}}`))
	if err != nil {
		log.Fatal(err)
	}
	schema, err := json.MarshalIndent(query.Schema(), "", "  ")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(schema))
	// Output:
	// {
	//   "$schema": "https://json-schema.org/draft/2020-12/schema",
	//   "type": "object",
	//   "additionalProperties": {
	//     "type": "object",
	//     "properties": {
	//       "n": {
	//         "type": "integer",
	//         "minimum": 0
	//       },
	//       "age": {
	//         "type": "number"
	//       }
	//     },
	//     "additionalProperties": false,
	//     "required": [
	//       "n"
	//     ]
	//   }
	// }
}
