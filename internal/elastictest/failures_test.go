package elastictest

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"math"
	"net/http"
	"strings"
	"testing"

	"github.com/elastic/go-elasticsearch/v9/typedapi/types/enums/operationtype"

	"github.com/triglot/triglot/avapchunk"
	"github.com/triglot/triglot/avapchunk/elastic"
)

func holding(text string) func(operation) bool {
	return func(op operation) bool { return bytes.Contains(op.lines, []byte(text)) }
}

func TestBusyItemsAreSentAgain(t *testing.T) {
	for _, status := range []int{http.StatusTooManyRequests, http.StatusServiceUnavailable, http.StatusConflict} {
		f := newFixture(t)
		f.mustSync(before(), elastic.Report{Added: 5})
		attempts := map[string]int{}
		report, err := f.sync(after(), refuseItems(status, func(op operation) bool {
			attempts[op.id]++
			return attempts[op.id] <= retries && !holding("First.")(op)
		}))
		if err != nil || report.Added != 3 || report.Updated != 2 || report.Deleted != 2 || len(f.batches) != 2 {
			t.Errorf("%d: %+v, %v, with %d batches embedded", status, report, err, len(f.batches))
		}
		if got, want := len(f.operations()), 1+6*(1+retries); got != want {
			t.Errorf("%d: %d items were sent, want %d", status, got, want)
		}
		f.checkEqualsFolder(after())
	}
}

func pages(a, b string) fs.FS { return folderOf(map[string]string{"a.md": a, "sub/b.md": b}) }

func TestAFailedChunkKeepsTheStaleOnesOfItsFile(t *testing.T) {
	for status, attempts := range map[int]int{http.StatusBadRequest: 1, http.StatusTooManyRequests: 1 + retries} {
		f := newFixture(t)
		f.mustSync(pages("Old a.", "Old b."), elastic.Report{Added: 2})
		report, err := f.sync(pages("New a.", "New b."), refuseItems(status, holding("New a.")))
		checkError(t, err, "a.md:1: cannot index chunk ", "injected_exception")
		if refusal, ok := errors.AsType[*elastic.ServerError](err); !ok || refusal.Status != status || !errors.Is(err, elastic.ErrIncomplete) {
			t.Errorf("got %v", err)
		}
		if report.Added != 1 || report.Deleted != 1 || report.Kept != 1 || len(report.Failures) != 1 || len(f.operations()) != 2+attempts {
			t.Errorf("got %+v after %d items", report, len(f.operations()))
		}
		f.checkContents("a.md: Old a.", "sub/b.md: New b.")
		f.mustSync(pages("New a.", "New b."), elastic.Report{Added: 1, Unchanged: 1, Deleted: 1})
	}
}

func TestFailedUpdatesAndDeletionsAreReported(t *testing.T) {
	for _, kind := range []operationtype.OperationType{operationtype.Update, operationtype.Delete} {
		f := newFixture(t)
		f.mustSync(before(), elastic.Report{Added: 5})
		report, err := f.sync(after(), refuseItems(http.StatusNotFound, func(op operation) bool { return op.kind == kind }))
		if checkError(t, err, "cannot "+kind.Name, "(and 1 more)"); len(report.Failures) != 2 {
			t.Errorf("got %+v", report)
		}
		if _, err := f.sync(after(), noFault); err != nil {
			t.Fatal(err)
		}
		f.checkEqualsFolder(after())
	}
}

func TestMovedTextStaysUntilItLands(t *testing.T) {
	for name, moved := range map[string]fs.FS{
		"renamed":    folderOf(map[string]string{"a.md": "Other.", "c.md": "Text."}),
		"duplicated": pages("Text.", "Text."),
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			f.mustSync(pages("Other.", "Text."), elastic.Report{Added: 2})
			if _, err := f.sync(moved, refuseItems(http.StatusBadRequest, holding("Text."))); !errors.Is(err, elastic.ErrIncomplete) {
				t.Errorf("got %v", err)
			}
			f.checkContents("a.md: Other.", "sub/b.md: Text.")
		})
	}
}

// A lockedFolder has one file or folder that cannot be opened.
type lockedFolder struct {
	fs.FS
	locked string
}

func (l lockedFolder) Open(name string) (fs.File, error) {
	if name == l.locked {
		return nil, fs.ErrPermission
	}
	return l.FS.Open(name)
}

func TestAFailedFileKeepsItsChunks(t *testing.T) {
	for name, c := range map[string]struct {
		folder fs.FS
		cause  error
	}{
		"binary":        {pages("New a.", "New\x00\x00b."), avapchunk.ErrBinary},
		"locked file":   {lockedFolder{pages("New a.", "New b."), "sub/b.md"}, fs.ErrPermission},
		"locked folder": {lockedFolder{pages("New a.", "New b."), "sub"}, fs.ErrPermission},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			f.mustSync(folderOf(map[string]string{"a.md": "Old a.", "sub/b.md": "Old b.", "sub2/c.md": "Old c."}), elastic.Report{Added: 3})
			if report, err := f.sync(c.folder, noFault); !errors.Is(err, elastic.ErrIncomplete) || !errors.Is(err, c.cause) || report.Kept != 1 {
				t.Errorf("got %+v and %v", report, err)
			}
			f.checkContents("a.md: New a.", "sub/b.md: Old b.")
		})
	}
}

func TestAnUnreadableFolderIsNotAnEmptyOne(t *testing.T) {
	f := newFixture(t)
	if _, err := f.sync(lockedFolder{before(), "."}, noFault, elastic.WithEmptyFolderAllowed()); !errors.Is(err, fs.ErrPermission) || f.steps != nil {
		t.Errorf("got %v after %d requests", err, len(f.steps))
	}
}

func bodiesOver(limit int) fault {
	return when(func(s step) bool { return s.endpoint == "_bulk" && len(s.body) > limit }, answer(http.StatusRequestEntityTooLarge, ""))
}

func TestALargeBodyIsHalved(t *testing.T) {
	const limit = 2000
	f := newFixture(t)
	if _, err := f.sync(sections(120), bodiesOver(limit), elastic.WithBatchSize(40)); err != nil {
		t.Fatal(err)
	}
	f.checkEqualsFolder(sections(120))
	var refused []int
	for _, s := range f.steps {
		if s.endpoint == "_bulk" && len(s.body) > limit {
			refused = append(refused, len(s.body))
		}
	}
	for i := 1; i < len(refused); i++ {
		if refused[i] > refused[i-1]/2 {
			t.Errorf("bodies of %v bytes were refused: each should be half the one before", refused)
		}
	}
}

func TestAChunkThatIsTooLargeFailsAlone(t *testing.T) {
	f := newFixture(t)
	f.mustSync(pages("Old a.", "Old b."), elastic.Report{Added: 2})
	_, err := f.sync(pages(strings.Repeat("long ", 300), "New b."), bodiesOver(1000))
	checkError(t, err, "a.md:1: cannot index", "413")
	f.checkContents("a.md: Old a.", "sub/b.md: New b.")
}

func TestABulkReplyMustCoverEveryItem(t *testing.T) {
	for want, change := range map[string]func(items []any) []any{
		"1 results for 2": func(items []any) []any { return items[:1] },
		"no result for":   func(items []any) []any { return []any{items[0], items[0]} },
	} {
		f := newFixture(t)
		_, err := f.sync(before(), when(func(s step) bool { return s.endpoint == "_bulk" }, alterJSON(func(reply object) {
			reply["items"] = change(reply["items"].([]any))
		})))
		checkError(t, err, want)
	}
}

func TestAFullDiskStopsTheEmbedding(t *testing.T) {
	f := newFixture(t)
	_, err := f.sync(sections(500), refuseItems(http.StatusTooManyRequests, holding("")), elastic.WithBatchSize(50))
	if checkError(t, err, "the server takes no writes", "429"); len(f.batches) != 2 {
		t.Errorf("%d batches were embedded", len(f.batches))
	}
}

func TestABadVectorFailsItsChunk(t *testing.T) {
	for _, bad := range [][]float32{nil, {}, {0, 0, 0}, {1, float32(math.NaN()), 1}} {
		f := newFixture(t)
		f.mustSync(pages("Old a.", "Old b."), elastic.Report{Added: 2})
		_, err := f.sync(pages("New a.", "New b."), noFault, elastic.WithEmbedder(dimensions, func(_ context.Context, texts []string) ([][]float32, error) {
			return [][]float32{bad, vectorOf(texts[1])}, nil
		}))
		checkError(t, err, "a.md:1: cannot index", "the embedding ")
		f.checkContents("a.md: Old a.", "sub/b.md: New b.")
	}
}

func TestAFailingEmbedderStopsTheRun(t *testing.T) {
	for want, fail := range map[string]func() ([][]float32, error){
		"from new.md:3 on: unexpected EOF": func() ([][]float32, error) { return nil, io.ErrUnexpectedEOF },
		"returned 0 vectors":               func() ([][]float32, error) { return nil, nil },
		"returned 2 vectors":               func() ([][]float32, error) { return [][]float32{vectorOf(""), vectorOf("")}, nil },
		"2 dimensions instead of 3":        func() ([][]float32, error) { return [][]float32{{1, 2}}, nil },
		"panic: out of credit":             func() ([][]float32, error) { panic("out of credit") },
	} {
		f := newFixture(t)
		f.mustSync(before(), elastic.Report{Added: 5})
		report, err := f.sync(after(), noFault, elastic.WithEmbedder(dimensions, func(ctx context.Context, texts []string) ([][]float32, error) {
			if f.batches != nil {
				return fail()
			}
			return f.embed(ctx, texts)
		}))
		if checkError(t, err, want); report.Added != 2 || report.Deleted != 0 {
			t.Errorf("%s: got %+v", want, report)
		}
		f.mustSync(after(), elastic.Report{Added: 1, Updated: 2 - report.Updated, Unchanged: 3 + report.Updated, Deleted: 2})
	}
}

func TestChunkingThatEndsEarlyDeletesNothing(t *testing.T) {
	f := newFixture(t)
	f.mustSync(before(), elastic.Report{Added: 5})
	chunker, err := avapchunk.New(avapchunk.WithProgress(func(avapchunk.Progress) { panic("halfway") }))
	if err != nil {
		t.Fatal(err)
	}
	_, err = f.sync(before(), noFault, elastic.WithChunker(chunker))
	checkError(t, err, "halfway")
	f.checkEqualsFolder(before())
}
