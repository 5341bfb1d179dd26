package avapchunk

import (
	"cmp"
	"context"
	"io/fs"
	"iter"
	"runtime"
	"sync"
)

// A treeFile is one file on its way from the walker, through a worker, to the caller.
type treeFile struct {
	name         string
	format       format
	done         chan struct{} // closed by a worker when the rest is filled in
	segments     []Segment
	fingerprints []fingerprint
	err          error
}

func (f *treeFile) isSkipped() bool { return f.err == nil && f.format.name == "" }

// chunkFiles yields finished files in the order of the walk.
func (s *settings) chunkFiles(ctx context.Context, fsys fs.FS) iter.Seq[*treeFile] {
	if workers := cmp.Or(s.tree.workers, runtime.GOMAXPROCS(0)); workers > 1 {
		return s.chunkFilesAtOnce(ctx, fsys, workers)
	}
	return func(yield func(*treeFile) bool) {
		for file := range s.walk(ctx, fsys) {
			if s.chunkFile(ctx, fsys, file); ctx.Err() != nil || !yield(file) {
				return
			}
		}
	}
}

// chunkFilesAtOnce has only a few files for each worker under way at a time, which bounds the memory.
func (s *settings) chunkFilesAtOnce(ctx context.Context, fsys fs.FS, workers int) iter.Seq[*treeFile] {
	return func(yield func(*treeFile) bool) {
		var running sync.WaitGroup
		defer running.Wait()
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()

		inOrder, toChunk := make(chan *treeFile, 4*workers), make(chan *treeFile, 4*workers)
		running.Go(func() {
			defer close(inOrder)
			defer close(toChunk)
			for file := range s.walk(ctx, fsys) {
				file.done = make(chan struct{})
				select {
				case inOrder <- file:
					toChunk <- file // the workers read this to its end
				case <-ctx.Done():
					return
				}
			}
		})
		for range workers {
			running.Go(func() {
				for file := range toChunk {
					s.chunkFile(ctx, fsys, file)
					close(file.done)
				}
			})
		}
		for file := range inOrder {
			if <-file.done; ctx.Err() != nil || !yield(file) {
				return
			}
		}
	}
}

// chunkFile fills in the file's segments, or its error.
func (s *settings) chunkFile(ctx context.Context, fsys fs.FS, file *treeFile) {
	if file.err != nil || file.isSkipped() || ctx.Err() != nil {
		return
	}
	file.err = guard(func() error {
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
	})
}
