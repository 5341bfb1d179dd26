package elastic_test

// These tests need no server. Those that do are in the module internal/elastictest.

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"testing/synctest"
	"time"

	"github.com/triglot/triglot/avapchunk"
	"github.com/triglot/triglot/avapchunk/elastic"
)

const address = "http://localhost/chunks"

// A transport answers requests in memory.
type transport func(http.ResponseWriter, *http.Request)

func (t transport) RoundTrip(r *http.Request) (*http.Response, error) {
	recorder := httptest.NewRecorder()
	t(recorder, r)
	response := recorder.Result()
	response.Request = r
	return response, nil
}

func (t transport) sync(ctx context.Context, address string, opts ...elastic.Option) error {
	_, err := elastic.Sync(ctx, &http.Client{Transport: t}, address, fstest.MapFS{"a.md": {Data: []byte("Text.")}}, opts...)
	return err
}

func checkError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "secret") {
		t.Errorf("got the error %v, want one with %q and no password", err, want)
	}
}

func TestBadArgumentsSendNothing(t *testing.T) {
	server := transport(func(_ http.ResponseWriter, r *http.Request) { t.Errorf("got a request for %s", r.URL) })
	embed := func(context.Context, []string) ([][]float32, error) { return nil, nil }
	for want, opt := range map[string]elastic.Option{
		"option is nil":         nil,
		"chunker is nil":        elastic.WithChunker(nil),
		"unknown search engine": elastic.WithEngine("solr"),
		"function is nil":       elastic.WithEmbedder(3, nil),
		"dimensions is 0":       elastic.WithEmbedder(0, embed),
		"dimensions is 5000":    elastic.WithEmbedder(5000, embed),
		"batch size is 0":       elastic.WithBatchSize(0),
		"folder name":           elastic.WithFolderName(""),
		"negative":              elastic.WithRetries(-1, 0),
	} {
		checkError(t, server.sync(t.Context(), address, opt), want)
	}
	for _, bad := range []string{"", "localhost:9200/chunks", "http://u:secret@localhost:x/chunks"} {
		checkError(t, server.sync(t.Context(), bad), "must be a URL")
	}
	for _, path := range []string{"", "/", "/a,b", "/a*", "/_all", "/chunks/_bulk", "/chunks/.."} {
		checkError(t, server.sync(t.Context(), "http://u:secret@localhost"+path), "the name of one index")
	}
	_, err := elastic.Sync(t.Context(), nil, address, nil)
	checkError(t, err, "is nil")
}

func TestRequestsCarryThePathAndCredentials(t *testing.T) {
	var got []string
	server := transport(func(w http.ResponseWriter, r *http.Request) {
		got = append(got, r.URL.Path+" "+r.Header.Get("Authorization"))
		w.WriteHeader(http.StatusForbidden)
		_, _ = io.WriteString(w, `{"error":{"type":"security_exception","reason":"no","caused_by":{"reason":"expired"}}}`)
	})
	err := server.sync(t.Context(), "http://u:secret@localhost/es/chunks/")
	checkError(t, err, "elastic: GET /es/chunks/_mapping: 403 Forbidden: security_exception: no: expired")
	checkError(t, server.sync(t.Context(), address, elastic.WithHeader("Authorization", "ApiKey k")), "403")
	if want := []string{"/es/chunks/_mapping Basic dTpzZWNyZXQ=", "/chunks/_mapping ApiKey k"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestDelaysBetweenRetries(t *testing.T) {
	const s = time.Second
	for name, c := range map[string]struct {
		retryAfter string
		opts       []elastic.Option
		want       []time.Duration
	}{
		"by default":         {"", nil, []time.Duration{s / 2, s, 2 * s, 4 * s, 8 * s, 16 * s}},
		"up to a minute":     {"", []elastic.Option{elastic.WithRetries(3, 20*s)}, []time.Duration{20 * s, 40 * s, 60 * s}},
		"as the server says": {"3", []elastic.Option{elastic.WithRetries(3, s)}, []time.Duration{3 * s, 3 * s, 4 * s}},
		"until a date":       {"Sat, 01 Jan 2000 00:00:09 GMT", []elastic.Option{elastic.WithRetries(2, s)}, []time.Duration{9 * s, 2 * s}},
		"no retries":         {"3", []elastic.Option{elastic.WithRetries(0, s)}, nil},
	} {
		synctest.Test(t, func(t *testing.T) { // its clock starts at the year 2000
			var delays []time.Duration
			last := time.Now()
			busy := transport(func(w http.ResponseWriter, _ *http.Request) {
				delays, last = append(delays, time.Since(last)), time.Now()
				w.Header().Set("Retry-After", c.retryAfter)
				w.WriteHeader(http.StatusTooManyRequests)
			})
			checkError(t, busy.sync(t.Context(), address, c.opts...), "429")
			if !slices.Equal(delays[1:], c.want) || time.Since(last) != 0 {
				t.Errorf("%s: got %v, want %v", name, delays[1:], c.want)
			}
		})
	}
}

func TestADeadlineEndsADelay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		start := time.Now()
		down := transport(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusServiceUnavailable) })
		if err := down.sync(ctx, address, elastic.WithRetries(1, time.Minute)); !errors.Is(err, context.DeadlineExceeded) || time.Since(start) != time.Second {
			t.Errorf("got %v after %v", err, time.Since(start))
		}
	})
}

// withIndexes answers for the mapping of these indexes and for a refresh, and
// leaves the rest to search.
func withIndexes(t *testing.T, search transport, names ...string) transport {
	t.Helper()
	mapping, err := new(avapchunk.Chunker).Mapping(avapchunk.Elasticsearch, 0)
	if err != nil {
		t.Fatal(err)
	}
	for i, name := range names {
		names[i] = `"` + name + `":` + string(mapping)
	}
	return func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/chunks/_mapping":
			_, _ = io.WriteString(w, "{"+strings.Join(names, ",")+"}")
		case "/chunks/_refresh":
			_, _ = io.WriteString(w, `{"_shards":{"failed":0}}`)
		default:
			search(w, r)
		}
	}
}

func TestUnsafeAnswersStopTheRun(t *testing.T) {
	samePage := func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, `{"_shards":{},"hits":{"hits":[{"_id":"a","_source":{"chunk_id":"a"}}]}}`)
	}
	redirect := func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodPost {
			http.Redirect(w, r, "/moved/_search", http.StatusMovedPermanently)
		}
	}
	checkError(t, withIndexes(t, samePage, "chunks-v1").sync(t.Context(), address), "do not advance")
	checkError(t, withIndexes(t, samePage, "chunks-v1", "chunks-v2").sync(t.Context(), address), "stands for 2 indexes")
	checkError(t, withIndexes(t, redirect, "chunks").sync(t.Context(), address), "a redirect to http://localhost/moved/_search")
}

func TestAvapchunkAloneLinksNoHTTP(t *testing.T) {
	out, err := exec.CommandContext(t.Context(), "go", "list", "-deps", "..").Output()
	if err != nil || slices.Contains(strings.Fields(string(out)), "net/http") {
		t.Errorf("avapchunk links net/http, or go list failed: %v", err)
	}
}
