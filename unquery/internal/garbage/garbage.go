// Package garbage keeps a passing copy of a large input from doubling the
// memory that a process goes on to use.
package garbage

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Collect frees size bytes that were just copied and are no longer in use.
//
// Making a large copy tends to start a collection that finds both in use, after
// which the heap may grow to twice their sum. Another one puts that right.
func Collect(size int) {
	if isWorthCollecting(size) {
		runtime.GC()
	}
}

// Release is Collect, and also returns the memory to the system. It is for
// text that may be copied twice over, where the gaps would otherwise add up.
func Release(size int) {
	if isWorthCollecting(size) {
		debug.FreeOSMemory()
	}
}

// isWorthCollecting asks for a quarter of the heap, so that the cost is in
// proportion to the copying, however much else the process holds.
func isWorthCollecting(size int) bool {
	const smallest = 8 << 20
	if size < smallest {
		return false
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	return uint64(size) >= live[0].Value.Uint64()/4
}
