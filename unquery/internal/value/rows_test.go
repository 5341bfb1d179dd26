package value_test

import (
	"fmt"
	"testing"

	"github.com/triglot/triglot/unquery/internal/value"
)

func TestRowsAreLikeOtherObjects(t *testing.T) {
	var rows value.Rows
	var want []value.Value
	for n, keys := range [][2]int{{0, 0}, {0, 3}, {0, 100}, {0, 100}, {1, 101}, {1, 90}, {5, 6}} {
		var members []value.Member
		for i := keys[0]; i < keys[1]; i++ {
			members = append(members, value.Member{Key: fmt.Sprint("k", i), Value: value.NewString(fmt.Sprint(n, i))})
			rows.Add(members[i-keys[0]].Key, members[i-keys[0]].Value)
		}
		rows.EndRow()
		want = append(want, value.NewObject(members))
	}
	for n, row := range rows.Values() {
		if row.String() != want[n].String() || row.Size() != want[n].Size() || row.Depth() != 1 || !row.IsBorrowed() {
			t.Errorf("got %v of size %d, want %v of size %d", row, row.Size(), want[n], want[n].Size())
		}
		for _, key := range []string{"k0", "k5", "k95", "k100"} {
			if got := row.Field(key); got.String() != want[n].Field(key).String() {
				t.Errorf("row %d: %s is %v", n, key, got)
			}
		}
	}
	kept := value.NewArray(rows.Values()).Keep()
	rows.Reset(0, 0)
	for range 200 {
		rows.Add("other", value.NewInt(1))
		rows.EndRow()
	}
	if kept.String() != value.NewArray(want).String() {
		t.Errorf("the rows that were kept changed to %v", kept)
	}
}
