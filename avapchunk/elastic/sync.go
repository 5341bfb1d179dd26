package elastic

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"net/http"

	"github.com/triglot/triglot/avapchunk"
	"github.com/triglot/triglot/avapchunk/internal/dropped"
	"github.com/triglot/triglot/internal/panics"
)

// A Report counts what a run has done. A write is counted only when the server
// has confirmed it.
type Report struct {
	Added     int // chunks that were new to the index, or had no embedding
	Updated   int // chunks whose lines, section, comment, tags or warnings had changed
	Unchanged int
	Deleted   int // stale chunks: those that the folder does not have
	Kept      int // chunks that were left in the index because of a failure
	// Failures are the files that could not be chunked, and the chunks that
	// could not be embedded or written, each with its file and first line.
	Failures []*avapchunk.FileError
}

// Sync makes an index hold the chunks of a folder, and creates it if need be.
// The address ends in the index's name, as in "http://localhost:9200/chunks".
// When Sync returns nil, searches see the folder as it was read.
//
// A file or chunk that fails does not stop the others. The run goes on, deletes
// no chunk of that file, and ends with an error that matches [ErrIncomplete].
// Any other error stops it at once. Either way the Report says what was done,
// and another run does the rest.
//
// Runs for different folders may overlap (see [WithFolderName]), but runs for
// the same folder must not.
func Sync(ctx context.Context, client *http.Client, address string, folder fs.FS, opts ...Option) (Report, error) {
	r, err := newRun(client, address, folder, opts)
	if err != nil {
		return Report{}, fmt.Errorf("elastic: %w", err)
	}
	if err := r.sync(ctx); err != nil {
		return r.report, fmt.Errorf("elastic: %w", err)
	}
	return r.report, nil
}

// A run is the state of one call of Sync.
type run struct {
	*settings
	folder fs.FS
	server *server
	writer *writer
	report Report

	// stored holds, by chunk id, the chunks of the index that the folder has not
	// shown yet. Those that are left at the end are stale.
	stored      map[string]storedChunk
	foundChunks bool
	toEmbed     []avapchunk.Segment

	failedPaths map[string]bool // files and folders whose stale chunks are kept
	missing     []missingChunk  // the new chunks that failed
	dropped     dropped.Log     // the duplicates that the chunker left out
	blocked     int             // how many new chunks in a row the server was unable to take
}

// A storedChunk is a chunk as the index has it, without its Content.
type storedChunk struct {
	avapchunk.Segment
	lacksEmbedding bool
}

func newRun(client *http.Client, address string, folder fs.FS, opts []Option) (*run, error) {
	if client == nil || folder == nil {
		return nil, errors.New("the HTTP client or the folder is nil")
	}
	s, err := newSettings(opts)
	if err != nil {
		return nil, err
	}
	index, err := parseIndexURL(address)
	if err != nil {
		return nil, err
	}
	r := &run{
		settings: s, folder: folder,
		server: &server{client: client, index: index, header: s.header, backoff: s.backoff},
		stored: map[string]storedChunk{}, failedPaths: map[string]bool{},
	}
	r.writer = &writer{server: r.server, settle: r.settle, flushed: r.showProgress, sizeLimit: maxBodySize}
	return r, nil
}

func (r *run) sync(ctx context.Context) (err error) {
	defer panics.Catch(&err)
	steps := []func(context.Context) error{
		r.checkFolder,
		r.prepareIndex,
		r.server.refresh, // a run that was stopped may have left writes that searches cannot see yet
		r.listStored,
		r.writeChunks,
		r.deleteStale,
		r.server.refresh,
	}
	for _, step := range steps {
		if err := step(ctx); err != nil {
			return err
		}
	}
	r.showProgress()
	switch failures := r.report.Failures; len(failures) {
	case 0:
		return nil
	case 1:
		return fmt.Errorf("%w: %w", ErrIncomplete, failures[0])
	default:
		return fmt.Errorf("%w: %w (and %d more)", ErrIncomplete, failures[0], len(failures)-1)
	}
}

// checkFolder comes first, so that a wrong path creates no index.
func (r *run) checkFolder(context.Context) error {
	_, err := fs.ReadDir(r.folder, ".")
	switch {
	case !errors.Is(err, fs.ErrNotExist):
		return err
	case !r.allowEmpty:
		return fmt.Errorf("%w: %w", ErrEmptyFolder, err)
	}
	r.folder = embed.FS{} // an empty folder
	return nil
}

func (r *run) prepareIndex(ctx context.Context) error {
	definition, err := r.chunker.Mapping(r.engine, r.dimensions)
	if err != nil {
		return err
	}
	return r.server.prepareIndex(ctx, definition, r.folderName)
}

func (r *run) listStored(ctx context.Context) error {
	selected := inFolder(r.folderName)
	err := r.list(ctx, selected, comparedFields(), func(chunk avapchunk.Segment) {
		r.stored[chunk.ID] = storedChunk{Segment: chunk}
	})
	if err != nil || r.embed == nil {
		return err
	}
	selected.MustNot = append(selected.MustNot, exists(vectorField))
	return r.list(ctx, selected, comparedFields(), func(chunk avapchunk.Segment) {
		r.stored[chunk.ID] = storedChunk{Segment: chunk, lacksEmbedding: true}
	})
}

// list leaves out documents that another program stored under ids of its own.
func (r *run) list(ctx context.Context, selected filter, fields []string, visit func(avapchunk.Segment)) error {
	return r.server.list(ctx, selected, fields, func(id string, chunk avapchunk.Segment) {
		if id == documentID(r.folderName, chunk.ID) {
			visit(chunk)
		}
	})
}

func (r *run) showProgress() {
	if r.progress != nil {
		r.progress(r.report)
	}
}
