package unquery

import (
	"runtime"
	"testing"

	"github.com/triglot/triglot/internal/bench/measure"
)

func runJob(b *testing.B, job Job, path string) {
	_, err := job.Run(b.Context(), path)
	check(b, err)
}

// BenchmarkSecondCore reports how many times as fast two cores are as one.
func BenchmarkSecondCore(b *testing.B) {
	path := Files(b, *orders)
	for _, job := range Jobs() {
		b.Run(job.Name, func(b *testing.B) {
			measure.Cores(b, 2)
			file := path(job.Format)
			on := func(cores int) func() {
				return func() {
					runtime.GOMAXPROCS(cores)
					runJob(b, job, file)
				}
			}
			measure.Ratio(b, "x-one-core", on(2), on(1))
		})
	}
}

// BenchmarkTenTimes reports how many times as long ten times the orders take.
func BenchmarkTenTimes(b *testing.B) {
	smallPath, largePath := Files(b, *orders), Files(b, 10**orders)
	for _, job := range Jobs() {
		b.Run(job.Name, func(b *testing.B) {
			measure.Cores(b, 2)
			small, large := smallPath(job.Format), largePath(job.Format)
			measure.Ratio(b, "x-time", func() { runJob(b, job, small) }, func() { runJob(b, job, large) })
		})
	}
}
