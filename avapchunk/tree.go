package avapchunk

import (
	"context"
	"io/fs"
	"iter"

	"github.com/triglot/triglot/avapchunk/internal/dropped"
)

// Progress says how far [Chunker.ChunkFS] has come. The counts are totals so far.
type Progress struct {
	File       string // the file just finished
	Language   string // its config's language, "markdown" or "text"
	Files      int    // chunked without an error
	Failed     int    // files and folders that gave an error
	Segments   int    // yielded
	Duplicates int    // dropped
	Skipped    int    // files passed over because no format is known for their extension
}

// ChunkFS chunks each file of a tree whose extension has a format: Markdown, plain
// text, or the language of a config. It counts the others in [Progress]. It works
// on all cores, but yields in a fixed order: files as [fs.WalkDir] visits them,
// segments as in the source. By default it skips hidden folders, and drops a
// segment whose Content, Section and LeadingComment it has yielded before.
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
		if out.log = dropped.FromContext(ctx); out.log != nil {
			out.log.SeeksNear = out.duplicates != nil && out.duplicates.near != nil
		}
		for file := range s.chunkFiles(ctx, fsys) {
			if !out.file(file) {
				return
			}
		}
		if out.goesOn(nil) && out.progress != (Progress{}) {
			out.report()
		}
	}
}

// A treeOutput hands finished files to the caller. Its methods report whether to go on.
type treeOutput struct {
	*settings
	ctx        context.Context
	yield      func(Segment, error) bool
	duplicates *duplicateIndex // nil if they are kept
	log        *dropped.Log    // nil unless package elastic asks
	progress   Progress
}

// file reports on the previous file only now, so that the last report of all can
// count the skipped files that come after its own.
func (o *treeOutput) file(file *treeFile) bool {
	if file.isSkipped() {
		o.progress.Skipped++
		return o.goesOn(call(o.tree.reportSkipped, file.name))
	}
	if o.progress.File != "" && !o.report() {
		return false
	}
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
	o.progress.File, o.progress.Language = file.name, file.format.name
	return true
}

func (o *treeOutput) report() bool { return o.goesOn(call(o.tree.progress, o.progress)) }

func (o *treeOutput) segment(file *treeFile, i int) bool {
	if o.duplicates != nil {
		if duplicate, found := o.duplicates.check(&file.segments[i], file.fingerprints[i]); found {
			if o.progress.Duplicates++; o.log != nil {
				o.log.Add(duplicate.KeptID, file.name)
			}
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
