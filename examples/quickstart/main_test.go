package main

import (
	"context"
	"log"
	"os"
)

func Example() {
	if err := run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// plurnk: the operations in a model's turn
	//   write "Ship on Friday." to known://notes/plan
	//   search src/**/*.go for the regex /TODO|FIXME/
	//   Plurnk visitor error at 4:0 — expected an integer status in signal; got 'done'
	// avapchunk: the chunks of login.avap
	//   lines 2-5: function [uses_orm returns_result]
	//   lines 2-2: function_signature []
	//   lines 7-7: registerEndpoint [registers_endpoint]
	// unquery: orders by region
	//   {"north":{"orders":2,"total":165},"south":{"orders":1,"total":80}}
}
