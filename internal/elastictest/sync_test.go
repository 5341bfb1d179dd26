package elastictest

import (
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/elastic/go-elasticsearch/v9/typedapi/types/enums/operationtype"
	"github.com/google/go-cmp/cmp"

	"github.com/triglot/triglot/avapchunk"
	"github.com/triglot/triglot/avapchunk/elastic"
)

// before and after are one folder at two times. Chunks are added, edited, moved
// and removed, and some keep their ids while their section or comment changes.
func before() fs.FS {
	return folderOf(map[string]string{
		"api/ping.avap": "// Always.\naddResult(pong)",
		"guide.md":      "# Guide\nHello.\n## Install\nRun make.",
		"old.md":        "# Old\nGone soon.",
		"same.md":       "# Same\nAs ever.",
	})
}

func after() fs.FS {
	return folderOf(map[string]string{
		"api/ping.avap": "addResult(pong)",
		"guide.md":      "# Manual\nHello,\nworld.\n## Install\nRun make.",
		"new.md":        "# One\nFirst.\n# Two\nSecond.",
		"same.md":       "# Same\nAs ever.",
	})
}

func TestSyncFollowsAFolder(t *testing.T) {
	for _, engine := range []avapchunk.Engine{avapchunk.Elasticsearch, avapchunk.OpenSearch} {
		t.Run(string(engine), func(t *testing.T) {
			f := newFixture(t)
			if os.Getenv("TRIGLOT_SEARCH_URL") != "" && engine != f.engine {
				t.Skip("the server is of the other kind")
			}
			f.engine = engine
			f.mustSync(before(), elastic.Report{Added: 5})
			f.checkEqualsFolder(before())

			f.mustSync(after(), elastic.Report{Added: 3, Updated: 2, Unchanged: 1, Deleted: 2})
			f.checkEqualsFolder(after())
			if diff := cmp.Diff([][]string{{"# Manual\nHello,\nworld.", "# One\nFirst."}, {"# Two\nSecond."}}, f.batches); diff != "" {
				t.Errorf("embedded (-want +got):\n%s", diff)
			}
			isDelete := func(op operation) bool { return op.kind == operationtype.Delete }
			if operations := f.operations(); slices.IndexFunc(operations, isDelete) != len(operations)-2 {
				t.Error("the deletions did not come last")
			}

			f.mustSync(after(), elastic.Report{Unchanged: 6})
			if f.batches != nil || f.operations() != nil {
				t.Errorf("a run with no changes embedded %q and wrote %d items", f.batches, len(f.operations()))
			}
		})
	}
}

func TestSyncWithoutEmbeddings(t *testing.T) {
	f := newFixture(t)
	for _, text := range []string{"First.", "Second."} {
		if _, err := f.syncPlain(folderOf(map[string]string{"a.md": text}), noFault); err != nil {
			t.Fatal(err)
		}
		f.checkContents("a.md: " + text)
	}
}

// loadWithBulk fills the index as a program would that uses Mapping and Bulk alone.
func (f *fixture) loadWithBulk(chunks []avapchunk.Segment, embed func(string) []float32) {
	f.Helper()
	f.mustRequest(http.MethodPut, "", f.mapping(dimensions))
	bulk := avapchunk.Bulk{Send: func(body []byte) error {
		f.mustRequest(http.MethodPost, "/_bulk", body)
		return nil
	}}
	var err error
	for _, chunk := range chunks {
		err = errors.Join(err, bulk.Index(chunk, embed(chunk.Content)))
	}
	if err := errors.Join(err, bulk.Flush()); err != nil {
		f.Fatal(err)
	}
}

func TestSyncTakesOverAnIndexThatBulkFilled(t *testing.T) {
	f := newFixture(t)
	f.loadWithBulk(f.chunksOf(before()), vectorOf)
	f.mustSync(after(), elastic.Report{Added: 3, Updated: 2, Unchanged: 1, Deleted: 2})
	f.checkEqualsFolder(after())
}

func TestSyncEmbedsChunksThatHaveNoVector(t *testing.T) {
	f := newFixture(t)
	f.loadWithBulk(f.chunksOf(before()), func(text string) []float32 {
		if strings.Contains(text, "Same") {
			return nil
		}
		return vectorOf(text)
	})
	f.mustSync(before(), elastic.Report{Added: 1, Unchanged: 4})
	f.checkEqualsFolder(before())
}

func TestSyncRefreshesEachFieldWithoutEmbedding(t *testing.T) {
	folder := folderOf(map[string]string{"a.avap": "// Always.\naddResult(pong)"})
	for name, spoil := range map[string]func(*avapchunk.Segment){
		"start":         func(s *avapchunk.Segment) { s.StartLine++ },
		"end":           func(s *avapchunk.Segment) { s.EndLine++ },
		"section":       func(s *avapchunk.Segment) { s.Section = "Gone" },
		"comment":       func(s *avapchunk.Segment) { s.LeadingComment = "" },
		"warnings":      func(s *avapchunk.Segment) { s.Warnings = []string{"line 1: gone"} },
		"a missing tag": func(s *avapchunk.Segment) { s.Tags = nil },
		"another tag":   func(s *avapchunk.Segment) { s.Tags = avapchunk.Tags{"uses_orm"} },
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			chunks := f.chunksOf(folder)
			spoil(&chunks[0])
			f.loadWithBulk(chunks, vectorOf)
			if f.mustSync(folder, elastic.Report{Updated: 1}); f.batches != nil {
				t.Errorf("embedded %q", f.batches)
			}
			f.checkEqualsFolder(folder)
			f.mustSync(folder, elastic.Report{Unchanged: 1})
		})
	}
}

func TestFoldersShareAnIndex(t *testing.T) {
	f := newFixture(t)
	const first, second = `Docs "v1"/ñ`, "docs"
	f.mustSync(before(), elastic.Report{Added: 5})
	f.mustSync(before(), elastic.Report{Added: 5}, elastic.WithFolderName(first))
	f.mustSync(before(), elastic.Report{Added: 5}, elastic.WithFolderName(second))

	f.mustSync(after(), elastic.Report{Added: 3, Updated: 2, Unchanged: 1, Deleted: 2}, elastic.WithFolderName(first))
	f.checkEquals(map[string]fs.FS{"": before(), first: after(), second: before()})

	f.mustSync(folderOf(nil), elastic.Report{Deleted: 5}, elastic.WithEmptyFolderAllowed())
	f.checkEquals(map[string]fs.FS{first: after(), second: before()})
}

func TestSyncLeavesOtherDocumentsAlone(t *testing.T) {
	f := newFixture(t)
	f.mustRequest(http.MethodPut, "", f.mapping(dimensions))
	f.mustRequest(http.MethodPost, "/_bulk", []byte(`{"index":{"_id":"1"}}
{"source_file":"notes","content":"no chunk id"}
{"index":{"_id":"2"}}
{"source_file":"notes","content":"an id of its own","chunk_id":"abc"}
`))
	f.mustSync(folderOf(map[string]string{"a.md": "Ours."}), elastic.Report{Added: 1})
	f.checkContents("a.md: Ours.", "notes: an id of its own", "notes: no chunk id")
}

func sections(count int) fs.FS {
	var page strings.Builder
	for i := range count {
		fmt.Fprintf(&page, "# Part %d\nText.\n", i)
	}
	return folderOf(map[string]string{"long.md": page.String()})
}

func TestSyncReadsEveryPage(t *testing.T) {
	f := newFixture(t)
	f.mustSync(sections(2100), elastic.Report{Added: 2100}, elastic.WithBatchSize(700))
	// Every other reply to a search is lost, and no page may be skipped for it.
	report, err := f.sync(sections(1500), when(func(s step) bool { return s.endpoint == "_search" && s.number%2 == 0 }, cutReplyShort))
	if diff := cmp.Diff(elastic.Report{Unchanged: 1500, Deleted: 600}, report); err != nil || diff != "" {
		t.Errorf("%v (-want +got):\n%s", err, diff)
	}
	if got := len(f.contents()); got != 1500 {
		t.Errorf("the index has %d chunks", got)
	}
}

func TestSyncRefusesToEmptyAnIndex(t *testing.T) {
	for name, folder := range map[string]fs.FS{
		"empty":            os.DirFS(t.TempDir()),
		"missing":          os.DirFS(filepath.Join(t.TempDir(), "missing")),
		"nothing to chunk": folderOf(map[string]string{"logo.png": "PNG", "blank.md": "\n"}),
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			f.mustSync(before(), elastic.Report{Added: 5})
			if _, err := f.sync(folder, noFault); !errors.Is(err, elastic.ErrEmptyFolder) {
				t.Errorf("got %v", err)
			}
			if got := f.contents(); len(got) != 5 {
				t.Errorf("the index holds %q", got)
			}
			f.mustSync(folder, elastic.Report{Deleted: 5}, elastic.WithEmptyFolderAllowed())
			f.checkContents()
		})
	}
}

func TestSyncReportsProgress(t *testing.T) {
	f := newFixture(t)
	f.mustSync(before(), elastic.Report{Added: 5})
	var added []int
	var last elastic.Report
	want := elastic.Report{Added: 3, Updated: 2, Unchanged: 1, Deleted: 2}
	f.mustSync(after(), want, elastic.WithProgress(func(r elastic.Report) { added, last = append(added, r.Added), r }))
	if !slices.Equal(slices.Compact(added), []int{0, 2, 3}) || !cmp.Equal(want, last) {
		t.Errorf("the counts of added chunks were %v, and the last report %+v", added, last)
	}
}
