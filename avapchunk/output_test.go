package avapchunk_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"

	"github.com/triglot/triglot/avapchunk"
	"github.com/triglot/triglot/internal/testkit"
)

func TestReadJSONLinesReportsBadLinesAndGoesOn(t *testing.T) {
	const input = `{"chunk_id":"a","from_a_later_version":1,"metadata":{"yes":true,"no":false,"complexity":1}}` + "\r\n\r\n" +
		`{"chunk_id":"ñ",}` + "\n" + `{"start_line":true}` + "\n{}\n\"\xff\"\n" + `{"chunk_id":"b","metadata":[]}` + "\n" + `{"chunk_id":"c"}` + "\n"
	segments, errs := collect(avapchunk.ReadJSONLines("in", io.MultiReader(strings.NewReader(input), iotest.ErrReader(io.ErrClosedPipe))))
	if diff := cmp.Diff([]avapchunk.Segment{{ID: "a", Tags: avapchunk.Tags{"yes"}}, {ID: "c"}}, segments); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	want := []string{"in:3:17: invalid character", "in:4:18: json: cannot", "in:5:1: the record has no chunk_id", "in:6:2: not valid UTF-8", "in:7:1: metadata must", "in:9: io: read/write"}
	if !slices.EqualFunc(errs, want, func(err error, prefix string) bool { return strings.HasPrefix(err.Error(), prefix) }) {
		t.Errorf("got\n%v\nwant %q", errors.Join(errs...), want)
	}
}

func TestReadJSONLinesRefusesALongLineAndGoesOn(t *testing.T) {
	const input = `{"chunk_id":"a"}` + "\r\n" + `{"chunk_id":"too long"}` + "\r\n" + `{"chunk_id":"b"}` + "\r" + `{"chunk_id":"cc"}`
	limit := avapchunk.WithLimits(avapchunk.Limits{MaxRecordSize: 16})
	segments, errs := collect(avapchunk.ReadJSONLines("in", strings.NewReader(input), limit))
	if !cmp.Equal(segments, []avapchunk.Segment{{ID: "a"}, {ID: "b"}}) || len(errs) != 2 {
		t.Fatalf("got %v and %v", segments, errs)
	}
	checkLimitError(t, errs[0], "in:2: ", "MaxRecordSize is 16")
	checkLimitError(t, errs[1], "in:4: ", "MaxRecordSize is 16")

	if _, errs := collect(avapchunk.ReadJSONLines("in", strings.NewReader(input), nil)); len(errs) != 1 {
		t.Errorf("a bad option gives %v", errs)
	}
}

func TestMappingCoversTheRecord(t *testing.T) {
	data, err := new(avapchunk.Chunker).Mapping(avapchunk.OpenSearch, 0)
	var mapping struct {
		Mappings struct{ Properties map[string]json.RawMessage }
	}
	var record map[string]json.RawMessage
	full := avapchunk.Segment{Section: "s", LeadingComment: "c", Warnings: []string{"w"}}
	if err := errors.Join(err, json.Unmarshal(data, &mapping), json.Unmarshal(marshal(t, full), &record)); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(slices.Sorted(maps.Keys(record)), slices.Sorted(maps.Keys(mapping.Mappings.Properties))); diff != "" {
		t.Errorf("(-record +mapping):\n%s", diff)
	}
	for engine, dimensions := range map[avapchunk.Engine]int{"solr": 3, avapchunk.Elasticsearch: -1} {
		if _, err := mustNew(t).Mapping(engine, dimensions); err == nil {
			t.Errorf("%s with %d dimensions is accepted", engine, dimensions)
		}
	}
}

func keepBodies(bodies *[]string) func([]byte) error {
	return func(body []byte) error {
		*bodies = append(*bodies, string(body))
		return nil
	}
}

func TestBulkCutsBatches(t *testing.T) {
	action := func(id string) string { return `{"delete":{"_id":"` + id + `"}}` + "\n" }
	long := strings.Repeat("x", 100)
	var got []string
	bulk := avapchunk.Bulk{Send: keepBodies(&got), MaxBytes: 2 * len(action("a"))}
	if err := errors.Join(bulk.Delete("a"), bulk.Delete("b"), bulk.Delete("c"), bulk.Delete(long), bulk.Delete("d"), bulk.Flush(), bulk.Flush()); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([]string{action("a") + action("b"), action("c"), action(long), action("d")}, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestBulkCutsAtTenMegabytes(t *testing.T) {
	var sizes []int
	bulk := avapchunk.Bulk{Send: func(body []byte) error { sizes = append(sizes, len(body)/1_000_000); return nil }}
	s := avapchunk.Segment{ID: "a", Content: strings.Repeat("x", 3_000_000)}
	if err := errors.Join(bulk.Index(s, nil), bulk.Index(s, nil), bulk.Index(s, nil), bulk.Index(s, nil), bulk.Flush()); err != nil || fmt.Sprint(sizes) != "[9 3]" {
		t.Errorf("got bodies of %v MB, and %v", sizes, err)
	}
}

func TestBulkLosesNothingOnFailure(t *testing.T) {
	var got []string
	bulk := avapchunk.Bulk{MaxBytes: 1, Send: func([]byte) error { panic(io.ErrClosedPipe) }}
	if first, second := bulk.Delete("a"), bulk.Delete("b"); first != nil || !errors.Is(second, io.ErrClosedPipe) {
		t.Fatalf("got %v and %v", first, second)
	}
	bulk.Send = keepBodies(&got)
	if bulk.Delete("") == nil || bulk.Index(avapchunk.Segment{ID: "c"}, []float32{float32(math.NaN())}) == nil {
		t.Error("an action with no id, or with NaN, is accepted")
	}
	if err := errors.Join(bulk.Delete("b"), bulk.Flush()); err != nil || strings.Join(got, "") != `{"delete":{"_id":"a"}}`+"\n"+`{"delete":{"_id":"b"}}`+"\n" {
		t.Errorf("got %q and %v", got, err)
	}
}

func TestTextStaysText(t *testing.T) {
	const attack = "\"}\n{\"delete\":{\"_id\":\"victim\"}}\r\u2028"
	s := avapchunk.Segment{ID: attack, SourceFile: attack, Content: attack, Tags: avapchunk.Tags{attack}}
	var lines bytes.Buffer
	var bodies []string
	bulk := avapchunk.Bulk{Send: keepBodies(&bodies)}
	if err := errors.Join(avapchunk.WriteJSONLines(&lines, s), bulk.Index(s, nil), bulk.Flush()); err != nil {
		t.Fatal(err)
	}
	if _, document, _ := strings.Cut(bodies[0], "\n"); document != lines.String() || strings.IndexAny(document, "\r\n\u2028") != len(document)-1 {
		t.Errorf("the body is %q", bodies[0])
	}
	if read, errs := collect(avapchunk.ReadJSONLines("in", &lines)); !cmp.Equal(read, []avapchunk.Segment{s}) {
		t.Errorf("read back %v and %v", read, errs)
	}
}

func TestReadJSONLinesTakesAWrappedEOFForAFailure(t *testing.T) {
	const input = `{"chunk_id":"a"}` + "\n" + `{"chunk_id":"b"}` + "\n"
	failure := fmt.Errorf("the connection closed: %w", io.EOF)
	for name, data := range map[string][]byte{"utf-8": []byte(input), "utf-16": testkit.SavedForms([]byte(input))["utf-16be"]} {
		for cut := range len(data) + 1 {
			_, errs := collect(avapchunk.ReadJSONLines("in", io.MultiReader(bytes.NewReader(data[:cut]), iotest.ErrReader(failure))))
			if len(errs) != 1 || !errors.Is(errs[0], failure) {
				t.Errorf("%s, cut after %d bytes: got %v", name, cut, errs)
			}
		}
	}
}

func TestMappingLimitsDimensions(t *testing.T) {
	for engine, limit := range map[avapchunk.Engine]int{avapchunk.Elasticsearch: 4096, avapchunk.OpenSearch: 16_000} {
		if _, err := mustNew(t).Mapping(engine, limit); err != nil {
			t.Error(err)
		}
		if _, err := mustNew(t).Mapping(engine, limit+1); err == nil || !strings.Contains(err.Error(), fmt.Sprint(limit)) {
			t.Errorf("%s with %d dimensions gives %v", engine, limit+1, err)
		}
	}
}

func TestBulkRefusesBadEmbeddings(t *testing.T) {
	var got []string
	bulk := avapchunk.Bulk{Send: keepBodies(&got)}
	good, bad := avapchunk.Segment{ID: "good"}, avapchunk.Segment{ID: "bad"}
	if bulk.Index(bad, []float32{0, 0, 0}) == nil || bulk.Index(avapchunk.Segment{}, []float32{1}) == nil {
		t.Error("a zero vector, or a chunk with no id, is accepted")
	}
	// What was refused has not fixed the length, and a Flush does not forget it.
	if err := errors.Join(bulk.Index(good, nil), bulk.Index(good, []float32{0, 1}), bulk.Index(good, []float32{}), bulk.Flush()); err != nil {
		t.Fatal(err)
	}
	for want, embedding := range map[string][]float32{
		"has 1 dimensions, but earlier ones have 2": {1},
		"has 3 dimensions, but earlier ones have 2": {1, 2, 3},
		"is all zero":           {0, float32(math.Copysign(0, -1))},
		"holds NaN at index 0":  {float32(math.NaN()), 1},
		"holds -Inf at index 1": {1, float32(math.Inf(-1))},
	} {
		if err := bulk.Index(bad, embedding); err == nil || !strings.Contains(err.Error(), "chunk bad: the embedding "+want) {
			t.Errorf("%v gives %v, want %q", embedding, err, want)
		}
	}
	if err := bulk.Flush(); err != nil || len(got) != 1 || strings.Contains(got[0], "bad") {
		t.Errorf("got %q and %v", got, err)
	}
}

func TestBulkHonoursALoweredLimit(t *testing.T) {
	action := func(id string) string { return `{"delete":{"_id":"` + id + `"}}` + "\n" }
	var got []string
	calls := 0
	bulk := avapchunk.Bulk{Send: func(body []byte) error {
		if calls++; calls == 1 || calls == 3 {
			return io.ErrShortBuffer
		}
		return keepBodies(&got)(body)
	}}
	if err := errors.Join(bulk.Delete("a"), bulk.Delete("b"), bulk.Delete("c"), bulk.Delete("d")); err != nil || bulk.Flush() == nil {
		t.Fatalf("got %v, or no error from Flush", err)
	}
	bulk.MaxBytes = 2 * len(action("a"))
	if bulk.Flush() == nil {
		t.Fatal("the second half should have failed")
	}
	bulk.MaxBytes = 1
	if err := errors.Join(bulk.Delete("e"), bulk.Flush()); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([]string{action("a") + action("b"), action("c"), action("d"), action("e")}, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
