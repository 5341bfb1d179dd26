package unquery

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"reflect"
	"testing"

	"github.com/triglot/triglot/internal/bench/measure"
)

var orders = flag.Int("orders", 200_000, "how many orders each benchmark reads")

func TestAnswersAgree(t *testing.T) {
	for _, w := range append(workloads(), serviceWorkload()) {
		input := w.input(3000) // enough for workers to start, and for an array to come as rows
		var ours, theirs any
		check(t, json.Unmarshal(w.ours(t, input)(), &ours))
		check(t, json.Unmarshal(w.gojq(t, input)(), &theirs))
		if ours == nil || !reflect.DeepEqual(ours, theirs) {
			t.Errorf("%s: we give %.200s, and gojq %.200s", w.name, fmt.Sprint(ours), fmt.Sprint(theirs))
		}
	}
}

func BenchmarkWorkload(b *testing.B) {
	for _, w := range workloads() {
		b.Run(w.name, func(b *testing.B) {
			input := w.input(*orders)
			for cores := 1; cores <= 2; cores++ {
				b.Run(fmt.Sprintf("cores=%d", cores), func(b *testing.B) {
					measure.Cores(b, cores)
					ours, peer := w.ours(b, input), w.gojq(b, input)
					measure.Ratio(b, "x-gojq", func() { ours() }, func() { peer() })
				})
			}
		})
	}
}

func BenchmarkService(b *testing.B) {
	measure.Cores(b, 1)
	w := serviceWorkload()
	input := w.input(0)
	ours, peer := w.ours(b, input), w.gojq(b, input)
	measure.Ratio(b, "x-gojq", func() { ours() }, func() { peer() })
	b.ReportMetric(float64(len(input)), "input-bytes")
	b.ReportMetric(testing.AllocsPerRun(100, func() { ours() }), "allocs/run")
	b.ReportMetric(testing.AllocsPerRun(100, func() { peer() }), "gojq-allocs/run")
}

// BenchmarkCount sets a query that builds nothing beside a check that builds nothing.
func BenchmarkCount(b *testing.B) {
	measure.Cores(b, 1)
	input := Orders(*orders)
	ours := workload{name: "count", unquery: `"$count"`}.ours(b, input)
	measure.Ratio(b, "x-json.Valid", func() { ours() }, func() {
		for line := range bytes.Lines(input) {
			if !json.Valid(line) {
				b.Fatalf("not JSON: %s", line)
			}
		}
	})
}
