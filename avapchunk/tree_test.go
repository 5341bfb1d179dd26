package avapchunk_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"testing/fstest"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/triglot/triglot/avapchunk"
	"github.com/triglot/triglot/internal/testkit"
)

func collect(results iter.Seq2[avapchunk.Segment, error]) (segments []avapchunk.Segment, errs []error) {
	for segment, err := range results {
		if err != nil {
			errs = append(errs, err)
		} else {
			segments = append(segments, segment)
		}
	}
	return segments, errs
}

func treeOf(cases []testCase) fstest.MapFS {
	fsys := fstest.MapFS{}
	for i, c := range cases {
		fsys[fmt.Sprintf("%03d/%s", i, c.file())] = &fstest.MapFile{Data: []byte(c.Source)}
	}
	return fsys
}

// filesNamed returns a tree in which each file holds its own name.
func filesNamed(names ...string) fstest.MapFS {
	fsys := fstest.MapFS{}
	for _, name := range names {
		fsys[name] = &fstest.MapFile{Data: []byte(name)}
	}
	return fsys
}

func fileNames(segments []avapchunk.Segment) string {
	var names []string
	for _, s := range segments {
		names = append(names, s.SourceFile)
	}
	return strings.Join(names, " ")
}

func TestWhichFilesAreChunked(t *testing.T) {
	fsys := filesNamed(".git/x.md", ".y.md", "a.AVAP", "b.txt", "docs/c.md", "docs/old/d.md", "old/e.avap", "z.toy")
	tests := []struct {
		option avapchunk.Option
		want   string
	}{
		{avapchunk.WithWorkers(3), ".y.md a.AVAP docs/c.md docs/old/d.md old/e.avap"},
		{goldenConfigs(t), ".y.md a.AVAP docs/c.md docs/old/d.md old/e.avap z.toy"},
		{avapchunk.ForRetrieval(), ".y.md a.AVAP b.txt docs/c.md docs/old/d.md old/e.avap"},
		{avapchunk.WithMarkdown(".toy"), ".y.md a.AVAP docs/c.md docs/old/d.md old/e.avap z.toy"},
		{avapchunk.WithHiddenFolders(), ".git/x.md .y.md a.AVAP docs/c.md docs/old/d.md old/e.avap"},
		{avapchunk.WithInclude("*.md", "*.txt"), ".y.md docs/c.md docs/old/d.md"},
		{avapchunk.WithInclude("docs/*.md"), "docs/c.md"},
		{avapchunk.WithInclude("./docs"), "docs/c.md docs/old/d.md"},
		{avapchunk.WithInclude("**/old/**"), "docs/old/d.md old/e.avap"},
		{avapchunk.WithExclude("old"), ".y.md a.AVAP docs/c.md"},
		{avapchunk.WithExclude("old/**", "*.md/"), ".y.md a.AVAP docs/c.md docs/old/d.md"},
		{avapchunk.WithExclude("**/*.{md,avap}"), "a.AVAP"},
	}
	for i, test := range tests {
		segments, errs := collect(mustNew(t, test.option).ChunkFS(t.Context(), fsys))
		if got := fileNames(segments); got != test.want || errs != nil {
			t.Errorf("%d: got %s and %v, want %s", i, got, errs, test.want)
		}
	}
}

// A hookFS calls a function before each Open.
type hookFS struct {
	inner  fs.FS
	before func(name string) error
}

func (h hookFS) Open(name string) (fs.File, error) {
	if err := h.before(name); err != nil {
		return nil, err
	}
	return h.inner.Open(name)
}

func TestBadFilesDoNotStopTheRest(t *testing.T) {
	files := filesNamed("a.md", "denied.md", "locked/b.md", "panics.md", "z.md")
	files["binary.md"] = &fstest.MapFile{Data: []byte("\x01\x02\x00")}
	files["large.md"] = &fstest.MapFile{Data: []byte(strings.Repeat("a", 100))}
	files["pipe.md"] = &fstest.MapFile{Mode: fs.ModeNamedPipe}
	fsys := hookFS{files, func(name string) error {
		switch name {
		case "denied.md", "locked":
			return fs.ErrPermission
		case "panics.md":
			panic("broken")
		}
		return nil
	}}
	var last avapchunk.Progress
	chunker := mustNew(t, avapchunk.WithLimits(avapchunk.Limits{MaxFileSize: 99}), avapchunk.WithProgress(func(p avapchunk.Progress) { last = p }))
	segments, errs := collect(chunker.ChunkFS(t.Context(), fsys))
	want := `binary.md:1: binary file: it holds a zero byte
denied.md: permission denied
large.md: limit exceeded: the file is too large (Limits.MaxFileSize is 99)
locked: permission denied
panics.md: panic: broken
pipe.md: not a regular file`
	if diff := cmp.Diff(want, fmt.Sprint(errors.Join(errs...))); diff != "" || fileNames(segments) != "a.md z.md" {
		t.Errorf("chunked %s; errors (-want +got):\n%s", fileNames(segments), diff)
	}
	if want := (avapchunk.Progress{File: "z.md", Language: "markdown", Files: 2, Failed: 6, Segments: 2}); last != want {
		t.Errorf("the last progress is %+v, want %+v", last, want)
	}
}

func TestSkippedFilesAreCountedAndReported(t *testing.T) {
	for _, test := range []struct {
		files []string
		want  string
	}{
		{[]string{".git/a.rst", "a.rst", "b.md", "c.png", "d.mdx", "e.rst", "old.rst"}, "a.rst c.png b.md:2 e.rst d.mdx:3 "},
		{[]string{"a.rst", "b.rst"}, "a.rst b.rst :2 "},
		{nil, ""},
	} {
		var got strings.Builder
		chunker := mustNew(t, avapchunk.WithExclude("old.*"),
			avapchunk.WithSkipReport(func(name string) { got.WriteString(name + " ") }),
			avapchunk.WithProgress(func(p avapchunk.Progress) { fmt.Fprintf(&got, "%s:%d ", p.File, p.Skipped) }))
		if _, errs := collect(chunker.ChunkFS(t.Context(), filesNamed(test.files...))); got.String() != test.want || errs != nil {
			t.Errorf("got %q and %v, want %q", &got, errs, test.want)
		}
	}
}

// Under synctest, every other goroutine gets its turn while one call sleeps.
func TestOneWorkerMakesOneCallAtATime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var calls atomic.Int64
		fsys := hookFS{filesNamed("a/1.md", "a/2.md", "b/3.md", "c/4.md"), func(name string) error {
			if calls.Add(1) > 1 {
				t.Errorf("%s is opened during another call", name)
			}
			time.Sleep(time.Second)
			calls.Add(-1)
			return nil
		}}
		if segments, _ := collect(mustNew(t, avapchunk.WithWorkers(1)).ChunkFS(t.Context(), fsys)); len(segments) != 4 {
			t.Errorf("got %s", fileNames(segments))
		}
	})
}

func TestRootKeepsLinksInside(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, filesNamed("outside.md", "project/a.md")); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink("../outside.md", filepath.Join(dir, "project", "link.md")); err != nil {
		t.Skip(err)
	}
	root, err := os.OpenRoot(filepath.Join(dir, "project"))
	if err != nil {
		t.Fatal(err)
	}
	defer root.Close()
	if segments, errs := collect(mustNew(t).ChunkFS(t.Context(), root.FS())); fileNames(segments) != "a.md" || len(errs) != 1 {
		t.Errorf("got %s and %v", fileNames(segments), errs)
	}
}

func manyFiles() fstest.MapFS {
	names := make([]string, 500)
	for i := range names {
		names[i] = fmt.Sprintf("%03d.md", i)
	}
	return filesNamed(names...)
}

// synctest.Test fails if a goroutine is left behind.
func TestStopping(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var opens atomic.Int64
		fsys := hookFS{manyFiles(), func(string) error { opens.Add(1); return nil }}
		for _, err := range mustNew(t, avapchunk.WithWorkers(2)).ChunkFS(t.Context(), fsys) {
			if err != nil {
				t.Error(err)
			}
			synctest.Wait() // lets the workers run as far ahead as they will
			break
		}
		if opens.Load() > 30 {
			t.Errorf("%d opens while the caller held the first chunk", opens.Load())
		}
	})
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		segments, errs := collect(mustNew(t, avapchunk.WithProgress(func(avapchunk.Progress) { cancel() })).ChunkFS(ctx, manyFiles()))
		if len(segments) != 1 || len(errs) != 1 || !errors.Is(errs[0], context.Canceled) {
			t.Errorf("cancelled: %d chunks and %v", len(segments), errs)
		}
		if segments, errs = collect(mustNew(t).ChunkFS(ctx, manyFiles())); segments != nil || len(errs) != 1 {
			t.Errorf("cancelled beforehand: %d chunks and %v", len(segments), errs)
		}
	})
	synctest.Test(t, func(t *testing.T) {
		_, errs := collect(mustNew(t, avapchunk.WithProgress(func(avapchunk.Progress) { panic("broken") })).ChunkFS(t.Context(), manyFiles()))
		if fmt.Sprint(errs) != "[panic: broken]" {
			t.Errorf("a panic in the callback gives %v", errs)
		}
	})
}

func checkWorkersChangeNothing(ctx context.Context, t reporter, fsys fs.FS) {
	t.Helper()
	var runs [2][]string
	for i, workers := range []int{1, 8} {
		log := func(event string) { runs[i] = append(runs[i], event) }
		chunker, err := avapchunk.New(avapchunk.WithWorkers(workers), avapchunk.WithMaxSize(300), avapchunk.WithNearDuplicates(0.7),
			avapchunk.WithProgress(func(p avapchunk.Progress) { log(fmt.Sprint(p)) }),
			avapchunk.WithDuplicateReport(func(d avapchunk.Duplicate) { log(fmt.Sprint(d)) }))
		if err != nil {
			t.Fatalf("%v", err)
		}
		for segment, err := range chunker.ChunkFS(ctx, fsys) {
			log(fmt.Sprint(segment, err))
		}
	}
	if diff := cmp.Diff(runs[0], runs[1]); diff != "" || len(runs[0]) == 0 {
		t.Fatalf("%d events (-one +many):\n%s", len(runs[0]), diff)
	}
}

func TestSameOnOneCoreAndMany(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var cases []testCase
		for _, src := range rapid.SliceOfN(anyCode(), 1, 8).Draw(t, "files") {
			cases = append(cases, testCase{Source: src}, testCase{File: "a.md", Source: src})
		}
		checkWorkersChangeNothing(t.Context(), t, treeOf(cases))
	})
	t.Run("corpus", func(t *testing.T) {
		checkWorkersChangeNothing(t.Context(), t, os.DirFS(testkit.Corpus(t, "markdown")))
	})
}
