package unquery_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"testing/iotest"

	"github.com/triglot/triglot/unquery"
)

// liveHeap collects twice, because a sync.Pool keeps its buffers through one
// collection, and those of an earlier test would count for or against this one.
func liveHeap() int {
	runtime.GC()
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

const order = `{"id":1,"region":"north","total":25,"items":[{"sku":"S1","qty":2},{"sku":"S2","qty":1}]}`

func TestStreamsTakeConstantMemory(t *testing.T) {
	// Even as bare text, an input is twice what a run may hold.
	const pieces, pieceSize = 8, 4 << 20
	const most = pieces * pieceSize / 2
	for _, c := range []struct{ template, before, unit, after string }{
		{`"$sum(total)"`, "", order + "\n", ""},
		{`{"#return:[]":"$sum(total)"}`, "[", order + ",", "{}]"},
		{`{"#return:[]":"$sum(.)"}`, "[", "   25,", "0]"},
	} {
		units := pieceSize / len(c.unit)
		piece := strings.Repeat(c.unit, units)
		before, live := liveHeap(), 0
		measure := readerFunc(func([]byte) (int, error) {
			live = max(live, liveHeap()-before)
			return 0, io.EOF
		})
		parts := []io.Reader{strings.NewReader(c.before)}
		for range pieces {
			parts = append(parts, strings.NewReader(piece), measure)
		}
		input := unquery.JSON("in", io.MultiReader(append(parts, strings.NewReader(c.after))...))
		got, err := compileQuery(t, c.template, unquery.WithWorkers(2)).Run(t.Context(), input)
		if string(got) != fmt.Sprint(25*pieces*units) || live > most {
			t.Errorf("%s: got %s, %v, with %d bytes live", c.template, got, err, live)
		}
	}
}

// checkLiveHeap runs a template whose result is $heap, the bytes that the run
// holds at that moment.
func checkLiveHeap(t *testing.T, template, input string, most int, opts ...unquery.Option) {
	t.Helper()
	before := liveHeap()
	heap := unquery.WithFunction("heap", 0, func(context.Context, []any) (any, error) { return liveHeap() - before, nil })
	var live int
	err := compileQuery(t, template, append(opts, heap)...).RunInto(t.Context(), &live, unquery.JSON("in", strings.NewReader(input)))
	if err != nil || live <= 0 || live > most {
		t.Errorf("%s: %d bytes live for %d of input (%.20s), %v", template, live, len(input), input, err)
	}
	runtime.KeepAlive(input)
}

// mostLive is what a run may hold for a document of that size: half of five times
// that, as the collector lets the heap grow to twice what is live. Built as values,
// the arrays and objects below would take more.
func mostLive(size int) int { return size*5/2 + 1<<20 }

func shortMembers(size int) string {
	var members strings.Builder
	for i := 0; members.Len() < size; i++ {
		fmt.Fprintf(&members, `"k%d":1,`, i)
	}
	return members.String()
}

func TestALargeDocumentStaysCompact(t *testing.T) {
	const size = 4 << 20
	for _, input := range []string{
		"[" + strings.Repeat(order+",", size/len(order)) + `{"last":true}]`,
		"[" + strings.Repeat("123,", size/4) + `{"last":true}]`,
		`{"text":"` + strings.Repeat(`a line\n`, size/8) + `","last":true}`,
		"{" + shortMembers(size) + `"last":true}`,
		"{" + shortMembers(size) + `"k1":2,"last":true}`,
		"{" + strings.Repeat(shortMembers(size/2), 2) + `"last":true}`,
	} {
		checkLiveHeap(t, `{"#return:**?$key='last'":"$heap"}`, input, mostLive(size))
	}
}

func TestTheIndexOfAWideObjectIsCompact(t *testing.T) {
	input := "{" + shortMembers(4<<20) + `"last":"k7"}`
	checkLiveHeap(t, `{"#var all":".","#return":"$heap?$(last)=1 & %all!"}`, input, mostLive(len(input)))
}

func TestACSVFileIsHeldOnceHoweverItIsSavedAndRead(t *testing.T) {
	const template = `{"#var a":"$csv('t')","#var b":"$csv('t',',',false)","#return":"$heap?$size(%a)+1=$size(%b)"}`
	const rows = 100_000
	for _, row := range []string{"a note that goes on,1\r\n", "caf\xE9 in a code page,1\n"} {
		file := []byte("note,n\n" + strings.Repeat(row, rows))
		checkLiveHeap(t, template, "{}", mostLive(len(file)), unquery.WithFS(fstest.MapFS{"t": {Data: file}}))
	}
}

func TestManyPassesLeaveMostOfADocumentAsText(t *testing.T) {
	const items, itemSize = 2_000_000, 24 // once decoded
	passes := strings.Repeat(`"#var last:[]":".",`, 9)
	checkLiveHeap(t, `{`+passes+`"#return":"$heap"}`, "["+strings.Repeat("1,", items)+"1]", items*itemSize/2)
}

func TestAColumnDoesNotHoldOnToItsRows(t *testing.T) {
	row := `{"a":[1],"b":[` + strings.Repeat("1,", 1000) + `1]}`
	input := `{"rows":[` + strings.Repeat(row+",", 2000) + row + "]}"
	checkLiveHeap(t, `{"#var all":".","#var column":"rows.a","#return":"$heap?%all! & %column!"}`, input, mostLive(len(input)))
}

func TestDecodingPagesCostsSteps(t *testing.T) {
	input := "[" + strings.Repeat("1,", 1<<20) + "1]"
	// Each call is a few steps, but leaps to a page that is not decoded.
	const template = `{"#func f(n)":"/[%n*2000]+$if(%n>0,$f(%n-1),0)","#return":"$f(500)"}`
	checkResult(t, template, input, "501")
	_, err := runQuery(t, template, input, unquery.WithLimits(unquery.Limits{MaxSteps: 100_000}))
	checkError(t, err, "MaxSteps")
}

func TestFilesAreBoundedInAll(t *testing.T) {
	files := fstest.MapFS{}
	for i := range 10 {
		files[fmt.Sprint(i)] = &fstest.MapFile{Data: []byte(`"` + strings.Repeat("x", 1000) + `"`)}
	}
	opts := []unquery.Option{unquery.WithFS(files), unquery.WithLimits(unquery.Limits{MaxResultSize: 5000})}
	checkResult(t, `"$sum($length($file(.)))"`, "0 1 2 0 1 2", "6000", opts...)
	if _, err := runQuery(t, `"$sum($length($file(.)))"`, "0 1 2 3 4 5", opts...); !errors.Is(err, unquery.ErrLimit) {
		t.Errorf("got %v", err)
	}
}

func TestCSVSizeIsCountedAsUTF8FromAnyReader(t *testing.T) {
	const rows = 1000
	text := "a\r\n" + strings.Repeat("\x80\r\n", rows)
	size := len(text) + rows*(len("€")-1)
	for limit, want := range map[int]error{size: nil, size - 1: unquery.ErrLimit, 1: unquery.ErrLimit} {
		query := compileQuery(t, `{"#return:[]":"$count?a='€'"}`, unquery.WithLimits(unquery.Limits{MaxDocumentSize: limit}))
		for _, r := range []io.Reader{strings.NewReader(text), iotest.HalfReader(strings.NewReader(text))} {
			got, err := query.Run(t.Context(), unquery.CSV("in", r))
			if !errors.Is(err, want) || err == nil && string(got) != fmt.Sprint(rows) {
				t.Errorf("%T with a limit of %d: got %s, %v", r, limit, got, err)
			}
		}
	}
}

func TestAHugeXMLTagIsRefusedBeforeItIsRead(t *testing.T) {
	query := compileQuery(t, `"$count"`, unquery.WithLimits(unquery.Limits{MaxSteps: 100_000}))
	unclosed := "<a" + strings.Repeat(` b=">"`, 20_000)
	if _, err := query.Run(t.Context(), unquery.XML("in", strings.NewReader(unclosed))); !errors.Is(err, unquery.ErrLimit) {
		t.Errorf("got %v", err)
	}
}

func TestPagesThatCallsHoldOnToAreCounted(t *testing.T) {
	input := "[" + strings.Repeat("["+strings.Repeat("1,", 2500)+"1],", 200) + "1]"
	limits := unquery.WithLimits(unquery.Limits{MaxResultSize: 1 << 20})
	for _, body := range []string{
		`{"#var row":"/[%n]","#return":"$size(%row)+$f(%n+1)"}`,
		`{"#return:$('/['+%n+']')":"$size(.)+$f(%n+1)"}`,
	} {
		_, err := runQuery(t, `{"#func f(n)":`+body+`,"#return":"$f(0)"}`, input, limits)
		checkError(t, err, "MaxResultSize")
	}
	checkResult(t, `{"#func f(row)":"$size(%row)","#return:[]":{"#var row":".","#return":"$sum($size(%row))?$f(.)>0"}}`, input, "500200", limits)
}

func TestLargeDocumentsCanBeAddedWhileOthersArePrinted(t *testing.T) {
	doc := "{" + strings.Repeat(`"a":"`+strings.Repeat("x", 1000)+`",`, 300) + `"a":1}`
	session := compileQuery(t, `["."]`).Open()
	var callers sync.WaitGroup
	for range 3 {
		callers.Go(func() {
			err := session.Add(t.Context(), unquery.JSON("in", strings.NewReader(doc)))
			if got, resultErr := session.Result(t.Context()); err != nil || !strings.HasPrefix(string(got), `[{"a":1}`) {
				t.Errorf("got %.40s, %v, %v", got, err, resultErr)
			}
		})
	}
	callers.Wait()
}
