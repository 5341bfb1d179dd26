package csvread_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/internal/textenc"
	"github.com/triglot/triglot/unquery/internal/csvread"
	"github.com/triglot/triglot/unquery/internal/feed"
	"github.com/triglot/triglot/unquery/internal/value"
)

// A counter is a consumer that takes rows and only counts them.
type counter struct {
	rows         int
	begun, ended bool
	onPrepare    func()
	onAccept     func() error
}

func (*counter) WantsRows() bool    { return true }
func (c *counter) BeginRows() error { c.begun = true; return nil }
func (c *counter) EndRows() error   { c.ended = true; return nil }

func (c *counter) Prepare(feed.Batch) feed.Prepared {
	if c.onPrepare != nil {
		c.onPrepare()
	}
	return nil
}

func (c *counter) Accept(batch feed.Batch, _ feed.Prepared) error {
	if c.rows += len(batch.Values); c.onAccept != nil {
		return c.onAccept()
	}
	return nil
}

// A recorder is a consumer that keeps its rows, and checks the order of the calls.
type recorder struct {
	counter
	wantsRows bool
	kept      []value.Value
}

func (r *recorder) WantsRows() bool { return r.wantsRows }

func (*recorder) Prepare(batch feed.Batch) feed.Prepared {
	return value.NewArray(batch.Values).String()
}

func (r *recorder) Accept(batch feed.Batch, prepared feed.Prepared) error {
	rows := value.NewArray(batch.Values)
	switch {
	case batch.Rows != r.begun || r.ended:
		return errors.New("a batch came out of turn")
	case prepared != nil && prepared != rows.String():
		return errors.New("a batch came with the work for another")
	case !batch.Rows:
		rows = batch.Values[0]
	}
	for _, row := range rows.Items() {
		r.kept = append(r.kept, row.Keep())
	}
	return nil
}

// An outcome is all that can be seen of reading a file.
type outcome struct {
	Rows, Warnings []string
	Error          string
}

func record(r io.Reader, maxSize int, wantsRows bool, options csvread.Options) (o outcome, streamed bool) {
	options.Warn = func(line, column int, message string) {
		o.Warnings = append(o.Warnings, fmt.Sprintf("%d:%d: %s", line, column, message))
	}
	consumer := &recorder{wantsRows: wantsRows}
	if err := csvread.NewFile(r, 0, textenc.CodePage{}, maxSize).Feed(context.Background(), options, consumer); err != nil {
		o.Error = err.Error()
	}
	if consumer.ended != (consumer.begun && o.Error == "") {
		o.Error += ", and EndRows was not called as it should be"
	}
	for _, row := range consumer.kept {
		o.Rows = append(o.Rows, row.String())
	}
	return o, consumer.begun
}

// drawFile draws a table that is mostly sound, with all that makes it hard to cut.
func drawFile(t *rapid.T) (file string, format csvread.Options) {
	separator := rapid.SampledFrom([]string{",", ",", ";", "\t", "|", "::"}).Draw(t, "separator")
	if separator == "::" || rapid.Bool().Draw(t, "named") {
		format.Separator = separator
	}
	cells := []string{
		"", "x", "7", "1.5", "1,5", "1.234", "12E3", "1.2.3", ".5", "é", "NA", " ", `5" nail`, `5"`, `x""`, `""`, ` "x" `, `"x"`, `"x""y"`,
		`""""`, "\"\n\"", "\"x\r\ny\"", "\"x\ry\"", `"` + separator + `"`, "\"x\"\"" + separator + "\n\"\"y\"", `"` + strings.Repeat("long\n", 40) + `"`,
	}
	if rapid.Bool().Draw(t, "damaged") {
		cells = append(cells, rapid.SampledFrom([]string{`"`, `"x"y`, "\x00", "\xE9", strings.Repeat(separator, 9)}).Draw(t, "damage"))
	}
	var text strings.Builder
	text.WriteString(rapid.SampledFrom([]string{"", "", "Title\n\n"}).Draw(t, "title") + "a" + separator + "b" + separator + "c\n")
	// Rows below the judged ones take other paths.
	text.WriteString(strings.Repeat("1.5"+separator+"2E3"+separator+"x\n", rapid.SampledFrom([]int{0, 0, 0, 0, 0, 1000}).Draw(t, "plain rows")))
	for range rapid.IntRange(0, 40).Draw(t, "rows") {
		width := rapid.SampledFrom([]int{3, 3, 3, 3, 3, 0, 2, 5}).Draw(t, "width")
		text.WriteString(strings.Join(rapid.SliceOfN(rapid.SampledFrom(cells), width, width).Draw(t, "row"), separator))
		text.WriteString(rapid.SampledFrom([]string{"\n", "\n", "\r\n", "\r"}).Draw(t, "line end"))
	}
	return text.String() + rapid.SampledFrom(cells).Draw(t, "last line"), format
}

func TestEveryWayOfReadingAgrees(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		file, format := drawFile(t)
		wanted := rapid.SampledFrom([]string{"abc34", "a", "b", ""}).Draw(t, "wanted")
		options := format
		options.MaxColumns, options.Wanted = 8, func(key string) bool { return strings.Contains(wanted, key) }
		options.NoHeader = rapid.IntRange(0, 5).Draw(t, "header") == 5
		maxSize, end := 1<<20, io.EOF
		switch rapid.IntRange(0, 7).Draw(t, "ending") {
		case 5:
			maxSize = rapid.IntRange(1, len(file)).Draw(t, "size of the file")
		case 6:
			maxSize, options.RowsAreDocuments = rapid.IntRange(1, 250).Draw(t, "size of a row"), true
		case 7:
			end = errors.New("broken")
		}
		input := func() io.Reader { return io.MultiReader(strings.NewReader(file), iotest.ErrReader(end)) }

		whole, _ := record(input(), maxSize, false, options)
		options.BlockSize = 1
		first, _ := record(input(), maxSize, true, options)
		if !options.RowsAreDocuments {
			if whole.Error != "" {
				whole.Rows = first.Rows // only a stream delivers the rows before a fault
			}
			if diff := cmp.Diff(whole, first); diff != "" {
				t.Fatalf("%q: -whole +streamed:\n%s", file, diff)
			}
		}
		for range 4 {
			options.BlockSize, options.Workers = rapid.IntRange(2, 400).Draw(t, "block"), rapid.IntRange(1, 4).Draw(t, "workers")
			other, streamed := record(iotest.HalfReader(input()), maxSize, true, options)
			if diff := cmp.Diff(first, other); streamed && diff != "" {
				t.Fatalf("%q: -the smallest blocks +these:\n%s", file, diff)
			}
		}
	})
}

func TestLongFilesStreamInEveryEncoding(t *testing.T) {
	const rows = 30_000
	text := "name,n\n" + strings.Repeat("ascii text,1\n", rows) + "\"café\nau lait\",2\n"
	forms := testkit.SavedForms([]byte(text))
	forms["Windows-1252"] = []byte(strings.ReplaceAll(text, "é", "\xE9"))
	for form, saved := range forms {
		got, streamed := record(strings.NewReader(string(saved)), 100, true, csvread.Options{Workers: 3, RowsAreDocuments: true})
		if !streamed || got.Error != "" || len(got.Rows) != rows+1 || got.Rows[rows] != `{"name":"café\nau lait","n":2}` {
			t.Fatalf("%s: %d rows, streamed %v, error %q", form, len(got.Rows), streamed, got.Error)
		}
		if warns := form == "Windows-1252"; warns != (len(got.Warnings) == 1) || warns && !strings.HasPrefix(got.Warnings[0], "30002:5: not valid UTF-8") {
			t.Errorf("%s: warnings %q", form, got.Warnings)
		}
	}
}

func TestAShortFileIsOneDocument(t *testing.T) {
	if got, streamed := record(strings.NewReader(numbered(1000)), 1<<20, true, csvread.Options{}); streamed || len(got.Rows) != 1000 {
		t.Errorf("%d rows, streamed %v", len(got.Rows), streamed)
	}
}

func TestRowsLongerThanTheHead(t *testing.T) {
	cell := strings.Repeat("line\n", 1<<20)
	file := "a,b\n\"" + cell + "\",1\nx,2\n"
	options := csvread.Options{Workers: 2, RowsAreDocuments: true, Wanted: func(key string) bool { return key == "b" }}
	got, _ := record(strings.NewReader(file+`"x"y`), len(file), true, options)
	want := outcome{Rows: []string{`{"b":1}`, `{"b":2}`}, Error: fmt.Sprintf("%d:4: text follows the closing quote of a cell; a quote inside a cell is written twice", 4+1<<20)}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if got, _ = record(strings.NewReader(file), len(cell), true, options); got.Error != "2:1: "+csvread.ErrRowTooLong.Error() {
		t.Errorf("error %q", got.Error)
	}
}

func TestBatchesStaySmallWhereRowsGetShorter(t *testing.T) {
	const long, short = 1000, 600_000
	file := "a\n" + strings.Repeat(strings.Repeat("x", 1000)+"\n", long) + strings.Repeat("1\n", short)
	consumer, before, largest := new(counter), 0, 0
	consumer.onAccept = func() error {
		largest, before = max(largest, consumer.rows-before), consumer.rows
		return nil
	}
	if err := open(file).Feed(t.Context(), csvread.Options{Workers: 2}, consumer); err != nil || consumer.rows != long+short || largest > 50_000 {
		t.Errorf("%d rows in batches of up to %d, error %v", consumer.rows, largest, err)
	}
}

// repeated is an endless reader of one text.
type repeated struct {
	text string
	pos  int
}

func (r *repeated) Read(p []byte) (int, error) {
	n := copy(p, r.text[r.pos:])
	r.pos = (r.pos + n) % len(r.text)
	return n, nil
}

func endless(header, row string) io.Reader {
	return io.MultiReader(strings.NewReader(header), &repeated{text: strings.Repeat(row, 1000)})
}

func TestEndlessInputsAreRefused(t *testing.T) {
	for name, r := range map[string]io.Reader{
		"an unclosed quote": endless("a,b\n1,\"", "2,3\n"),
		"a header":          endless("a,", "b"),
		"empty lines":       endless("", "\n"),
	} {
		err := csvread.NewFile(r, 0, textenc.CodePage{}, 1<<19).Feed(t.Context(), csvread.Options{RowsAreDocuments: true, Workers: 2}, new(counter))
		if !errors.Is(err, csvread.ErrRowTooLong) {
			t.Errorf("%s: error %v", name, err)
		}
	}
}

func TestAStreamAllocatesNothingForARow(t *testing.T) {
	for _, row := range []string{"1,\"a \"\"quoted\"\" cell\",2.5\r\n", "1,2,3\n"} {
		const rows = 500_000
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		consumer, r := new(counter), io.LimitReader(endless("a,b,c\n", row), int64(len("a,b,c\n")+rows*len(row)))
		err := csvread.NewFile(r, 0, textenc.CodePage{}, 100).Feed(t.Context(), csvread.Options{RowsAreDocuments: true, Workers: 2}, consumer)
		runtime.ReadMemStats(&after)
		if size, count := after.TotalAlloc-before.TotalAlloc, after.Mallocs-before.Mallocs; err != nil || consumer.rows != rows || size > 16<<20 || count > rows/100 {
			t.Errorf("%q: %d rows took %d bytes in %d allocations, error %v", row, consumer.rows, size, count, err)
		}
	}
}

func TestAStreamStops(t *testing.T) {
	refusal := errors.New("enough")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for _, test := range []struct {
		consumer *counter
		want     string
	}{
		{&counter{onPrepare: func() { panic("on a worker") }}, "panic: on a worker"},
		{&counter{onAccept: func() error { return refusal }}, "enough"},
		{&counter{onAccept: func() error { cancel(); return nil }}, "context canceled"},
	} {
		file := csvread.NewFile(endless("a,b\n", "1,2\n"), 0, textenc.CodePage{}, 100)
		err := file.Feed(ctx, csvread.Options{RowsAreDocuments: true, Workers: 3}, test.consumer)
		if fmt.Sprint(err) != test.want || test.consumer.ended {
			t.Errorf("error %v, want %s", err, test.want)
		}
	}
}
