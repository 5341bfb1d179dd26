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
	// Hectares by district
	//   {"North district":52,"South district":25}
	// Fees over time
	//   {"now":3,"since":"2024-04-01","in_2023":2}
	// What the proposal changes
	//   {"Long Meadow":6}
	// Rules, joined to their parks
	//   [{"rule":"No swimming after dusk.","park":"Lakeside","source":"Park bylaws"},{"rule":"Dogs stay on a lead.","park":"Long Meadow","source":"Park bylaws"}]
}
