package exact

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/triglot/triglot/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func TestSumsAgreeWithFractions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var halves [2]Sum
		want := new(big.Rat)
		for _, f := range rapid.SliceOf(rapid.Float64()).Draw(t, "floats") {
			half := &halves[rapid.IntRange(0, 1).Draw(t, "half")]
			half.terms = rapid.SampledFrom([]int32{half.terms, maxTerms - 1}).Draw(t, "terms")
			half.AddFloat(f)
			want.Add(want, new(big.Rat).SetFloat64(f))
		}
		n := rapid.Int64().Draw(t, "integer")
		halves[0].AddInt(n)
		halves[0].Add(&halves[1])
		want.Add(want, new(big.Rat).SetInt64(n)).Add(want, new(big.Rat).SetInt64(n))

		restored, ok := FromDigits(halves[0].Digits())
		if !ok {
			t.Fatal("FromDigits refuses what Digits gave")
		}
		if got, _ := restored.Plus(n).Rat(nil); got.Cmp(want) != 0 {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}
