package avapchunk

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/triglot/triglot/avapchunk/internal/vector"
)

const defaultBulkSize = 10_000_000

// A Bulk builds the bodies of _bulk requests for Elasticsearch or OpenSearch.
// They name no index, so post them to /INDEX/_bulk. Set Send, add actions, and
// call Flush at the end. It is not safe for concurrent use. To keep an index
// equal to a folder, use the package avapchunk/elastic instead.
//
// When Send fails, nothing is lost: the actions of that body go on waiting, and
// the action that was being added is not kept, so the call can be repeated.
type Bulk struct {
	// Send gets each body, which is NDJSON with a final newline. It may keep it.
	Send func(body []byte) error
	// MaxBytes is the most that a body holds, 10 MB if it is 0. An action that
	// is larger by itself travels alone. A change applies to the actions that
	// are waiting too, so lower it when the server finds a body too large.
	MaxBytes int

	waiting     [][]byte // the lines of each action
	waitingSize int
	dimensions  int // of the first embedding, or 0
}

type bulkTarget struct {
	ID string `json:"_id"`
}

type bulkAction struct {
	Index  *bulkTarget `json:"index,omitempty"`
	Delete *bulkTarget `json:"delete,omitempty"`
}

type bulkDocument struct {
	*Segment
	Embedding []float32 `json:"embedding,omitempty"`
}

// Index adds or replaces a segment, under its ID. The embedding may be nil or
// empty, for none. Any other must be as long as the first that the Bulk took,
// finite, and not all zero.
func (b *Bulk) Index(s Segment, embedding []float32) error {
	if err := b.checkEmbedding(embedding); err != nil {
		return fmt.Errorf("avapchunk: chunk %s: %w", s.ID, err)
	}
	if err := b.add(s.ID, bulkAction{Index: &bulkTarget{s.ID}}, &bulkDocument{&s, embedding}); err != nil {
		return err
	}
	b.dimensions = cmp.Or(b.dimensions, len(embedding))
	return nil
}

func (b *Bulk) checkEmbedding(embedding []float32) error {
	switch {
	case len(embedding) == 0:
		return nil
	case b.dimensions != 0 && len(embedding) != b.dimensions:
		return fmt.Errorf("the embedding has %d dimensions, but earlier ones have %d", len(embedding), b.dimensions)
	}
	return vector.Check(embedding)
}

// Delete removes the segment with the given ID.
func (b *Bulk) Delete(id string) error {
	return b.add(id, bulkAction{Delete: &bulkTarget{id}}, nil)
}

func (b *Bulk) add(id string, action bulkAction, document *bulkDocument) error {
	if id == "" {
		return errors.New("avapchunk: a bulk action needs an id")
	}
	if b.MaxBytes < 0 {
		return fmt.Errorf("avapchunk: Bulk.MaxBytes is %d, but must not be negative", b.MaxBytes)
	}
	var lines bytes.Buffer
	encoder := json.NewEncoder(&lines)
	err := encoder.Encode(action)
	if err == nil && document != nil {
		err = encoder.Encode(document)
	}
	if err != nil {
		return fmt.Errorf("avapchunk: chunk %s: %w", id, err)
	}
	if !b.fits(b.waitingSize + lines.Len()) {
		if err := b.Flush(); err != nil {
			return err
		}
	}
	b.waiting = append(b.waiting, lines.Bytes())
	b.waitingSize += lines.Len()
	return nil
}

func (b *Bulk) fits(size int) bool { return size <= cmp.Or(b.MaxBytes, defaultBulkSize) }

// Flush sends the actions that are waiting, if there are any.
func (b *Bulk) Flush() error {
	for len(b.waiting) > 0 {
		if b.Send == nil {
			return errors.New("avapchunk: Bulk.Send is nil")
		}
		count, size := 1, len(b.waiting[0])
		for ; count < len(b.waiting) && b.fits(size+len(b.waiting[count])); count++ {
			size += len(b.waiting[count])
		}
		if err := guard(func() error { return b.Send(slices.Concat(b.waiting[:count]...)) }); err != nil {
			return err
		}
		clear(b.waiting[:count])
		b.waiting, b.waitingSize = b.waiting[count:], b.waitingSize-size
	}
	return nil
}
