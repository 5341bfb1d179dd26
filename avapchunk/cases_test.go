package avapchunk_test

import (
	"cmp"
	"encoding/json"
	"maps"
	"testing"

	"github.com/triglot/triglot/avapchunk"
	"github.com/triglot/triglot/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// A testCase is an entry of a data file. Each field in Want must equal that
// field of the record; a record has warnings only if Want lists them.
type testCase struct {
	Name    string
	File    string // case.avap if empty
	MaxSize int    `json:"max_size"`
	Overlap int
	Source  string
	Want    []map[string]json.RawMessage
}

func (c testCase) options() []avapchunk.Option {
	opts := []avapchunk.Option{avapchunk.WithOverlap(c.Overlap)}
	if c.MaxSize > 0 {
		opts = append(opts, avapchunk.WithMaxSize(c.MaxSize))
	}
	return opts
}

func (c testCase) file() string { return cmp.Or(c.File, "case.avap") }

func allCases(tb testing.TB) (cases []testCase) {
	tb.Helper()
	for _, name := range []string{"avap", "code", "size", "markdown"} {
		cases = append(cases, testkit.ReadJSON[[]testCase](tb, "testdata/"+name+".json")...)
	}
	return cases
}

func TestCases(t *testing.T) {
	for _, c := range allCases(t) {
		t.Run(c.Name, func(t *testing.T) {
			segments := mustChunk(t, c.file(), c.Source, c.options()...)
			if len(segments) != len(c.Want) {
				t.Fatalf("got %d chunks, want %d:\n%s", len(segments), len(c.Want), marshal(t, segments))
			}
			for i, want := range c.Want {
				if diff := testkit.DiffJSON(t, marshal(t, want), wantedFields(t, segments[i], want)); diff != "" {
					t.Errorf("chunk %d (-want +got):\n%s", i, diff)
				}
			}
		})
	}
}

func wantedFields(t *testing.T, s avapchunk.Segment, want map[string]json.RawMessage) []byte {
	t.Helper()
	var got map[string]json.RawMessage
	if err := json.Unmarshal(marshal(t, s), &got); err != nil {
		t.Fatal(err)
	}
	maps.DeleteFunc(got, func(key string, _ json.RawMessage) bool { return want[key] == nil && key != "warnings" })
	return marshal(t, got)
}

func mustChunk(tb testing.TB, name, src string, opts ...avapchunk.Option) []avapchunk.Segment {
	tb.Helper()
	segments, err := avapchunk.Chunk(name, []byte(src), opts...)
	if err != nil {
		tb.Fatal(err)
	}
	return segments
}

func mustNew(tb testing.TB, opts ...avapchunk.Option) *avapchunk.Chunker {
	tb.Helper()
	chunker, err := avapchunk.New(opts...)
	if err != nil {
		tb.Fatal(err)
	}
	return chunker
}

func marshal[T any](tb testing.TB, value T) []byte {
	tb.Helper()
	data, err := json.MarshalIndent(value, "", " ")
	if err != nil {
		tb.Fatal(err)
	}
	return data
}
