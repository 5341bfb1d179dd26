package jsonread

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/triglot/triglot/unquery/internal/feed"
)

// recorder is a Consumer that wants rows, and writes down what it is given.
type recorder struct {
	events         []string
	inRows         bool
	rows, prepared int // counts of values
	largest        int // batch, in memory
}

func (*recorder) WantsRows() bool { return true }

func (r *recorder) BeginRows() error {
	r.events, r.inRows = append(r.events, "begin"), true
	return nil
}

func (r *recorder) EndRows() error {
	r.events, r.inRows = append(r.events, "end"), false
	return nil
}

func printed(batch feed.Batch) (texts []string) {
	for _, v := range batch.Values {
		texts = append(texts, v.String())
	}
	return texts
}

func (*recorder) Prepare(batch feed.Batch) feed.Prepared { return printed(batch) }

func (r *recorder) Accept(batch feed.Batch, prepared feed.Prepared) error {
	texts, size := printed(batch), 0
	ahead, isPrepared := prepared.([]string)
	if batch.Rows != r.inRows || isPrepared && !slices.Equal(ahead, texts) {
		return fmt.Errorf("got %q, prepared as %q, with Rows %v", texts, ahead, batch.Rows)
	}
	for _, v := range batch.Values {
		size += v.Size()
	}
	if batch.Rows {
		r.rows += len(texts)
	}
	r.events, r.prepared, r.largest = append(r.events, texts...), r.prepared+len(ahead), max(r.largest, size)
	return nil
}

// documents puts the rows together again, and leaves out an array that did not end.
func (r *recorder) documents() (docs []string) {
	begin := -1
	for i, event := range r.events {
		switch {
		case event == "begin":
			begin = i
		case event == "end":
			docs, begin = append(docs, "["+strings.Join(r.events[begin+1:i], ",")+"]"), -1
		case begin < 0:
			docs = append(docs, event)
		}
	}
	return docs
}

func record(input io.Reader, config Config) (*recorder, error) {
	r := new(recorder)
	return r, new(Reader).Feed(context.Background(), input, config, r)
}

// checkRows holds reading as rows to reading in one piece, and to itself with
// other numbers of workers.
func checkRows(t rapid.TB, text string, config Config) {
	t.Helper()
	config.NoVectors = true
	alone, wantErr := record(strings.NewReader(text), config)
	config.NoVectors = false
	if config.MaxSize > len(text) || config.WholeArray {
		plain := config
		plain.BlockSize, plain.NoVectors = 0, true
		want, err := readAll(strings.NewReader(text), plain, Whole())
		if !slices.Equal(alone.documents(), want) || fmt.Sprint(err) != fmt.Sprint(wantErr) {
			t.Fatalf("%q, %+v:\n got %q, %v\nwant %q, %v", text, config, alone.events, wantErr, want, err)
		}
	}
	for _, config.Workers = range []int{1, 2, 5} {
		got, err := record(strings.NewReader(text), config)
		if !slices.Equal(got.events, alone.events) || fmt.Sprint(err) != fmt.Sprint(wantErr) {
			t.Fatalf("%q, %+v:\n got %q, %v\nwant %q, %v", text, config, got.events, err, alone.events, wantErr)
		}
	}
}

func TestRowsAgreeWithPlainRead(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var text string
		for range rapid.IntRange(1, 3).Draw(t, "arrays") {
			rows := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) string { return drawSpace(t) + drawJSON(t, 3) + drawSpace(t) }), 0, 40)
			text += "[" + strings.Join(rows.Draw(t, "rows"), ",") + "]" + drawJSON(t, 2) + "\n"
		}
		text = damage(t, text)
		config := plainConfig()
		if rapid.Bool().Draw(t, "limited") {
			config.MaxDepth, config.MaxSize = rapid.IntRange(3, 4).Draw(t, "depth"), rapid.IntRange(1, len(text)+1).Draw(t, "size")
			config.WholeArray = rapid.Bool().Draw(t, "whole")
		}
		for _, config.BlockSize = range []int{1, 5, 16, 40, 100, 250} {
			checkRows(t, text, config)
		}
	})
}

func TestWorkersParseEveryLayout(t *testing.T) {
	const n = 3000
	array := func(row string) string { return "[" + strings.Repeat(row+",", n-1) + row + "]" }
	for _, text := range []string{
		array(`{"id":1,"items":[{"id":2},{"id":3},{"id":4}],"note":"a \"b\", ]}"}`),
		array("\r\n  {\r\n    \"a\": [\r\n      1,\r\n      2\r\n    ]\r\n  }"),
		array("\n{\n\"a\": [\n{},\n{}\n]\n}"),
		array(`[[1,2],[3,4],[5,6]]`),
		array(` "one, two, [three"`),
		array(`1234567.125`),
		strings.Repeat(`{"a":[{},{}]}`+"\n", n),
		strings.Repeat(`{"a":[{},{}]} `, n),
		strings.Repeat("  \"some text\"\r\n", n),
		strings.Repeat("{\n\"a\": [\n{},\n{}\n]\n}\n", n),
	} {
		config := plainConfig()
		config.BlockSize, config.Workers = 1000, 3
		r, err := record(strings.NewReader(text), config)
		if err != nil || r.prepared < n*8/10 || text[0] == '[' && r.rows != n {
			t.Errorf("%.60q: %d rows, %d of %d values prepared, %v", text, r.rows, r.prepared, n, err)
		}
	}
}

func TestMaxSizeAppliesToEachRowOrToAll(t *testing.T) {
	text := "\n[" + strings.Repeat(`"12345678",`, 50) + `"` + strings.Repeat("x", 200) + `"]`
	for _, c := range []struct {
		size  int
		whole bool
		rows  int
		want  string
	}{
		{202, false, 51, "<nil>"},
		{201, false, 50, "2:552: " + ErrRowTooLarge.Error()},
		{len(text) - 1, true, 51, "<nil>"},
		{len(text) - 2, true, 51, "2:1: " + ErrTooLarge.Error()},
		{111, true, 10, "2:1: " + ErrTooLarge.Error()},
		{64, true, 0, "2:1: " + ErrTooLarge.Error()},
	} {
		config := plainConfig()
		config.BlockSize, config.Workers, config.MaxSize, config.WholeArray = 64, 2, c.size, c.whole
		if r, err := record(strings.NewReader(text), config); r.rows != c.rows || fmt.Sprint(err) != c.want {
			t.Errorf("%+v: got %d rows, %v", c, r.rows, err)
		}
	}
}

func TestRowsBeforeAFaultAreDelivered(t *testing.T) {
	start, broken := "["+strings.Repeat("{},", 99)+"{}", errors.New("broken")
	for want, rest := range map[string]io.Reader{
		"1:301: unexpected end of input, want ',' or ']'": strings.NewReader(""),
		"1:302: unexpected ']', want a value":             strings.NewReader(",]"),
		"0:0: broken":                                     iotest.ErrReader(broken),
	} {
		config := plainConfig()
		config.BlockSize, config.Workers = 32, 2
		if r, err := record(io.MultiReader(strings.NewReader(start), rest), config); r.rows != 100 || !r.inRows || fmt.Sprint(err) != want {
			t.Errorf("got %d rows, %v; want %s", r.rows, err, want)
		}
	}
}

func TestBatchesOfTinyRowsAreBounded(t *testing.T) {
	config := plainConfig()
	config.BlockSize, config.Workers = 1000, 2
	r, err := record(strings.NewReader("["+strings.Repeat("1,", 50_000)+"1]"), config)
	if err != nil || r.rows != 50_001 || r.prepared < 45_000 || r.largest > (maxBatchSize+1)*config.BlockSize {
		t.Errorf("%d rows, %d prepared, up to %d bytes a batch, %v", r.rows, r.prepared, r.largest, err)
	}
}

type panicker struct{ recorder }

func (*panicker) Prepare(feed.Batch) feed.Prepared { panic("in Prepare") }

func TestPanicInPrepareIsAnError(t *testing.T) {
	config := plainConfig()
	config.BlockSize, config.Workers = 32, 3
	err := new(Reader).Feed(t.Context(), strings.NewReader(strings.Repeat("{}\n", 200)), config, new(panicker))
	if fmt.Sprint(err) != "panic: in Prepare" {
		t.Errorf("got %v", err)
	}
}
