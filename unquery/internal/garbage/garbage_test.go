package garbage

import (
	"runtime"
	"testing"
)

func TestOnlyALargeShareOfTheHeapIsCollected(t *testing.T) {
	for _, c := range []struct {
		held, dropped int
		collections   uint32
	}{
		{0, 1 << 20, 0},
		{0, 8 << 20, 2},
		{64 << 20, 8 << 20, 0},
		{64 << 20, 32 << 20, 2},
	} {
		held := make([]byte, c.held)
		runtime.GC()
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		Collect(c.dropped)
		Release(c.dropped)
		runtime.ReadMemStats(&after)
		if got := after.NumForcedGC - before.NumForcedGC; got != c.collections {
			t.Errorf("%d bytes beside %d: %d collections, want %d", c.dropped, c.held, got, c.collections)
		}
		runtime.KeepAlive(held)
	}
}
