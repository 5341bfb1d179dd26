package syntax_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/triglot/triglot/unquery/syntax"
)

func ExampleFormat() {
	tree, err := syntax.Parse([]byte(`{"#var min":"2", /* big pets */ "big:pets[]?(kg>$var(min))":["kind"]}`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(syntax.Format(tree))
	// Output:
	// {
	//   "#var min": 2,
	//   "big:pets[]?kg > %min": ["kind"]
	// }
}

// This lists the files that a template reads.
func ExampleWalk() {
	tree, err := syntax.Parse([]byte(`{"floor->$file('teams.json')": "red.floor", "rows": "$size($csv(name+'.csv'))"}`))
	if err != nil {
		log.Fatal(err)
	}
	syntax.Walk(tree, func(node syntax.Node) bool {
		if call, ok := node.(*syntax.Builtin); ok && (call.Name == "file" || call.Name == "csv") {
			fmt.Printf("%d:%d: %s\n", call.Line, call.Column, syntax.Format(call.Args[0]))
		}
		return true
	})
	// Output:
	// 1:10: 'teams.json'
	// 1:60: name + '.csv'
}

func ExampleError_Caret() {
	_, err := syntax.Parse([]byte(`{"name": "first+' '+$uper(last)"}`))
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		fmt.Println(fault)
		fmt.Println(fault.Caret())
	}
	// Output:
	// template:1:21: unknown function $uper; did you mean $upper? (in member "name")
	// first+' '+$uper(last)
	//           ^
}
