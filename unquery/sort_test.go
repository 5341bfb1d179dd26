package unquery_test

import (
	"cmp"
	"encoding/json"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/triglot/triglot/unquery"
)

// Long lists are kept in pages, sorted by radix, and find their repeats by a hash.
func TestLongListsSortAsShortOnesDo(t *testing.T) {
	type record struct {
		ID   int    `json:"id"`
		N    int    `json:"n"`
		Text string `json:"t"`
	}
	random, records := rand.New(rand.NewPCG(3, 4)), make([]record, 40_000)
	var input strings.Builder
	for i := range records {
		records[i] = record{i, random.IntN(3000) - 1500, "https://example.com/" + strconv.Itoa(random.IntN(2000)) + "/index/" + strconv.Itoa(random.IntN(2))}
		line, _ := json.Marshal(records[i])
		input.Write(line)
	}
	byNumber := func(a, b record) int { return b.N - a.N }
	byText := func(a, b record) int { return strings.Compare(a.Text, b.Text) }
	byBoth := func(a, b record) int { return cmp.Or(byText(a, b), byNumber(a, b)) }
	for fields, compare := range map[string]func(a, b record) int{
		`"n":"n@descending","t":"t"`:                 byNumber,
		`"n":"n@descending(2)","t":"t@ascending(1)"`: byBoth,
		`"n":"n@unique_descending","t":"t"`:          byNumber,
		`"n":"n","t":"t@unique_ascending"`:           byText,
	} {
		sorted := slices.SortedStableFunc(slices.Values(records), compare)
		if strings.Contains(fields, "unique") {
			sorted = slices.CompactFunc(sorted, func(a, b record) bool { return compare(a, b) == 0 })
		}
		want, _ := json.Marshal(sorted)
		array := `[{"id":"id",` + fields + `}]`
		for _, template := range []string{array, `{"#return":` + array + `,"#then":"."}`} {
			for _, workers := range []int{1, 3} {
				if got, err := runQuery(t, template, input.String(), unquery.WithWorkers(workers)); err != nil || got != string(want) {
					t.Errorf("%s on %d workers: got %.100s, %v", template, workers, got, err)
				}
			}
		}
	}
}
