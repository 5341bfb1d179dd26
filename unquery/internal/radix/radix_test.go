package radix

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
)

func TestSortAgreesWithAStableSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{0, 1, Worthwhile - 1, Worthwhile, 5000} {
		floats, texts := make([]float64, n), make([]string, n)
		for i := range n {
			floats[i] = math.Copysign(float64(random.IntN(100))/3, random.Float64()-0.5)
			texts[i] = "1234567"[:random.IntN(8)] + strconv.Itoa(random.IntN(300))
		}
		check(t, floats, FloatKey)
		check(t, texts, TextKey)
	}
}

func check[T cmp.Ordered](t *testing.T, things []T, keyOf func(T) uint64) {
	t.Helper()
	items := make([]Item, len(things))
	for i, thing := range things {
		items[i] = Item{keyOf(thing), i}
	}
	compare := func(i, j int) int { return cmp.Compare(things[i], things[j]) }
	want := slices.SortedStableFunc(slices.Values(items), func(a, b Item) int { return compare(a.Index, b.Index) })
	if got := Sort(items, compare); !slices.Equal(got, want) {
		t.Errorf("%d things of type %T are out of order", len(things), things)
	}
}
