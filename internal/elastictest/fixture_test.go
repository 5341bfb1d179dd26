package elastictest

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/json"
	"io"
	"io/fs"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/elastic/go-elasticsearch/v9/typedapi/core/search"
	"github.com/elastic/go-elasticsearch/v9/typedapi/types"
	gocmp "github.com/google/go-cmp/cmp"

	"github.com/triglot/triglot/avapchunk"
	"github.com/triglot/triglot/avapchunk/elastic"
)

const (
	dimensions = 3
	retries    = 2
)

// A fixture is one index, which does not exist at first, and a way to sync it.
type fixture struct {
	*testing.T
	ctx       context.Context
	address   string
	engine    avapchunk.Engine
	transport http.RoundTripper

	// What the last run did.
	steps   []step
	batches [][]string
}

func newFixture(t *testing.T) *fixture {
	t.Helper()
	transport := http.DefaultTransport.(*http.Transport).Clone()
	t.Cleanup(transport.CloseIdleConnections)
	server := os.Getenv("TRIGLOT_SEARCH_URL")
	if server == "" {
		standIn := httptest.NewServer(newStandIn(t))
		t.Cleanup(standIn.Close)
		server = standIn.URL
	}
	f := &fixture{
		T: t, ctx: t.Context(), transport: transport,
		address: strings.TrimSuffix(server, "/") + "/triglot-test-" + strings.ToLower(rand.Text()),
		engine:  cmp.Or(avapchunk.Engine(os.Getenv("TRIGLOT_SEARCH_ENGINE")), avapchunk.Elasticsearch),
	}
	t.Cleanup(func() { f.request(http.MethodDelete, "", nil) })
	return f
}

func folderOf(files map[string]string) fstest.MapFS {
	folder := fstest.MapFS{}
	for name, text := range files {
		folder[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return folder
}

func vectorOf(text string) []float32 {
	sum := sha256.Sum256([]byte(text))
	return []float32{1, float32(sum[0]), float32(sum[1])}
}

func (f *fixture) embed(_ context.Context, texts []string) (vectors [][]float32, _ error) {
	f.batches = append(f.batches, texts)
	for _, text := range texts {
		vectors = append(vectors, vectorOf(text))
	}
	return vectors, nil
}

// sync runs with embeddings, in batches of two unless the options say otherwise.
func (f *fixture) sync(folder fs.FS, with fault, opts ...elastic.Option) (elastic.Report, error) {
	defaults := []elastic.Option{elastic.WithEmbedder(dimensions, f.embed), elastic.WithBatchSize(2)}
	return f.syncPlain(folder, with, append(defaults, opts...)...)
}

// syncPlain runs with no embeddings.
func (f *fixture) syncPlain(folder fs.FS, with fault, opts ...elastic.Option) (elastic.Report, error) {
	transport := &faultyTransport{next: f.transport, fault: with}
	f.batches = nil
	defaults := []elastic.Option{elastic.WithEngine(f.engine), elastic.WithRetries(retries, 0)}
	report, err := elastic.Sync(f.ctx, &http.Client{Transport: transport}, f.address, folder, append(defaults, opts...)...)
	f.steps = transport.steps
	return report, err
}

// mustSync runs with no faults, and checks the report.
func (f *fixture) mustSync(folder fs.FS, want elastic.Report, opts ...elastic.Option) {
	f.Helper()
	got, err := f.sync(folder, noFault, opts...)
	if diff := gocmp.Diff(want, got); err != nil || diff != "" {
		f.Fatalf("%v; the report (-want +got):\n%s", err, diff)
	}
}

// request goes straight to the server.
func (f *fixture) request(method, endpoint string, body []byte) (status int, reply []byte) {
	f.Helper()
	r, err := http.NewRequest(method, f.address+endpoint, bytes.NewReader(body))
	if err != nil {
		f.Fatal(err)
	}
	if r.Header.Set("Content-Type", "application/json"); endpoint == "/_bulk" {
		r.Header.Set("Content-Type", "application/x-ndjson")
	}
	response, err := (&http.Client{Transport: f.transport}).Do(r)
	if err != nil {
		f.Fatal(err)
	}
	defer response.Body.Close()
	if reply, err = io.ReadAll(response.Body); err != nil {
		f.Fatal(err)
	}
	return response.StatusCode, reply
}

func (f *fixture) mustRequest(method, endpoint string, body []byte) []byte {
	f.Helper()
	status, reply := f.request(method, endpoint, body)
	if status != http.StatusOK || bytes.Contains(reply, []byte(`"errors":true`)) {
		f.Fatalf("%s %s: %d %s", method, endpoint, status, reply)
	}
	return reply
}

// documents returns what a search finds, by _id. It does not refresh the index.
func (f *fixture) documents(query *types.Query) map[string]object {
	f.Helper()
	request := search.Request{Query: query, Size: new(maxResultWindow), Sort: []types.SortCombinations{"chunk_id"}}
	documents := map[string]object{}
	for _, hit := range convert[search.Response](json.RawMessage(f.mustRequest(http.MethodPost, "/_search", encode(request)))).Hits.Hits {
		documents[*hit.Id_] = convert[object](hit.Source_)
	}
	return documents
}

// contents returns "file: content" for each document that has been written, sorted.
func (f *fixture) contents() (lines []string) {
	f.Helper()
	f.mustRequest(http.MethodPost, "/_refresh", nil)
	for _, document := range f.documents(nil) {
		chunk := convert[avapchunk.Segment](document)
		lines = append(lines, chunk.SourceFile+": "+chunk.Content)
	}
	slices.Sort(lines)
	return lines
}

func (f *fixture) checkContents(want ...string) {
	f.Helper()
	if diff := gocmp.Diff(want, f.contents()); diff != "" {
		f.Errorf("the index (-want +got):\n%s", diff)
	}
}

func (f *fixture) chunksOf(folder fs.FS) (chunks []avapchunk.Segment) {
	f.Helper()
	for chunk, err := range new(avapchunk.Chunker).ChunkFS(f.Context(), folder) {
		if err != nil {
			f.Fatal(err)
		}
		chunks = append(chunks, chunk)
	}
	return chunks
}

// checkEquals checks that searches find the records of the named folders, each
// with its embedding, and nothing else.
func (f *fixture) checkEquals(folders map[string]fs.FS) {
	f.Helper()
	want := map[string]object{}
	for name, folder := range folders {
		for _, chunk := range f.chunksOf(folder) {
			id, record := chunk.ID, convert[object](chunk)
			if name != "" {
				id, record["source_folder"] = name+":"+id, name
			}
			want[id] = record
		}
	}
	got := f.documents(nil)
	embedded := f.documents(&types.Query{Exists: &types.ExistsQuery{Field: "embedding"}})
	for id, document := range got {
		// Some versions of Elasticsearch do not return vectors.
		vector := convert[[]float32](document["embedding"])
		if embedded[id] == nil || vector != nil && !slices.Equal(vector, vectorOf(document["content"].(string))) {
			f.Errorf("%s has the embedding %v", id, vector)
		}
		delete(document, "embedding")
		dropNulls(document)
	}
	if diff := gocmp.Diff(want, got); diff != "" {
		f.Errorf("the index (-want +got):\n%s", diff)
	}
}

func (f *fixture) checkEqualsFolder(folder fs.FS) {
	f.Helper()
	f.checkEquals(map[string]fs.FS{"": folder})
}

func dropNulls(document object) {
	maps.DeleteFunc(document, func(_ string, value any) bool {
		if inner, ok := value.(object); ok {
			dropNulls(inner)
		}
		return value == nil
	})
}

// operations returns the bulk items of the last run, in order.
func (f *fixture) operations() (all []operation) {
	f.Helper()
	for _, s := range f.steps {
		if s.endpoint == "_bulk" {
			operations, err := parseBulk(s.body)
			if err != nil {
				f.Fatal(err)
			}
			all = append(all, operations...)
		}
	}
	return all
}

func checkError(t testing.TB, err error, wantTexts ...string) {
	t.Helper()
	for _, want := range wantTexts {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
}
