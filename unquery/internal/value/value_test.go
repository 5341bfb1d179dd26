package value

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"unsafe"
)

func TestSizesAreThoseOfMemory(t *testing.T) {
	if unsafe.Sizeof(uintptr(0)) == 8 && unsafe.Sizeof(Member{}) != valueSize+keySize {
		t.Errorf("a member takes %d bytes", unsafe.Sizeof(Member{}))
	}
	inner := NewArray([]Value{NewString("abc"), NewInt(1)})
	outer := NewObject([]Member{{"k", inner}, {"l", inner}})
	if want := 7*valueSize + 2*(keySize+len("k")+len("abc")); outer.Size() != want || outer.Depth() != 2 {
		t.Errorf("size %d and depth %d, want %d and 2", outer.Size(), outer.Depth(), want)
	}
}

func TestTextAndJSON(t *testing.T) {
	for _, c := range []struct {
		v          Value
		text, json string
	}{
		{Value{}, "", "null"},
		{NewBool(true), "true", "true"},
		{NewInt(math.MinInt64), "-9223372036854775808", "-9223372036854775808"},
		{NewFloat(4), "4", "4.0"},
		{NewFloat(2.5), "2.5", "2.5"},
		{NewFloat(1e21), "1e+21", "1e+21"},
		{NewFloat(math.NaN()), "", "null"},
		{NewString("\"é\x00\n\xff"), "\"é\x00\n\xff", `"\"é\u0000\n\ufffd"`},
		{NewArray([]Value{NewObject(nil), {}}), "", "[{},null]"},
	} {
		if c.v.Text() != c.text || c.v.String() != c.json || !json.Valid([]byte(c.json)) {
			t.Errorf("got %q and %s, want %q and %s", c.v.Text(), c.v, c.text, c.json)
		}
	}
}

// numbered returns n members, and then the first of them again with another value.
func numbered(n int) (members []Member) {
	for i := range n {
		members = append(members, Member{strconv.Itoa(i), NewInt(int64(i))})
	}
	return append(members, Member{"0", NewString("last")})
}

func TestKeepOutlivesTheArena(t *testing.T) {
	for _, n := range []int{3, 3 * maxUnindexed} {
		var arena Arena
		members := numbered(n)
		members[1] = Member{arena.Text([]byte("key")), arena.Array([]Value{BorrowString(arena.Text([]byte("text")))})}
		borrowed := arena.Object(members)
		want, kept := borrowed.String(), borrowed.Keep()
		arena.Reset()
		arena.Text([]byte("xxxx"))
		arena.Array([]Value{{}})
		arena.Object(make([]Member, n))
		if kept.String() != want || kept.IsBorrowed() || kept.Field("key").Index(0).Text() != "text" {
			t.Errorf("got %s, want %s", kept, want)
		}
		if kept.Len() != n || kept.Field("0").Text() != "last" || !kept.Field("absent").IsNull() {
			t.Errorf("the repeated key is not merged in %s", kept)
		}
	}
}

// countingArray returns the numbers from 0 in deferred pages, and counts the decodings.
func countingArray(cache *PageCache, pages, pageLength int, decodes *int) Value {
	pager := NewPager(Array, cache)
	for page := range pages {
		pager.AddDeferred(pageLength, "", func() Value {
			*decodes++
			items := make([]Value, pageLength)
			for i := range items {
				items[i] = NewInt(int64(page*pageLength + i))
			}
			return NewArray(items)
		})
	}
	return pager.Container()
}

func TestLongJSONPollsAndObeysItsLimit(t *testing.T) {
	text := NewString(strings.Repeat("some text\n", 10_000))
	array := NewArray(make([]Value, 10_000))
	for _, v := range []Value{text, array, NewObject([]Member{{"a", text}, {"b", NewArray([]Value{NewPrinted([][]byte{[]byte("1,2"), []byte("3")})})}})} {
		polls := 0
		got, fits := v.JSON(math.MaxInt, func() { polls++ })
		if !fits || !json.Valid(got) || v.Kind() == Array && polls == 0 {
			t.Errorf("%d bytes, after %d polls: %.20s", len(got), polls, got)
		}
		if _, fits := v.JSON(len(got)-1, func() {}); fits {
			t.Errorf("%.20s fits in less than its length", got)
		}
	}
}

func TestCompareNumbersIsExact(t *testing.T) {
	ascending := []Value{
		NewFloat(-1e19), NewInt(math.MinInt64), NewFloat(-0.5), NewInt(0), NewFloat(1 << 53), NewInt(1<<53 + 1),
		NewInt(math.MaxInt64), NewFloat(1 << 63),
	}
	for i, a := range ascending {
		for j, b := range ascending {
			if got := CompareNumbers(a, b); got != max(-1, min(i-j, 1)) {
				t.Errorf("CompareNumbers(%s, %s) = %d", a, b, got)
			}
		}
	}
}

func TestShortDecimalsAreRoundedAsByStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		text := strconv.FormatFloat(random.NormFloat64()*math.Pow10(random.IntN(12)-2), 'f', 1+random.IntN(9), 64)
		want, _ := strconv.ParseFloat(text, 64)
		if got, _ := ParseNumber(text); math.Float64bits(got.Float()) != math.Float64bits(want) {
			t.Fatalf("%s is read as %s", text, got)
		}
	}
}
