package avapchunk

import (
	"cmp"
	"context"
	"io/fs"
	"iter"
	"runtime"
	"sync"
)

// Progress says how far [Chunker.ChunkFS] has come. The counts are totals so far.
type Progress struct {
	File       string // the file just finished
	Language   string // its config's language, or "markdown"
	Files      int    // chunked without an error
	Failed     int    // files and folders that gave an error
	Segments   int    // yielded
	Duplicates int    // dropped
}

// ChunkFS chunks the Markdown files of a tree, and those whose extension a
// config lists. It works on all cores, but yields in a fixed order: files as
// [fs.WalkDir] visits them, segments as in the source. By default it skips
// hidden folders, and drops a segment whose Content it has yielded before.
//
// A file or folder that fails is yielded as a [*FileError], and the rest go on.
// Any other error is the last thing yielded: that of ctx, or a panic in a
// callback. When the loop ends, so have all the goroutines that it started.
//
// Links to files are followed as fsys follows them, and links to folders are
// not. For a tree that you do not trust, take fsys from [os.Root.FS].
func (c *Chunker) ChunkFS(ctx context.Context, fsys fs.FS) iter.Seq2[Segment, error] {
	return func(yield func(Segment, error) bool) {
		s := c.resolved()
		out := treeOutput{settings: s, ctx: ctx, yield: yield, duplicates: newDuplicateIndex(&s.tree)}
		for file := range s.chunkFiles(ctx, fsys) {
			if !out.file(file) {
				return
			}
		}
		out.goesOn(nil)
	}
}

// A treeFile is one file on its way from the walker, through a worker, to the caller.
type treeFile struct {
	name         string
	done         chan struct{} // closed when the rest is filled in
	segments     []Segment
	fingerprints []fingerprint
	err          error
}

// chunkFiles yields finished files in the order of the walk. Only a few for
// each worker are under way at a time, which bounds the memory.
func (s *settings) chunkFiles(ctx context.Context, fsys fs.FS) iter.Seq[*treeFile] {
	return func(yield func(*treeFile) bool) {
		var running sync.WaitGroup
		defer running.Wait()
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()

		workers := cmp.Or(s.tree.workers, runtime.GOMAXPROCS(0))
		inOrder, toChunk := make(chan *treeFile, 4*workers), make(chan *treeFile, 4*workers)
		running.Go(func() {
			defer close(inOrder)
			defer close(toChunk)
			s.walk(ctx, fsys, func(name string, err error) {
				file := &treeFile{name: name, err: err, done: make(chan struct{})}
				select {
				case inOrder <- file:
					toChunk <- file // the workers read this to its end
				case <-ctx.Done():
				}
			})
		})
		for range workers {
			running.Go(func() { s.work(ctx, fsys, toChunk) })
		}
		for file := range inOrder {
			if <-file.done; ctx.Err() != nil || !yield(file) {
				return
			}
		}
	}
}

func (s *settings) work(ctx context.Context, fsys fs.FS, files <-chan *treeFile) {
	for file := range files {
		if file.err == nil && ctx.Err() == nil {
			file.err = guard(func() error { return s.chunkFile(ctx, fsys, file) })
		}
		close(file.done)
	}
}

func (s *settings) chunkFile(ctx context.Context, fsys fs.FS, file *treeFile) error {
	src, err := s.readFile(fsys, file.name)
	if err != nil {
		return err
	}
	b := newBuilder(ctx, s, file.name)
	if err := b.file(src); err != nil {
		return err
	}
	file.segments, file.fingerprints = b.segments, b.fingerprints()
	return nil
}

// A treeOutput hands finished files to the caller. Its methods report whether to go on.
type treeOutput struct {
	*settings
	ctx        context.Context
	yield      func(Segment, error) bool
	duplicates *duplicateIndex // nil if they are kept
	progress   Progress
}

func (o *treeOutput) file(file *treeFile) bool {
	if file.err == nil {
		o.progress.Files++
	} else if o.progress.Failed++; !o.yield(Segment{}, inFile(file.name, file.err)) {
		return false
	}
	for i := range file.segments {
		if !o.goesOn(nil) || !o.segment(file, i) {
			return false
		}
	}
	o.progress.File, o.progress.Language = file.name, o.languageName(file.name)
	return o.goesOn(call(o.tree.progress, o.progress))
}

func (o *treeOutput) segment(file *treeFile, i int) bool {
	if o.duplicates != nil {
		if duplicate, found := o.duplicates.check(&file.segments[i], file.fingerprints[i]); found {
			o.progress.Duplicates++
			return o.goesOn(call(o.tree.report, duplicate))
		}
	}
	o.progress.Segments++
	return o.yield(file.segments[i], nil)
}

// goesOn yields the error that ends the run, if there is one.
func (o *treeOutput) goesOn(err error) bool {
	if err == nil {
		err = o.ctx.Err()
	}
	if err != nil {
		o.yield(Segment{}, err)
	}
	return err == nil
}

func (s *settings) languageName(file string) string {
	if isMarkdown(file) {
		return "markdown"
	}
	if language := s.languageOf(file); language != nil {
		return language.Name
	}
	return ""
}

// call runs a caller's callback, if there is one.
func call[T any](callback func(T), argument T) error {
	if callback == nil {
		return nil
	}
	return guard(func() error {
		callback(argument)
		return nil
	})
}
