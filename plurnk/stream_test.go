package plurnk_test

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"

	"github.com/triglot/triglot/plurnk"
)

// streamed feeds src in deltas of the given sizes, over and over.
func streamed(src string, limits plurnk.Limits, sizes ...int) plurnk.Result {
	return feedInPieces(&plurnk.Stream{Limits: limits}, src, sizes)
}

func feedInPieces(stream *plurnk.Stream, src string, sizes []int) plurnk.Result {
	items := []plurnk.Item{}
	for i := 0; src != ""; i++ {
		size := min(sizes[i%len(sizes)], len(src))
		items, src = append(items, stream.Feed(src[:size])...), src[size:]
	}
	result := stream.Close()
	result.Items = append(items, result.Items...)
	return result
}

func parseWith(src string, limits plurnk.Limits) plurnk.Result {
	return streamed(src, limits, len(src))
}

func sampleInputs(tb testing.TB) (inputs []string) {
	tb.Helper()
	for _, c := range parseCases(tb) {
		inputs = append(inputs, c.Input)
	}
	for _, c := range outlineCases(tb) {
		inputs = append(inputs, c.Input)
	}
	return inputs
}

func TestStreamEqualsParseAtEveryCut(t *testing.T) {
	for _, src := range sampleInputs(t) {
		want := plurnk.Parse(src)
		requireEqual(t, src, want, streamed(src, plurnk.Limits{}, 1))
		for cut := range len(src) {
			requireEqual(t, src, want, streamed(src, plurnk.Limits{}, cut, len(src)))
		}
	}
}

// Each "|" marks the first moment at which one more item is certain.
func TestItemsComeAsSoonAsTheyAreCertain(t *testing.T) {
	for _, marked := range []string{
		"hello <<READ|(p)::READ |",
		"<<EDIT(p):a:EDITOR:EDIT<|<SEND::SEND",
		"<<EDITa(p):a:EDITab:EDITa\n|",
		"<<EDIT[a b](p):<<READ(q)::READ:EDIT.|",
		"<<EDIT(p)?\n<<READ|",
		"<<EDIT(p:a:EDIT\n|",
	} {
		var stream plurnk.Stream
		var got strings.Builder
		for _, c := range []byte(strings.ReplaceAll(marked, "|", "")) {
			got.WriteString(string(c) + strings.Repeat("|", len(stream.Feed(string(c)))))
		}
		if got.String() != marked {
			t.Errorf("got %q, want %q", got.String(), marked)
		}
	}
}

func TestPending(t *testing.T) {
	var stream plurnk.Stream
	edit := func(text string) plurnk.Partial {
		return plurnk.Partial{Op: plurnk.OpEdit, Signal: "a,b", Path: "notes", Text: text}
	}
	for _, step := range []struct {
		delta string
		want  plurnk.Partial
	}{
		{"", plurnk.Partial{}},
		{"a <", plurnk.Partial{Text: "a "}},
		{"<E", plurnk.Partial{Text: "a "}},
		{"! \xc3", plurnk.Partial{Text: "a <<E! "}},
		{"\xa9<<<EDI", plurnk.Partial{Text: "a <<E! é<"}},
		{"T_1[a,", plurnk.Partial{Op: plurnk.OpEdit}},
		{"b](not", plurnk.Partial{Op: plurnk.OpEdit, Signal: "a,b"}},
		{"es)<1", edit("")},
		{">:k:", edit("k")},
		{"v:EDIT_", edit("k:v")},
		{"1", edit("k:v")},
		{"0", edit("k:v:EDIT_10")},
		{":EDIT_1 <<READ(p)?:secret", plurnk.Partial{Op: plurnk.OpRead, Broken: true}},
	} {
		stream.Feed(step.delta)
		if got := stream.Pending(); got != step.want {
			t.Fatalf("after %q: got %+v, want %+v", step.delta, got, step.want)
		}
	}
}

// Whatever Pending has shown of a text or a body must be in the finished item.
func TestPendingNeverRetracts(t *testing.T) {
	for _, src := range sampleInputs(t) {
		var stream plurnk.Stream
		for i := range len(src) {
			shown := stream.Pending()
			items := stream.Feed(src[i : i+1])
			now := stream.Pending()
			if len(items) > 0 {
				now = plurnk.Partial{Text: src[items[0].Start:items[0].End], Broken: shown.Op != ""}
			}
			if !utf8.ValidString(shown.Text) || !now.Broken && !strings.HasPrefix(now.Text, shown.Text) {
				t.Errorf("%q: showed %q and then %q", src, shown.Text, now.Text)
			}
		}
	}
}

func TestStreamIsReadyAgainAfterClose(t *testing.T) {
	var stream plurnk.Stream
	requireEqual(t, "", plurnk.Parse(""), stream.Close())
	stream.Feed("one\n<<EDIT(p):open")
	stream.Close()
	stream.Feed("two")
	requireEqual(t, "two", plurnk.Parse("two"), stream.Close())
}

func TestStreamMemoryIsBoundedByTheLargestItem(t *testing.T) {
	liveBytes := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	filler := strings.Repeat("x", 16<<10)
	for _, text := range [][2]string{
		{"", "<<EDIT(p):" + filler + ":EDIT"},
		{"", filler},
		{"<<EDIT(p):", filler},
		{"<<EDIT(", filler},
		{"<<EDIT", filler},
		{"<<EDIT?", filler},
	} {
		stream := plurnk.Stream{Limits: plurnk.Limits{MaxItemSize: 64 << 10}}
		before := liveBytes()
		stream.Feed(text[0])
		for range 512 {
			stream.Feed(text[1])
		}
		if held := liveBytes() - before; held > 1<<20 {
			t.Errorf("%q, %.12q...: holds %d bytes of 8 MiB fed", text[0], text[1], held)
		}
		stream.Close()
	}
}

func collect(r io.Reader) (items []plurnk.Item, last error) {
	for item, err := range plurnk.Items(r) {
		if last = err; err == nil {
			items = append(items, item)
		}
	}
	return items, last
}

func TestItems(t *testing.T) {
	for _, src := range sampleInputs(t) {
		want := plurnk.Parse(src)
		items, err := collect(iotest.DataErrReader(iotest.OneByteReader(strings.NewReader(src))))
		requireEqual(t, src, want.Items, append([]plurnk.Item{}, items...))
		if hasTail := want.UnparsedTail != nil; hasTail != errors.Is(err, io.ErrUnexpectedEOF) || !hasTail && err != nil {
			t.Errorf("%q ended with %v", src, err)
		}
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// The second statement's close tag is not certain, so it must not be acted on.
func TestItemsFromAFailingReader(t *testing.T) {
	for want, failing := range map[string]io.Reader{
		"connection lost":        iotest.ErrReader(errors.New("connection lost")),
		"fetch: EOF":             iotest.ErrReader(fmt.Errorf("fetch: %w", io.EOF)),
		"reader panicked: oops":  readerFunc(func([]byte) (int, error) { panic("oops") }),
		io.ErrNoProgress.Error(): readerFunc(func([]byte) (int, error) { return 0, nil }),
	} {
		items, err := collect(io.MultiReader(strings.NewReader("<<READ(a)::READ<<EDIT(b):x:EDIT"), failing))
		if got := outline(plurnk.Result{Items: items}); !slices.Equal(got, []string{"READ(a)"}) || err == nil || err.Error() != want {
			t.Errorf("got %q and %v, want one statement and %s", got, err, want)
		}
	}
}

func TestItemsStopsReadingOnBreak(t *testing.T) {
	r := strings.NewReader("<<READ(a)::READ and more")
	for item, err := range plurnk.Items(iotest.OneByteReader(r)) {
		if item.Statement != nil || err != nil {
			break
		}
	}
	rest, _ := io.ReadAll(r)
	if diff := cmp.Diff("and more", string(rest)); diff != "" {
		t.Error(diff)
	}
}
