package elastic

import (
	"context"
	"errors"
	"fmt"
	"net/http"

	"github.com/triglot/triglot/avapchunk"
	"github.com/triglot/triglot/avapchunk/internal/dropped"
	"github.com/triglot/triglot/avapchunk/internal/vector"
)

// maxBlocked is how many new chunks in a row the server may be unable to take
// before the run stops. A full disk blocks every write, and to embed the rest
// of the folder for it would be a waste.
const maxBlocked = 100

// writeChunks chunks the folder, adds the new chunks and updates the others.
func (r *run) writeChunks(ctx context.Context) error {
	file := ""
	for chunk, err := range r.chunker.ChunkFS(dropped.NewContext(ctx, &r.dropped), r.folder) {
		if failure, ok := errors.AsType[*avapchunk.FileError](err); ok {
			r.fail(failure)
			continue
		}
		if err != nil {
			return err
		}
		if chunk.SourceFile != file {
			file = chunk.SourceFile
			r.showProgress()
		}
		if err := r.writeChunk(ctx, chunk); err != nil {
			return err
		}
	}
	if err := r.embedBatch(ctx); err != nil {
		return err
	}
	return r.writer.flush(ctx)
}

func (r *run) writeChunk(ctx context.Context, chunk avapchunk.Segment) error {
	stored, isStored := r.stored[chunk.ID]
	delete(r.stored, chunk.ID)
	r.foundChunks = true
	switch {
	case !isStored || stored.lacksEmbedding:
		return r.addChunk(ctx, chunk)
	case isCurrent(stored.Segment, chunk):
		r.report.Unchanged++
		return nil
	}
	changed, err := changesBetween(stored.Segment, chunk)
	if err != nil {
		return err
	}
	return r.write(ctx, update, chunk, &payload{Changes: changed})
}

func (r *run) addChunk(ctx context.Context, chunk avapchunk.Segment) error {
	if r.blocked >= maxBlocked {
		return fmt.Errorf("the server takes no writes: %w", r.report.Failures[len(r.report.Failures)-1])
	}
	if r.embed == nil {
		return r.write(ctx, add, chunk, &payload{Segment: &chunk, Folder: r.folderName})
	}
	if r.toEmbed = append(r.toEmbed, chunk); len(r.toEmbed) < r.batchSize {
		return nil
	}
	return r.embedBatch(ctx)
}

// embedBatch embeds the waiting chunks and sends them at once, so that a run
// that is stopped loses at most one batch of embeddings.
func (r *run) embedBatch(ctx context.Context) error {
	chunks := r.toEmbed
	if r.toEmbed = nil; len(chunks) == 0 {
		return nil
	}
	embeddings, err := r.embeddingsOf(ctx, chunks)
	if err != nil {
		return fmt.Errorf("embedding %d chunks from %s:%d on: %w", len(chunks), chunks[0].SourceFile, chunks[0].StartLine, err)
	}
	for i, chunk := range chunks {
		if err := vector.Check(embeddings[i]); err != nil {
			r.settle(action{verb: add, chunk: chunk}, err)
		} else if err := r.write(ctx, add, chunk, &payload{Segment: &chunk, Folder: r.folderName, Embedding: embeddings[i]}); err != nil {
			return err
		}
	}
	return r.writer.flush(ctx)
}

func (r *run) embeddingsOf(ctx context.Context, chunks []avapchunk.Segment) ([][]float32, error) {
	texts := make([]string, len(chunks))
	for i := range chunks {
		texts[i] = chunks[i].Content
	}
	embeddings, err := r.embed(ctx, texts)
	if err != nil {
		return nil, err
	}
	if len(embeddings) != len(chunks) {
		return nil, fmt.Errorf("the embedder returned %d vectors", len(embeddings))
	}
	for _, embedding := range embeddings {
		if len(embedding) != 0 && len(embedding) != r.dimensions {
			return nil, fmt.Errorf("the embedder returned a vector of %d dimensions instead of %d", len(embedding), r.dimensions)
		}
	}
	return embeddings, nil
}

func (r *run) write(ctx context.Context, v verb, chunk avapchunk.Segment, p *payload) error {
	a, err := newAction(v, r.folderName, chunk, p)
	if err != nil {
		return err
	}
	return r.writer.write(ctx, a)
}

// settle records the outcome of an action.
func (r *run) settle(a action, err error) {
	switch {
	case err != nil:
		r.failAction(a, err)
	case a.verb == add:
		r.report.Added++
		r.blocked = 0
	case a.verb == update:
		r.report.Updated++
	case a.verb == remove:
		r.report.Deleted++
	}
}

func (r *run) failAction(a action, err error) {
	if a.verb == add {
		r.missing = append(r.missing, missingChunk{a.chunk.ID, digestOf(a.chunk.Content), placeOf(a.chunk)})
		if refusal, ok := errors.AsType[*ServerError](err); ok && (isTemporary(refusal.Status) || refusal.Status == http.StatusForbidden) {
			r.blocked++
		}
	}
	err = fmt.Errorf("cannot %s chunk %s: %w", a.verb, a.chunk.ID, err)
	r.fail(&avapchunk.FileError{Name: a.chunk.SourceFile, Line: a.chunk.StartLine, Err: err})
}

func (r *run) fail(failure *avapchunk.FileError) {
	r.report.Failures = append(r.report.Failures, failure)
	r.failedPaths[failure.Name] = true
}
