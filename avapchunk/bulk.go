package avapchunk

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
)

const defaultBulkSize = 10_000_000

// A Bulk builds the bodies of _bulk requests for Elasticsearch or OpenSearch.
// They name no index, so post them to /INDEX/_bulk. Set Send, add actions, and
// call Flush at the end. It is not safe for concurrent use.
//
// When Send fails, nothing is lost: the body is kept for the next attempt, and
// the action that was being added is not, so the call can be repeated.
type Bulk struct {
	// Send gets each body, which is NDJSON with a final newline. It may keep it.
	Send func(body []byte) error
	// MaxBytes is the most that a body holds, 10 MB if it is 0. An action that
	// is larger by itself travels alone.
	MaxBytes int

	body []byte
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

// Index adds or replaces a segment, under its ID. The embedding may be nil.
func (b *Bulk) Index(s Segment, embedding []float32) error {
	return b.add(s.ID, bulkAction{Index: &bulkTarget{s.ID}}, &bulkDocument{&s, embedding})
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
	if len(b.body)+lines.Len() > cmp.Or(b.MaxBytes, defaultBulkSize) {
		if err := b.Flush(); err != nil {
			return err
		}
	}
	b.body = append(b.body, lines.Bytes()...)
	return nil
}

// Flush sends the actions that are waiting, if there are any.
func (b *Bulk) Flush() error {
	if len(b.body) == 0 {
		return nil
	}
	if b.Send == nil {
		return errors.New("avapchunk: Bulk.Send is nil")
	}
	if err := guard(func() error { return b.Send(b.body) }); err != nil {
		return err
	}
	b.body = nil
	return nil
}
