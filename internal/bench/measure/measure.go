// Package measure times a job beside a peer's, so that a benchmark reports a
// ratio that holds from one machine to the next.
package measure

import (
	"runtime"
	"slices"
	"testing"
	"time"
)

// minSample is long enough to hide the clock's cost and to take in the garbage
// collections that a job causes.
const minSample = 100 * time.Millisecond

// Ratio times ours and peer in turn, so that both meet the same machine load.
// It reports the median of the peer's time over ours under unit, and our median
// time as ns/op. Each benchmark iteration is one pair of samples.
func Ratio(b *testing.B, unit string, ours, peer func()) {
	b.Helper()
	var times, ratios []float64
	for b.Loop() {
		ourTime, peerTime := sample(ours), sample(peer)
		times = append(times, ourTime)
		ratios = append(ratios, peerTime/ourTime)
	}
	b.ReportMetric(median(times), "ns/op")
	b.ReportMetric(median(ratios), unit)
}

// Cores limits the process to n cores until the benchmark ends.
func Cores(b *testing.B, n int) {
	b.Helper()
	if runtime.NumCPU() < n {
		b.Skipf("needs %d cores", n)
	}
	previous := runtime.GOMAXPROCS(n)
	b.Cleanup(func() { runtime.GOMAXPROCS(previous) })
}

// sample returns the nanoseconds that one call of job takes.
func sample(job func()) float64 {
	runtime.GC() // neither side pays for the other's garbage
	start := time.Now()
	for calls := 0; ; {
		batch := calls/8 + 1
		for range batch {
			job()
		}
		calls += batch
		if elapsed := time.Since(start); elapsed >= minSample {
			return float64(elapsed) / float64(calls)
		}
	}
}

func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}
