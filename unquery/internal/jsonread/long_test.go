package jsonread

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/triglot/triglot/unquery/internal/value"
)

func TestALongStringCanBeCutAnywhere(t *testing.T) {
	parts := []string{"x", "plain text", "é", "😀", `\n`, `\\`, `\"`, `\u00e9`, `\ud83d`, `\ude00`, `\ud83d\ude00`}
	rapid.Check(t, func(t *rapid.T) {
		long := `"` + strings.Join(rapid.SliceOfN(rapid.SampledFrom(parts), 5, 30).Draw(t, "parts"), "") + `"`
		text := damage(t, long+` {"c":`+long+`,"a":[`+long+`]} `+long)
		for blockSize := 1; blockSize < 20; blockSize++ {
			checkFastReader(t, text, shapeFromBits(new(Shape), 1, 1), blockSize, 1)
		}
	})
}

func TestOnlyAStringValueCanBeLongerThanMaxToken(t *testing.T) {
	for _, c := range []struct {
		before, unit, after string
		want                error
	}{
		{`"`, "x", `"`, nil},
		{`{"a":"`, "x", `"}`, nil},
		{"1", " ", "1", nil},
		{`{"`, "x", `":1}`, ErrTooLong},
		{"0.", "1", "", ErrTooLong},
		{"/*", "x", "*/", ErrTooLong},
		{"[1,", " ", "1]", ErrTooLong},
	} {
		config := plainConfig()
		config.BlockSize = 4 << 20
		input := io.MultiReader(strings.NewReader(c.before), strings.NewReader(strings.Repeat(c.unit, MaxToken+2*config.BlockSize)), strings.NewReader(c.after))
		if err := new(Reader).Read(t.Context(), input, config, func(value.Value) error { return nil }); !errors.Is(err, c.want) {
			t.Errorf("%s%s...%s: got %v, want %v", c.before, c.unit, c.after, err, c.want)
		}
	}
}

func TestRepeatedKeysAreMergedAcrossPages(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		keys := rapid.IntRange(1, 200).Draw(t, "keys")
		members := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) string {
			key := rapid.SampledFrom([]string{`"k%d"`, `"k%d" `, `"\u006b%d"`}).Draw(t, "spelling")
			value := rapid.SampledFrom([]string{"1", "null", ` "some text"`, `{"k1":[2],"k1":3}`, `"` + strings.Repeat("x", 300) + `"`})
			return fmt.Sprintf(key, rapid.IntRange(1, keys).Draw(t, "key")) + ":" + value.Draw(t, "value")
		}), 0, 300).Draw(t, "members")
		for _, blockSize := range []int{8, 100, 700} {
			checkFastReader(t, "{"+strings.Join(members, ",")+"}", Whole(), blockSize, 1)
		}
	})
}

// cancelAtEnd cancels a context once its text has been read.
type cancelAtEnd context.CancelFunc

func (cancel cancelAtEnd) Read([]byte) (int, error) {
	cancel()
	return 0, io.EOF
}

func TestCancellationInterruptsTheSearchForRepeatedKeys(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	config := plainConfig()
	config.BlockSize = 64
	input := io.MultiReader(strings.NewReader("{"+strings.Repeat(`"a":1,`, 100)+`"b":2}`), cancelAtEnd(cancel))
	err := new(Reader).Read(ctx, input, config, func(doc value.Value) error { return errors.New("visited " + doc.String()) })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestALongValueIsSafeForConcurrentReads(t *testing.T) {
	// Enough keys for some of their hashes to collide, nearly always.
	const keys = 200_000
	var table, list strings.Builder
	for i := range keys {
		fmt.Fprintf(&table, `"k%d":[%d],`, i, i)
		fmt.Fprintf(&list, "%d,", i)
	}
	text := `{"table":{` + table.String() + `"a\n":null,"big":"` + strings.Repeat("x", 2*maxSmallMember) + `"},"list":[` + list.String() + "0]}"
	err := new(Reader).Read(t.Context(), strings.NewReader(text), plainConfig(), func(doc value.Value) error {
		const readers = 4
		var running sync.WaitGroup
		for first := range readers {
			running.Go(func() {
				table, list := doc.Field("table"), doc.Field("list")
				for i := first; i < keys; i += readers {
					if a, b := table.Field(fmt.Sprint("k", i)).Index(0), list.Index(i); a.Int() != int64(i) || b.Int() != int64(i) {
						t.Errorf("element %d is %s and %s", i, a, b)
						return
					}
				}
				if table.Len() != keys+2 || table.Field("big").Len() != 2*maxSmallMember || !table.Field("k").IsNull() {
					t.Errorf("the table has %d members, or the wrong ones", table.Len())
				}
			})
		}
		running.Wait()
		return nil
	})
	if err != nil {
		t.Error(err)
	}
}
