package elastic

import (
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"path"
	"slices"

	"github.com/triglot/triglot/avapchunk"
)

// A missingChunk is a new chunk that failed to land.
type missingChunk struct {
	id    string
	text  digest
	place place
}

// A place is what near duplicates have in common. Whether a stale chunk is one
// cannot be told for sure from the index, so each in a missing chunk's place is kept.
type place struct{ section, comment string }

func placeOf(chunk avapchunk.Segment) place { return place{chunk.Section, chunk.LeadingComment} }

// deleteStale deletes the stored chunks that the folder did not show, except
// those that a failure may have left without a replacement.
func (r *run) deleteStale(ctx context.Context) error {
	nearPlaces := map[place]bool{}
	for _, m := range r.missing {
		// A file whose chunk was dropped as a duplicate of this one has not landed either.
		for _, file := range r.dropped.Files[m.id] {
			r.failedPaths[file] = true
		}
		nearPlaces[m.place] = r.dropped.SeeksNear
	}
	for id, chunk := range r.stored {
		if r.hasFailed(chunk.SourceFile) || nearPlaces[placeOf(chunk.Segment)] {
			r.keep(id)
		}
	}
	if len(r.stored) == 0 {
		return nil
	}
	if !r.foundChunks && !r.allowEmpty {
		return fmt.Errorf("%w: it gave no chunks, and the %d in the index were not deleted", ErrEmptyFolder, len(r.stored)+r.report.Kept)
	}
	if err := r.keepMovedText(ctx); err != nil {
		return err
	}
	for _, id := range slices.Sorted(maps.Keys(r.stored)) {
		if err := r.write(ctx, remove, r.stored[id].Segment, nil); err != nil {
			return err
		}
	}
	return r.writer.flush(ctx)
}

// hasFailed reports whether a file failed, or a folder above it could not be read.
func (r *run) hasFailed(name string) bool {
	for !r.failedPaths[name] {
		parent := path.Dir(name)
		if parent == name {
			return false
		}
		name = parent
	}
	return true
}

// keepMovedText keeps a stale chunk whose text has moved to another file, where
// it could not be added. That happens when a file is renamed, and when a chunk
// is dropped as the duplicate of a new one.
func (r *run) keepMovedText(ctx context.Context) error {
	if len(r.missing) == 0 {
		return nil
	}
	missingText := map[digest]bool{}
	for _, m := range r.missing {
		missingText[m.text] = true
	}
	return r.list(ctx, inFolder(r.folderName), []string{"content"}, func(chunk avapchunk.Segment) {
		if _, isStale := r.stored[chunk.ID]; isStale && missingText[digestOf(chunk.Content)] {
			r.keep(chunk.ID)
		}
	})
}

func (r *run) keep(id string) {
	delete(r.stored, id)
	r.report.Kept++
}

type digest [sha256.Size]byte

func digestOf(text string) digest { return sha256.Sum256([]byte(text)) }
