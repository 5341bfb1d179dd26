package keytable

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/triglot/triglot/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func TestTableAgreesWithAMap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		room := rapid.IntRange(0, 40).Draw(t, "room")
		places := 1 << rapid.IntRange(8, 30).Draw(t, "place bits")
		hashes := rapid.SliceOfN(rapid.Uint64(), 1, 30).Draw(t, "hashes") // so few that keys share them
		table, placeOf, keyAt := New(room, places, rapid.IntRange(0, 500).Draw(t, "size")), map[int]int{}, map[int]int{}
		for i, key := range rapid.SliceOfN(rapid.IntRange(0, 100), 0, 200).Draw(t, "keys") {
			slot := table.Find(hashes[key%len(hashes)], func(place int) bool { return keyAt[place] == key })
			if want, known := placeOf[key]; slot.Found != known || slot.Place != want {
				t.Fatalf("key %d: got %+v, want %d, %t", key, slot, want, known)
			}
			if table.Full() && len(placeOf) < room {
				t.Fatalf("full at %d keys of %d", len(placeOf), room)
			}
			if slot.Found || !table.Full() {
				place := []int{i, places - 1 - i/2}[i%2]
				if _, taken := keyAt[place]; !taken {
					table.Put(slot, place)
					placeOf[key], keyAt[place] = place, key
				}
			}
		}
	})
}

func TestATableTakesTheSizeItIsGivenWithinReason(t *testing.T) {
	const keys, places = 1_000_000, 20_000
	for given, want := range map[int]int{0: 2_340_000, 3_500_000: 3_450_000, 100_000_000: 4_270_000} {
		if size := len(New(keys, places, given).packed); size/10_000*10_000 != want {
			t.Errorf("given %d bytes, it takes %d, want %d", given, size, want)
		}
	}
}
