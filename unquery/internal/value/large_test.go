package value

import (
	"slices"
	"strconv"
	"sync"
	"testing"
)

func TestPagesSettleWhenUsedOftenWhileThereIsRoom(t *testing.T) {
	const pageLength, pageSize = 1000, valueSize * 1001
	for pages, wantSettled := range map[int]int{100: 100, 1000: settledRoom / pageSize} {
		var cache PageCache
		decodes := 0
		array := countingArray(&cache, pages, pageLength, &decodes)
		pass := func() int {
			decodes = 0
			for i := 7; i < array.Len(); i += pageLength {
				if got := array.Index(i).Int(); got != int64(i) {
					t.Fatalf("item %d is %d", i, got)
				}
			}
			return decodes
		}
		if first, second := pass(), pass(); first != pages || second != pages || cache.TakeWork() < 2*pages*pageSize {
			t.Errorf("two passes over %d pages decode %d and %d, or are not counted as work", pages, first, second)
		}
		for range settleAfter {
			pass()
		}
		if got := pass(); got > pages-wantSettled || got < pages-wantSettled-recentRoom/pageSize {
			t.Errorf("a late pass over %d pages decodes %d, want %d", pages, got, pages-wantSettled)
		}
		if cache.Release(); pass() != pages {
			t.Errorf("a page of %d stayed after Release", pages)
		}
	}
}

func TestEveryKeyOfAWideObjectIsFound(t *testing.T) {
	for _, n := range []int{maxUnindexed + 1, 500, 5000} {
		for _, repeats := range []int{0, 1, n} {
			members := numbered(n)[:n]
			object := NewObject(slices.Concat(members, members[:repeats]))
			var readers sync.WaitGroup
			for range 2 {
				readers.Go(func() {
					for i := range n {
						if got := object.Field(strconv.Itoa(i)); !Equal(got, NewInt(int64(i))) || !object.Field(strconv.Itoa(n+i)).IsNull() || object.Len() != n {
							t.Errorf("member %d of %d is %s", i, object.Len(), got)
							return
						}
					}
				})
			}
			readers.Wait()
		}
	}
}
